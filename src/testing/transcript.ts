/** What a run wrote. */
export interface Written {
  /** Both streams, in the order written. */
  readonly output: string;
  /** Standard output alone. */
  readonly stdout: string;
  /** Standard error alone. */
  readonly stderr: string;
}

/** Gathers text and bytes from two streams. */
export class Transcript {
  readonly written = { output: "", stdout: "", stderr: "" };
  private readonly decoders: { stdout?: TextDecoder; stderr?: TextDecoder } = {};

  add(stream: "stdout" | "stderr", data: string | Uint8Array): void {
    const text = typeof data === "string" ? data : this.decode(stream, data);
    this.written[stream] += text;
    this.written.output += text;
  }

  /** Each stream has its own decoder, since a character may be split between two writes. */
  private decode(stream: "stdout" | "stderr", bytes: Uint8Array): string {
    this.decoders[stream] ??= new TextDecoder("utf-8", { ignoreBOM: true });
    return this.decoders[stream].decode(bytes, { stream: true });
  }
}
