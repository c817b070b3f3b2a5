import { fileSize } from "#platform/process";
import type { Context } from "../../core/command/context.ts";
import { CliError } from "../../core/command/errors.ts";
import { bytesOf, readerOf } from "../../core/run/stdin.ts";
import { printable, shorten } from "../../core/text/escape.ts";
import { pathFrom } from "./path.ts";
import { signalForWork, untilAborted } from "./stopping.ts";
import { maskSecrets } from "./surroundings.ts";

/** A file or stdin, as {@link input} gives it. Each read of a file starts at its beginning. */
export interface Input {
  /** All of it, read as UTF-8, or as UTF-16 after a byte-order mark. */
  text(): Promise<string>;
  /** Each line as it arrives, without its LF or CRLF. */
  lines(): AsyncIterable<string>;
  /** All of it, unchanged. */
  bytes(): Promise<Uint8Array>;
  /** Its bytes as they arrive, unchanged. */
  chunks(): AsyncIterable<Uint8Array>;
  /** The size in bytes of a regular file. `undefined` for stdin, a pipe, or a file that is missing. */
  readonly size: number | undefined;
}

/** The limit of `text()` and `bytes()`. Node's strings cannot be much longer. */
const MAX_WHOLE_BYTES = 500_000_000;

/**
 * A file from the run's folder, or stdin for `-`. Nothing is opened until it is read, and the file is closed when the
 * read ends. One that cannot be read is a `CliError` that names it.
 */
export function input(context: Context, path: string): Input {
  const file = path === "-" || path === "/dev/stdin" ? undefined : pathFrom(context, path);
  const name = file === undefined ? "stdin" : `'${printable(shorten(maskSecrets(context, path), 1000))}'`;
  const size = (): number | undefined => (file === undefined ? undefined : fileSize(file));
  const stoppable = <Item>(items: AsyncIterable<Item>): AsyncGenerator<Item> =>
    untilAborted(items, signalForWork(context));
  const isStdin = async (): Promise<boolean> =>
    file === undefined || (await import("../../platform/stdin-names.ts")).namesStdin(file);
  async function* source(): AsyncGenerator<Uint8Array> {
    if (await isStdin()) yield* bytesOf(context.stdin);
    else yield* (await import("./read-file.ts")).readFile(file as string, name);
  }
  const whole = (): AsyncIterable<Uint8Array> => limited(stoppable(source()), size() ?? 0, name);

  return {
    text: () => readerOf(whole(), name, context.stderr).text(),
    async *lines(): AsyncGenerator<string> {
      if (await isStdin()) return yield* stoppable(context.stdin.lines());
      const chunks = stoppable(source());
      try {
        yield* readerOf(chunks, name, context.stderr).lines();
      } finally {
        await chunks.return(undefined);
      }
    },
    async bytes(): Promise<Uint8Array> {
      const parts: Uint8Array[] = [];
      // Copy the chunk: a slow pipe gives a few bytes at a time, each in a large buffer that would stay in memory.
      for await (const chunk of whole()) parts.push(new Uint8Array(chunk));
      return joinBytes(parts);
    },
    chunks: () => stoppable(source()),
    get size(): number | undefined {
      return size();
    },
  };
}

async function* limited(chunks: AsyncIterable<Uint8Array>, size: number, name: string): AsyncGenerator<Uint8Array> {
  let total = 0;
  for await (const chunk of chunks) {
    total += chunk.length;
    if (Math.max(total, size) > MAX_WHOLE_BYTES) {
      throw new CliError(`cannot read ${name}: it is larger than the limit of 500 MB`, {
        hint: "check that it is the right input, or give it in smaller parts",
      });
    }
    yield chunk;
  }
}

/** Unlike `Buffer.concat`, this never returns a view of a shared pool. */
function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
