import { OS } from "../../platform/process.ts";

type Chunk = string | Uint8Array;

/** The encoding that a byte-order mark names, or else UTF-8. */
function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}

/** Gives a function that decodes the next chunk, or with none the end. `onInvalid` is called at the first bad byte. */
function decoderFor(start: Uint8Array, onInvalid: (encoding: string) => void): (bytes?: Uint8Array) => string {
  const encoding = encodingOf(start) as "utf-8";
  const lenient = new TextDecoder(encoding);
  // U+FFFD in the text proves nothing, as the input may hold that very character.
  let strict: TextDecoder | undefined = new TextDecoder(encoding, { fatal: true });
  // The mark of UTF-32LE starts as that of UTF-16LE does.
  if (start[0] === 0xff && start[1] === 0xfe && start[2] === 0 && start[3] === 0) onInvalid("UTF-8 or UTF-16");
  return (bytes) => {
    const options = { stream: bytes !== undefined };
    try {
      strict?.decode(bytes, options);
    } catch {
      strict = undefined;
      onInvalid(encoding.toUpperCase());
    }
    return lenient.decode(bytes, options);
  };
}

/** The warning for input that was decoded with losses. */
export function invalidTextWarning(source: string, encoding: string): string {
  // Windows has no iconv, and its programs write in the console's code page.
  const remedy =
    OS === "win32"
      ? "save a file as UTF-8; for a program's output, first run: chcp 65001"
      : "convert it to UTF-8 first, as with: iconv -f latin1 -t utf-8";
  return `warning: ${source} is not valid ${encoding}, so some bytes were read as U+FFFD; ${remedy}\n`;
}

/** Chunks as text: UTF-8, or UTF-16 if they start with its byte-order mark. Invalid bytes become U+FFFD. */
export async function* decodeChunks(
  chunks: AsyncIterable<Chunk> | Iterable<Chunk>,
  onInvalid: (encoding: string) => void,
): AsyncGenerator<string> {
  let decode: ((bytes?: Uint8Array) => string) | undefined;
  // The first byte of a mark may come alone.
  let held: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    if (typeof chunk === "string") yield chunk;
    else if (decode) yield decode(chunk);
    else {
      held = held.length ? Uint8Array.from([...held, ...chunk]) : chunk;
      if (held.length < 2 && (held[0] ?? 0xff) >= 0xfe) continue;
      decode = decoderFor(held, onInvalid);
      yield decode(held);
    }
  }
  if (!decode) {
    decode = decoderFor(held, onInvalid);
    yield decode(held);
  }
  yield decode();
}
