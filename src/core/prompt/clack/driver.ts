// Clack would read the terminal itself, drop what follows an answer, and draw only the rows that changed. So each prompt
// gets streams of its own: Cheer hands it the keys, and draws its state whenever the screen needs it.
import type { Prompt } from "@clack/core";
import { detachedStreams } from "../../../platform/detached-streams.ts";
import { type Key, takeText } from "../keys.ts";

/** The options that keep a prompt away from the terminal. */
export type Detached = ReturnType<typeof detachedStreams> & { render(): string };

/** A running clack prompt, and the ways to give it keys. */
export class Driver<Kind extends Pick<Prompt<unknown>, "prompt" | "state" | "error" | "userInput">> {
  readonly prompt: Kind;
  private readonly streams = detachedStreams();

  /** With a `refusal`, the prompt starts in its error state, which lasts until the next key. */
  constructor(create: (options: Detached) => Kind, refusal: string | undefined) {
    this.prompt = create({ ...this.streams, render: () => "" });
    void this.prompt.prompt();
    if (refusal) this.warn(refusal);
  }

  /** What the prompt is complaining of, if anything. */
  get warning(): string | undefined {
    return this.prompt.state === "error" ? this.prompt.error : undefined;
  }

  warn(message: string): void {
    this.prompt.state = "error";
    this.prompt.error = message;
  }

  /** Presses a key by its name in readline. */
  press(name?: string): void {
    this.streams.input.emit("keypress", undefined, { name });
  }

  /** Inserts text at the cursor. As keys it would be slow, and the word "escape" or an app's alias would cancel. */
  insert(text: string): void {
    if (!text) return;
    (this.prompt as unknown as Prompt<unknown>)["_setUserInput"](text, true);
    // Any key makes clack read the whole line back from its editor.
    this.press();
  }

  /** Acts on an editing key, given as the terminal sent it. */
  send(sequence: string): void {
    this.streams.input.emit("data", sequence);
  }

  /** Types a key into the prompt's line. */
  edit({ name, text }: Key): void {
    if (name === "text") this.insert(text + takeText());
    else if (name !== "tab" && name !== "paste") this.send(text);
  }
}
