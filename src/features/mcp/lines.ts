import { bytesOf } from "../../core/run/stdin.ts";
import type { InputStream } from "../../platform/host.ts";
import type { Connection } from "./sdk.ts";

const MAX_LINE_BYTES = 10 * 1024 * 1024;
const LINE_FEED = 10;

/** Hands each line of stdin to a connection. One that is too long is refused at once, and the rest of it dropped. */
export async function readLines(stdin: InputStream, connection: Connection, signal: AbortSignal): Promise<void> {
  const decoder = new TextDecoder();
  let parts: Uint8Array[] = [];
  let size = 0;

  function add(part: Uint8Array): void {
    if (size > MAX_LINE_BYTES) return;
    size += part.length;
    parts.push(part);
    if (size <= MAX_LINE_BYTES) return;
    parts = [];
    connection.refuse("the message is larger than the limit of 10 MB");
  }

  function endLine(): void {
    if (parts.length) connection.receive(decoder.decode(parts.length > 1 ? Buffer.concat(parts) : parts[0]));
    parts = [];
    size = 0;
  }

  for await (const chunk of bytesOf(stdin)) {
    if (signal.aborted) return;
    let start = 0;
    for (let end = chunk.indexOf(LINE_FEED); end >= 0; end = chunk.indexOf(LINE_FEED, start)) {
      add(chunk.subarray(start, end));
      endLine();
      start = end + 1;
    }
    // A copy, since the reader may use its buffer again.
    if (start < chunk.length) add(new Uint8Array(chunk.subarray(start)));
  }
  endLine();
}
