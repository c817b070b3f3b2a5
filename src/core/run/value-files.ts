import type { Host } from "../../platform/host.ts";
import { readFileChunks, typedPath } from "../../platform/read-chunks.ts";
import { label } from "../command/input.ts";
import { READ_REASONS } from "../errors/system.ts";
import type { Line, Use } from "../parse/line.ts";
import { ARGV } from "../parse/options.ts";
import { Refusal } from "../parse/problem.ts";
import { decodeChunks } from "./decode.ts";

const MAX_LENGTH = 1024 * 1024;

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
        if (use.values[0] === "-") {
          if (stdinUser) refuse(use, `${label(stdinUser.option)} already reads stdin`);
          stdinUser = use;
        }
        read.push({
          option,
          order: use.order,
          values: [(await readText(use, host, option.spec.secret === true)).replace(/\r?\n$/, "")],
        });
      }
    }
    line.uses.set(name, read);
  }
}

function refuse({ option: input, values: [value] }: Use, message: string): never {
  throw new Refusal({ kind: "invalid-value", input, origin: ARGV, value, fault: { message } });
}

async function readText(use: Use, host: Host, isSecret: boolean): Promise<string> {
  const path = String(use.values[0]);
  if (path === "-") return host.stdin.text();
  let text = "";
  try {
    const chunks = readFileChunks(typedPath(host.cwd, path, host.env["HOME"]));
    for await (const part of decodeChunks(chunks, (encoding) => refuse(use, `the file is not valid ${encoding}`))) {
      text += part;
      if (text.length > MAX_LENGTH) refuse(use, "the file is larger than the limit of 1 MB");
    }
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const { code = "unknown error" } = error as NodeJS.ErrnoException;
    // What names no file may be the secret itself, given to the wrong flag.
    const option = {
      ...use.option,
      spec: { ...use.option.spec, secret: isSecret && code !== "EISDIR" && code !== "EACCES" },
    };
    refuse({ ...use, option }, READ_REASONS[code] ?? `it cannot be read (${code})`);
  }
  return text;
}
