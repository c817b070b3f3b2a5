import type { InputStream, OutputStream } from "../../platform/host.ts";
import { CliError } from "../command/errors.ts";
import { decodeChunks, invalidTextWarning } from "./decode.ts";

/** What can serve as a run's stdin. */
export type StdinSource = string | Uint8Array | AsyncIterable<string | Uint8Array> | InputStream;

type Chunk = string | Uint8Array;
type Chunks = AsyncIterable<Chunk> | Iterable<Chunk>;

/** The key under which a stream gives its bytes. `InputStream` has no such member, since tests build it by hand. */
const BYTES = Symbol.for("cheer.stdinBytes");

/** The longest string that Node can hold. */
const LONGEST_LINE = 2 ** 29 - 24;

function tooLong(name: string, isLine: boolean): CliError {
  const reason = isLine
    ? "a line is longer than the limit of 536 million characters"
    : "it is too long to hold as text";
  return new CliError(`cannot read ${name}: ${reason}`, {
    hint: "check that it is the right input, or give it in smaller parts",
  });
}

interface Reader extends Omit<InputStream, "isTTY"> {
  bytes(): AsyncGenerator<Uint8Array>;
  isBusy(): boolean;
}

function toBytes(chunk: Chunk): Uint8Array {
  return typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk;
}

/** What is left of a stream, as it came. One that was built by hand has only its text. */
export async function* bytesOf(stdin: InputStream): AsyncGenerator<Uint8Array> {
  const bytes = (stdin as { [BYTES]?: Reader["bytes"] })[BYTES];
  yield* bytes ? bytes() : [toBytes(await stdin.text())];
}

/** Reads on demand. Each call goes on where the last left off, so breaking out of `lines()` loses nothing. */
export function readerOf(chunks: Chunks, name: string, stderr: OutputStream): Reader {
  const onInvalid = (encoding: string): void => stderr.write(invalidTextWarning(name, encoding));
  /** The chunk that `buffer` was decoded from. */
  let latest: Chunk = "";
  /** The first byte that was read as text. 0xfe or 0xff means UTF-16, since UTF-8 has neither. */
  let firstByte: number | undefined;
  let decoded: AsyncGenerator<string> | undefined;
  const source = (async function* (): AsyncGenerator<Chunk> {
    for await (latest of chunks) {
      if (decoded && typeof latest !== "string") firstByte ??= latest[0];
      yield latest;
    }
    latest = "";
  })();
  let buffer = "";
  let start = 0;
  let readers = 0;

  async function readUntil(separator: string | undefined): Promise<string> {
    let text = "";
    for (;;) {
      const end = separator ? buffer.indexOf(separator, start) + 1 : 0;
      const part = buffer.slice(start, end || undefined);
      if (separator && text.length + part.length > LONGEST_LINE) throw tooLong(name, true);
      try {
        text += part;
      } catch {
        throw tooLong(name, false);
      }
      start = end || buffer.length;
      if (end) return text;
      decoded ??= decodeChunks(source, onInvalid);
      const next = await decoded.next();
      if (next.done) return text;
      buffer = next.value;
      start = 0;
    }
  }

  /** Takes back the bytes that were read ahead of the last line. In UTF-8, each LF of the text is one in the bytes. */
  function unread(): Uint8Array {
    if ((firstByte ?? 0) >= 0xfe && latest.length)
      throw new CliError("cannot read stdin as bytes: part of it was read as UTF-16 text");
    const bytes = toBytes(latest);
    let end = 0;
    for (let lines = buffer.slice(0, start).split("\n").length; lines > 1; lines--) end = bytes.indexOf(10, end) + 1;
    [latest, buffer, start, decoded] = ["", "", 0, undefined];
    return bytes.subarray(end);
  }

  return {
    text(): Promise<string> {
      readers++;
      return readUntil(undefined).finally(() => readers--);
    },
    async *lines(): AsyncGenerator<string> {
      readers++;
      try {
        for (let line = await readUntil("\n"); line !== ""; line = await readUntil("\n")) {
          yield line.endsWith("\n") ? line.slice(0, line.endsWith("\r\n") ? -2 : -1) : line;
        }
      } finally {
        readers--;
      }
    },
    async *bytes(): AsyncGenerator<Uint8Array> {
      readers++;
      try {
        do {
          const chunk = unread();
          if (chunk.length) yield chunk;
        } while (!(await source.next()).done);
      } finally {
        readers--;
      }
    },
    isBusy: () => readers > 0,
  };
}

/** The process's stdin, with the way to stop listening to it, without which it would keep the process alive. */
export interface OpenStdin {
  readonly stdin: InputStream;
  /** Unless forced, this leaves alone a read that is still going on. */
  release(force?: boolean): void;
}

async function* processChunks(signal: AbortSignal): AsyncGenerator<Uint8Array> {
  const { readStdin } = await import("#platform/stdin");
  try {
    yield* readStdin(signal);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    throw new CliError(`cannot read stdin: ${code === "EISDIR" ? "it is a folder" : message}`, { cause });
  }
}

/** The process's stdin. A warning about its encoding goes to `stderr`. */
export function openStdin(isTTY: boolean, stderr: OutputStream): OpenStdin {
  const released = new AbortController();
  const { text, lines, bytes, isBusy } = readerOf(processChunks(released.signal), "stdin", stderr);
  let wasRead = false;
  const noting =
    <Result>(read: () => Result) =>
    (): Result => {
      wasRead = true;
      return read();
    };
  const stdin = { text: noting(text), lines: noting(lines), [BYTES]: noting(bytes), isTTY };
  return {
    stdin,
    release(force): void {
      // An unread stdin does not keep the process alive, and a timer may still want to read it.
      if (force || (wasRead && !isBusy())) released.abort();
    },
  };
}

export function toInputStream(source: StdinSource, stderr: OutputStream): InputStream {
  if (typeof source === "object" && "isTTY" in source && !(Symbol.asyncIterator in source)) return source;
  // As bytes, text loses its byte-order mark just as it would in a pipe.
  const whole = typeof source === "string" ? new TextEncoder().encode(source) : source;
  const { text, lines, bytes } = readerOf(ArrayBuffer.isView(whole) ? [whole] : (whole as Chunks), "stdin", stderr);
  const stdin = { text, lines, [BYTES]: bytes, isTTY: false };
  return stdin;
}
