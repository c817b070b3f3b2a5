import { PassThrough, Writable } from "node:stream";

/** Streams for a line editor that must not touch the terminal: it is handed its keys, and what it writes is dropped. */
export function detachedStreams(): { input: PassThrough; output: Writable } {
  return { input: new PassThrough(), output: new Writable({ write: (_data, _encoding, done): void => done() }) };
}
