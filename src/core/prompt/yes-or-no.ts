import { expectRest, PAUSE_MS } from "./keys.ts";
import type { Outcome, Widget } from "./widget.ts";

/** Where the answer to a question of yes or no is kept. */
interface Switch {
  value(): boolean;
  toggle(): void;
  /** Text is being typed that is neither yes nor no. */
  onStray?(): void;
}

/** The keys of such a question. Y and N answer at once. The arrows choose, for Enter to answer. */
export function yesOrNo(state: Switch): Widget["press"] {
  /** Until when keys belong to a line that is no answer, so that the y of "maybe" and its Enter do not count. */
  let strayUntil = 0;
  const outcome = (): Outcome => ({ answer: state.value(), shown: state.value() ? "Yes" : "No" });
  return ({ name, text }) => {
    const isStray = Date.now() < strayUntil;
    strayUntil = 0;
    if (name === "enter") return isStray ? undefined : outcome();
    if (/^(up|down|left|right)$/.test(name)) state.toggle();
    else if (!isStray && /^[yn]$/i.test(text)) {
      if (state.value() !== /y/i.test(text)) state.toggle();
      expectRest(state.value() ? "es" : "o");
      return outcome();
    } else if (name === "text" && (isStray || text !== " ")) {
      strayUntil = Date.now() + PAUSE_MS;
      state.onStray?.();
    }
    return undefined;
  };
}
