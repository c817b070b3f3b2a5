import type { Context } from "../../../core/command/context.ts";
import { CliError } from "../../../core/command/errors.ts";
import { decodeChunks, invalidTextWarning } from "../../../core/run/decode.ts";
import { maskSecrets } from "../surroundings.ts";

type StreamName = "stdout" | "stderr";

/** The most that is captured from each stream. */
const MAX_BYTES = 64_000_000;
/** How long the start of a line on stderr is held back, in case the rest of a secret follows. */
const HOLD_MS = 100;
const MAX_HELD_BYTES = 64 * 1024;

/** Captures what a program writes, and shows it if asked to. */
export class Output {
  private readonly context: Context;
  /** The program, as messages show it. */
  private readonly name: string;
  private readonly show: boolean;
  private readonly onError: (error: unknown) => void;
  private readonly captured = {
    stdout: { chunks: [] as Uint8Array[], size: 0 },
    stderr: { chunks: [] as Uint8Array[], size: 0 },
  };
  private held: Uint8Array = new Uint8Array();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private hasFailed = false;
  /** Whether what was shown leaves stderr, or the terminal that it shares, in the middle of a line. */
  private isLineOpen = false;

  /** `onError` is called once, if the limit is passed or one of the run's streams cannot be written to. */
  constructor(context: Context, name: string, show: boolean, onError: (error: unknown) => void) {
    this.context = context;
    this.name = name;
    this.show = show;
    this.onError = onError;
  }

  add(stream: StreamName, chunk: Uint8Array): void {
    this.attempt(() => {
      const captured = this.captured[stream];
      captured.size += chunk.length;
      if (captured.size > MAX_BYTES) {
        throw new CliError(`${this.name} wrote more than the limit of 64 MB to its ${stream}, and was stopped`, {
          hint: "have it write less, or write to a file",
        });
      }
      captured.chunks.push(chunk);
      if (!this.show) return;
      if (stream === "stdout" && !this.context.json) {
        this.flush();
        this.context.stdout.write(chunk);
        if (this.context.stdout.isTTY && this.context.stderr.isTTY) this.isLineOpen = chunk.at(-1) !== 10;
      } else this.addMessage(chunk);
    });
  }

  /** Shows what was held back. */
  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.attempt(() => this.release(this.held.length));
  }

  /** Ends a line that the program left open, so that an error starts on its own. */
  endLine(): void {
    try {
      if (this.isLineOpen) this.context.stderr.write("\n");
    } catch {
      // A failed write must not hide why the program failed.
    }
  }

  /** Only data gets a warning about its encoding. Messages are for people, and often in the system's own. */
  async text(stream: StreamName, isData: boolean = stream === "stdout"): Promise<string> {
    const onInvalid = (encoding: string): void => {
      if (isData) this.context.stderr.write(invalidTextWarning(`the output of ${this.name}`, encoding));
    };
    let text = "";
    for await (const part of decodeChunks(this.captured[stream].chunks, onInvalid)) text += part;
    return text;
  }

  private addMessage(chunk: Uint8Array): void {
    this.held = Buffer.concat([this.held, chunk]);
    this.release(
      this.held.length > MAX_HELD_BYTES && !chunk.includes(10) ? this.held.length : this.held.lastIndexOf(10) + 1,
    );
    if (this.held.length) this.timer ??= setTimeout(() => this.flush(), HOLD_MS);
  }

  private release(length: number): void {
    if (!length) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    const bytes = this.held.subarray(0, length);
    this.held = this.held.subarray(length);
    const text = new TextDecoder().decode(bytes);
    const masked = maskSecrets(this.context, text);
    this.context.stderr.write(masked === text ? bytes : masked);
    this.isLineOpen = bytes.at(-1) !== 10;
  }

  private attempt(step: () => void): void {
    if (this.hasFailed) return;
    try {
      step();
    } catch (error) {
      this.hasFailed = true;
      this.onError(error);
    }
  }
}
