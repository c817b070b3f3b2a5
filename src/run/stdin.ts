import type { InputStream } from "../command/context.ts";

/** What can serve as a run's stdin. */
export type StdinSource = string | Uint8Array | AsyncIterable<string | Uint8Array> | InputStream;

type Chunks = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

/** Reads UTF-8 on demand. Each call goes on where the last left off, so breaking out of `lines()` loses nothing. */
function readerOf(open: () => Chunks): Omit<InputStream, "isTTY"> & { isBusy(): boolean } {
  const decoder = new TextDecoder();
  const decoded = (async function* (): AsyncGenerator<string> {
    for await (const chunk of open()) yield typeof chunk === "string" ? chunk : decoder.decode(chunk, { stream: true });
    yield decoder.decode();
  })();
  let buffer = "";
  let start = 0;
  let readers = 0;

  async function readUntil(separator: string | undefined): Promise<string> {
    let text = "";
    for (;;) {
      const end = separator ? buffer.indexOf(separator, start) + 1 : 0;
      text += buffer.slice(start, end || undefined);
      start = end || buffer.length;
      if (end) return text;
      const next = await decoded.next();
      if (next.done) return text;
      buffer = next.value;
      start = 0;
    }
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
    isBusy: () => readers > 0,
  };
}

/** The process's stdin, with the way to stop listening to it, without which it would keep the process alive. */
export interface OpenStdin {
  readonly stdin: InputStream;
  /** Unless forced, this leaves alone a read that is still going on. */
  release(force?: boolean): void;
}

/** Reads through a stream of its own, since prompts and the REPL's editor lock `Bun.stdin`'s. */
export function openStdin(isTTY: boolean): OpenStdin {
  let cancel: (() => Promise<void>) | undefined;
  const { text, lines, isBusy } = readerOf(async function* (): AsyncGenerator<Uint8Array> {
    const reader = Bun.file(0).stream().getReader();
    cancel = () => reader.cancel();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) yield chunk.value;
  });
  return {
    stdin: { text, lines, isTTY },
    release(force): void {
      if (force || !isBusy()) void cancel?.();
    },
  };
}

export function toInputStream(source: StdinSource): InputStream {
  if (typeof source === "object" && "isTTY" in source && !(Symbol.asyncIterator in source)) return source;
  // As bytes, text loses its byte-order mark just as it would in a pipe.
  const whole = typeof source === "string" ? Buffer.from(source) : source;
  const { text, lines } = readerOf(() => (whole instanceof Uint8Array ? [whole] : (whole as Chunks)));
  return { text, lines, isTTY: false };
}
