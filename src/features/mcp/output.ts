// Collects what one call prints and returns, up to a size limit.
import { CliError } from "../../core/command/errors.ts";
import type { Level } from "../../core/command/level.ts";
import type { Handled } from "../../core/run/hooks.ts";
import { toJson } from "../../core/run/json.ts";

/** The most bytes of a result's text, and of its data as JSON. */
const MAX_RESULT_BYTES: number = 1024 * 1024;

type Stream = "stdout" | "stderr";
type Items = Iterable<unknown> | AsyncIterable<unknown>;

export class Output {
  stdout = "";
  stderr = "";
  /** The result as JSON, for a command that prints its result. */
  json: string | undefined;
  /** Present once either limit is passed. Nothing more is kept then. */
  overflow: CliError | undefined;
  private readonly sizes = { text: 0, data: 0 };
  private readonly decoders: Partial<Record<Stream, TextDecoder>> = {};

  add(stream: Stream, data: string | Uint8Array): void {
    if (!this.fits("text", data)) return;
    if (typeof data === "string") this[stream] += data;
    else {
      // A character may be split between two writes.
      this.decoders[stream] ??= new TextDecoder();
      this[stream] += this.decoders[stream].decode(data, { stream: true });
    }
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
      return isAsync || has(Symbol.iterator) ? { ...handled, result: this.recording(result as Items) } : handled;
    }
    if (!definition.output) return handled;
    if (!isAsync && !(has(Symbol.iterator) && has("next"))) {
      this.json = this.asJson(result);
      return handled;
    }
    const items: unknown[] = [];
    for await (const item of this.recording(result as Items)) items.push(item);
    return { ...handled, result: isAsync ? replay(items) : items.values() };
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
