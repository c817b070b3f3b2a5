import type { Host } from "../../platform/host.ts";
import { readFileChunks, typedPath } from "../../platform/read-chunks.ts";
import { namesStdin } from "../../platform/stdin-names.ts";
import { CliError } from "../command/errors.ts";
import { label } from "../command/input.ts";
import { RARE_READ_REASONS, READ_REASONS } from "../errors/system.ts";
import type { Line, Use } from "../parse/line.ts";
import { ARGV } from "../parse/options.ts";
import { Refusal } from "../parse/problem.ts";
import { decodeChunks } from "./decode.ts";
import { bytesOf } from "./stdin.ts";

const MAX_BYTES = 1024 * 1024;

function pathOf({ values }: Use, host: Host): string {
  return typedPath(host.cwd, String(values[0]), host.env["HOME"]);
}

/** Whether a use of `--name-file` names stdin, by `-` or by any path. */
export function readsStdin(use: Use, host: Host): boolean {
  return use.values[0] === "-" || namesStdin(pathOf(use, host));
}

/** Turns each `--name-file PATH` that counts into a use of `--name` with the file's text. */
export async function readValueFiles(line: Line, host: Host): Promise<void> {
  let stdinUser: Use | undefined;
  for (const [name, uses] of line.uses) {
    const option = line.level.options.get(name);
    if (!option?.spec.fromFile) continue;
    const read: Use[] = [];
    for (const use of uses) {
      if (!use.option.readsFile) read.push(use);
      // The last use wins, so an earlier file is not even opened.
      else if (option.spec.multi || use === uses.at(-1)) {
        if (readsStdin(use, host)) {
          if (stdinUser) refuse(use, `${label(stdinUser.option)} already reads stdin`);
          stdinUser = use;
        }
        const chunks = use === stdinUser ? bytesOf(host.stdin) : readFileChunks(pathOf(use, host));
        const text = (await readText(use, chunks, option.spec.secret === true)).replace(/\r?\n$/, "");
        // An empty secret is what a failed `<(pass show ...)` gives. Like an empty variable, it sets nothing.
        if (text || !option.spec.secret) read.push({ option, order: use.order, values: [text] });
      }
    }
    if (read.length) line.uses.set(name, read);
    else line.uses.delete(name);
  }
}

function refuse({ option: input, values: [value] }: Use, message: string): never {
  throw new Refusal({ kind: "invalid-value", input, origin: ARGV, value, fault: { message } });
}

async function readText(use: Use, chunks: AsyncIterable<Uint8Array>, isSecret: boolean): Promise<string> {
  let text = "";
  let size = 0;
  try {
    for await (const part of decodeChunks(chunks, (encoding) => refuse(use, `the file is not valid ${encoding}`))) {
      text += part;
      size += Buffer.byteLength(part);
      if (size > MAX_BYTES) refuse(use, "the file is larger than the limit of 1 MB");
    }
  } catch (error) {
    if (error instanceof Refusal || error instanceof CliError) throw error;
    const { code = "unknown error" } = error as NodeJS.ErrnoException;
    // What names no file may be the secret itself, given to the wrong flag.
    const option = {
      ...use.option,
      spec: { ...use.option.spec, secret: isSecret && code !== "EISDIR" && code !== "EACCES" },
    };
    refuse({ ...use, option }, READ_REASONS[code] ?? RARE_READ_REASONS[code] ?? `it cannot be read (${code})`);
  }
  return text;
}
