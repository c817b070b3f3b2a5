import { MASK } from "../text/mask.ts";
import { BURST_MS, dropKeys, hasInterrupt, hasKeys, type Key, takePaste, takeWaiting } from "./keys.ts";
import { type Outcome, type Question, typedOutcome, type Widget } from "./widget.ts";

/** The line that a secret is typed into. */
interface Line {
  text(): string;
  insert(text: string): void;
  edit(key: Key): void;
}

const SEVERAL_LINES = "several lines came at once, so none was taken; enter one line, or give the value another way";

/**
 * The keys of a masked field. It accepts several lines only as a bracketed paste, since other lines could be later
 * answers. `note` gives what stands in the field for those lines.
 */
export function secretEntry(
  { isLast }: Question,
  line: Line,
): Pick<Widget, "modes" | "start" | "press"> & { note(): string } {
  /** Pasted lines, which come before the line that is edited. */
  let pasted = "";
  let wasTypedAhead = false;
  const finish = (): Outcome => {
    const answer = (pasted + line.text()).replace(/\n$/, "");
    return typedOutcome(answer, answer && MASK);
  };
  return {
    modes: ["\x1b[?2004h", "\x1b[?2004l"],
    async start(terminal): Promise<void> {
      wasTypedAhead = hasKeys() || (await terminal.more(BURST_MS));
    },
    note: () => pasted && `[${pasted.replace(/\n$/, "").split("\n").length} lines] `,
    async press(key, terminal) {
      if (key.name === "paste") {
        const text = await takePaste(terminal);
        const isLines = /\n./s.test(text.replace(/\n+$/, ""));
        if (isLines) {
          pasted += line.text() + text;
          line.edit({ name: "other", text: "\x05\x15" });
        } else line.insert(text.replace(/\n+$/, ""));
        return !isLines && text.endsWith("\n") ? finish() : undefined;
      }
      if (key.name === "enter") {
        if (wasTypedAhead && !isLast) return finish();
        // Blank lines after the answer cannot be part of the secret, so drop them.
        do takeWaiting(/^[\r\n]+/);
        while (!hasKeys() && (await terminal.more(BURST_MS)));
        if (!hasKeys() || hasInterrupt()) return finish();
        await dropKeys(terminal);
        return { rejection: SEVERAL_LINES, shown: "" };
      }
      if (key.text === "\x15" || (key.name === "backspace" && !line.text())) pasted = "";
      if (key.name === "tab") line.insert(key.text);
      else line.edit(key);
      wasTypedAhead &&= hasKeys();
      return undefined;
    },
  };
}
