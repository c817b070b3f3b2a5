import { displayWidth } from "#platform/text";
import { LineBuffer } from "../../platform/line-buffer.ts";
import { MASK } from "../text/mask.ts";
import { clip, fieldPicture } from "./frame.ts";
import {
  BURST_MS,
  dropKeys,
  hasInterrupt,
  hasKeys,
  INVALID_BYTES,
  type Key,
  takePaste,
  takeText,
  takeWaiting,
} from "./keys.ts";
import type { Outcome, Question, Widget } from "./widget.ts";

/** Types a key into a line. */
export function edit(line: LineBuffer, { name, text }: Key): void {
  if (name === "text") line.insert(text + takeText());
  else if (name !== "escape" && name !== "tab") line.press(text);
}

function submit(answer: string, shown: string): Outcome {
  return answer.isWellFormed() ? { answer, shown } : { rejection: INVALID_BYTES, shown };
}

export function textField(question: Question): Widget {
  const line = new LineBuffer();
  const hint = [question.default ?? []].flat().join(" ");
  line.insert(question.initial ?? "");
  return {
    hint,
    picture: (lead, width) => fieldPicture(lead, line.text, line.cursor, width),
    press: (key) => (key.name === "enter" ? submit(line.text, line.text || hint) : void edit(line, key)),
  };
}

const SEVERAL_LINES = "several lines came at once, so none was taken; enter one line, or give the value another way";

/** A masked field. It accepts several lines only as a bracketed paste, since other lines could be later answers. */
export function secretField({ isLast }: Question): Widget {
  const line = new LineBuffer();
  /** Pasted lines, which come before the line that is edited. */
  let pasted = "";
  let wasTypedAhead = false;
  const finish = (): Outcome => {
    const answer = (pasted + line.text).replace(/\n$/, "");
    return submit(answer, answer && MASK);
  };
  return {
    modes: ["\x1b[?2004h", "\x1b[?2004l"],
    async start(terminal): Promise<void> {
      wasTypedAhead = hasKeys() || (await terminal.more(BURST_MS));
    },
    picture(lead, width) {
      const count = pasted && `[${pasted.replace(/\n$/, "").split("\n").length} lines] `;
      const note = width === Infinity ? count : clip(count, width - displayWidth(lead));
      const stars = (text: string): string => "*".repeat([...text].length);
      return fieldPicture(lead + note, stars(line.text), stars(line.text.slice(0, line.cursor)).length, width);
    },
    async press(key, terminal) {
      if (key.name === "paste") {
        const text = await takePaste(terminal);
        const isLines = /\n./s.test(text.replace(/\n+$/, ""));
        if (isLines) {
          pasted += line.text + text;
          line.press("\x05\x15");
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
      if (key.text === "\x15" || (key.name === "backspace" && !line.text)) pasted = "";
      if (key.name === "tab") line.insert(key.text);
      else edit(line, key);
      wasTypedAhead &&= hasKeys();
      return undefined;
    },
  };
}

/** Y and N answer at once. The arrows choose, for Enter to answer. */
export function confirmField(question: Question): Widget {
  let value = question.default === true;
  let hasMoved = false;
  /** Whether the keys that are waiting belong to a line that was not meant for this question. */
  let isStray = false;
  const word = (): string => (value ? "Yes" : "No");
  return {
    hint: value ? "Y/n" : "y/N",
    picture: (lead, width) => fieldPicture(lead, hasMoved ? word() : "", 3, width),
    press({ name, text }) {
      if (isStray) isStray = hasKeys() && name !== "enter";
      else if (name === "enter") return { answer: value, shown: word() };
      else if (/^[yn]$/i.test(text)) {
        value = /y/i.test(text);
        // Consume the rest of a typed-ahead "yes" or "no", so that its Enter does not answer the next question.
        takeWaiting(/^(es|o)?(\r\n?|\n)/i);
        return { answer: value, shown: word() };
      } else if (/^(up|down|left|right)$/.test(name) || /^[hjkl]$/.test(text)) {
        value = !value;
        hasMoved = true;
      } else isStray = name === "text" && hasKeys();
      return undefined;
    },
  };
}
