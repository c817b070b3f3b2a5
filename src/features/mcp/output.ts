// Collects what one call prints and returns, up to a size limit.
import type { Context } from "../../core/command/context.ts";
import { CliError } from "../../core/command/errors.ts";
import type { Level } from "../../core/command/level.ts";
import type { Handled } from "../../core/run/hooks.ts";
import { isStream, toJson } from "../../core/run/json.ts";

/** The most bytes of a result's text, and of its data as JSON. */
const MAX_RESULT_BYTES: number = 1024 * 1024;

type Stream = "stdout" | "stderr";
type Items = Iterable<unknown> | AsyncIterable<unknown>;

export class Output {
  stdout = "";
  stderr = "";
  /** The part of `stdout` that is not the result rendered as text. */
  printed = "";
  private isRendering = false;
  /** The result as JSON, for a command that prints its result. */
  json: string | undefined;
  /** Present once either limit is passed. Nothing more is kept then. */
  overflow: CliError | undefined;
  private readonly sizes = { text: 0, data: 0 };
  private readonly decoders: Partial<Record<Stream, TextDecoder>> = {};

  add(stream: Stream, data: string | Uint8Array, isRendered: boolean = this.isRendering): void {
    if (!this.fits("text", data)) return;
    const text = typeof data === "string" ? data : this.decode(stream, data);
    this[stream] += text;
    if (stream === "stdout" && !isRendered) this.printed += text;
  }

  /**
   * Records a handler's result as JSON. Items are recorded as the renderer reads them, since a generator runs only
   * once.
   */
  async recordData({ definition }: Level, handled: Handled): Promise<Handled> {
    const { result } = handled;
    const has = (key: PropertyKey): boolean => typeof result === "object" && result !== null && key in result;
    const isAsync = has(Symbol.asyncIterator);
    if (definition.outputEach) {
      if (!isAsync && !has(Symbol.iterator)) return handled;
      return { ...handled, result: this.recording(result as Items), context: this.forRenderer(handled.context) };
    }
    if (!definition.output) return handled;
    if (!isStream(result) && !(has(Symbol.iterator) && has("next"))) {
      this.json = this.asJson(result);
      return handled;
    }
    const items: unknown[] = [];
    for await (const item of this.recording(result as Items)) items.push(item);
    return { ...handled, result: isAsync ? replay(items) : items.values() };
  }

  /** A character may be split between two writes. */
  private decode(stream: Stream, data: Uint8Array): string {
    this.decoders[stream] ??= new TextDecoder();
    return this.decoders[stream].decode(data, { stream: true });
  }

  /** A context whose `stdout` marks what it writes as rendered. A generator goes on printing through its own. */
  private forRenderer(context: Context): Context {
    const write = (data: string | Uint8Array): void => {
      this.isRendering = true;
      try {
        context.stdout.write(data);
      } finally {
        this.isRendering = false;
      }
    };
    return { ...context, stdout: { ...context.stdout, write } };
  }

  private async *recording(items: Items): AsyncGenerator<unknown> {
    const texts: string[] = [];
    for await (const item of items) {
      texts.push(this.asJson(item));
      this.sizes.data++;
      yield item;
    }
    this.json = `[${texts.join(",")}]`;
  }

  private asJson(data: unknown): string {
    const json = toJson(data, true);
    if (!this.fits("data", json)) throw this.overflow;
    return json;
  }

  private fits(part: "text" | "data", data: string | Uint8Array): boolean {
    this.sizes[part] += Buffer.byteLength(data);
    if (this.sizes[part] > MAX_RESULT_BYTES) {
      this.overflow ??= new CliError("the result is larger than the limit of 1 MB", {
        hint: "ask for less; the command was stopped there, and may have done some or all of its work",
      });
    }
    return !this.overflow;
  }
}

async function* replay(items: readonly unknown[]): AsyncGenerator<unknown> {
  yield* items;
}
