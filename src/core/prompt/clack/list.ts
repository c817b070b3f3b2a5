// Every list is clack's searchable one, since its plain lists take letters as commands.
import { AutocompletePrompt } from "@clack/core";
import { limitOptions } from "@clack/prompts";
import { displayWidth, stripAnsi } from "#platform/text";
import { clip } from "../../text/clip.ts";
import { printable } from "../../text/escape.ts";
import { fit, HIDDEN_CURSOR } from "../frame.ts";
import type { Key } from "../keys.ts";
import { type Choice, chosenOutcome, type Outcome, preselected, type Question } from "../widget.ts";
import { Driver } from "./driver.ts";
import type { Body } from "./layout.ts";
import type { Look } from "./look.ts";

const PAGE = 10;
/** The fewest rows that `limitOptions` lays out. */
const SHORTEST_WINDOW = 5;
/** Backspace, Ctrl-U, Ctrl-W and Alt-Backspace. */
const ERASING = ["\x7f", "\x08", "\x15", "\x17", "\x1b\x7f"];
const STEPS: Readonly<Record<string, number>> = { up: -1, left: -1, "\x10": -1, down: 1, right: 1, "\x0e": 1 };

const matches = (search: string, { value }: Choice): boolean => value.toLowerCase().includes(search.toLowerCase());

/** Clack's focus stays on any choice that still matches, such as `jsonl` once `json` is typed. This one takes the best. */
class ListPrompt extends AutocompletePrompt<Choice> {
  protected override _setUserInput(search = "", write?: boolean): void {
    if (search && search !== this.userInput) {
      const lower = search.toLowerCase();
      const best =
        this.options.find(({ value }) => value === search) ??
        this.options.find(({ value }) => value.toLowerCase() === lower) ??
        this.options.find(({ value }) => value.toLowerCase().startsWith(lower));
      this.focusedValue = best?.value;
    }
    super._setUserInput(search, write);
  }
}

/** A list with one answer or several. Typing searches it, and no letter is a command. */
export function listBody(question: Question, look: Look): Body {
  const { choices = [] } = question;
  const multiple = question.kind === "multiselect";
  const chosen = preselected(question).map(({ value }) => value);
  const settings = { options: [...choices], multiple, filter: matches, initialValue: multiple ? [] : chosen };
  const driver = new Driver((options) => new ListPrompt({ ...options, ...settings }), question.refusal);
  const { prompt } = driver;
  // As `initialValue`, they would move the focus to the last of them.
  if (multiple) prompt.selectedValues = chosen;
  /** Whether the search has been used to select something. The next letter then starts another. */
  let isSearchSpent = false;

  function move(steps: number): void {
    driver.press();
    for (let left = Math.abs(steps); left > 0; left--)
      prompt.emit("key", undefined, { name: steps < 0 ? "up" : "down" });
  }

  function toggleMatches(): void {
    const selected = new Set(prompt.selectedValues);
    const shown = prompt.filteredOptions.map(({ value }) => value);
    const areAllSelected = shown.every((value) => selected.has(value));
    for (const value of shown) areAllSelected ? selected.delete(value) : selected.add(value);
    prompt.selectedValues = [...selected];
    driver.press();
  }

  function submit(): Outcome | undefined {
    const focused = prompt.filteredOptions.slice(prompt.cursor, prompt.cursor + 1);
    // A name that was typed with nothing selected is the answer, as in a list with one answer.
    if (!multiple || (prompt.userInput && !isSearchSpent && !prompt.selectedValues.length))
      return focused.length ? chosenOutcome(question, focused) : undefined;
    // Clack has them in the order in which they were picked.
    const selected = new Set(prompt.selectedValues);
    return chosenOutcome(
      question,
      choices.filter(({ value }) => selected.has(value)),
    );
  }

  function press({ name, text }: Key): Outcome | undefined {
    const { cursor, filteredOptions } = prompt;
    const last = Math.max(filteredOptions.length - 1, 0);
    const jumps = {
      home: 0,
      end: last,
      "page-up": Math.max(cursor - PAGE, 0),
      "page-down": Math.min(cursor + PAGE, last),
    };
    const isSpace = text === " " || text === "\u3000";
    const step = STEPS[name === "other" ? text : name];
    if (name === "enter") return submit();
    if (step) move(step);
    else if (name in jumps) move(jumps[name as keyof typeof jumps] - cursor);
    else if (multiple && (isSpace || name === "tab" || text === "\x01")) {
      if (text === "\x01") toggleMatches();
      else driver.press("tab");
      isSearchSpent = filteredOptions.length > 0;
    } else if (ERASING.includes(text)) {
      driver.send(text);
      isSearchSpent = false;
    } else if (name === "text" && (prompt.userInput || !isSpace)) {
      if (isSearchSpent) driver.send("\x15");
      isSearchSpent = false;
      // A slash starts a search in many programs, so one that could match nothing is left out.
      if (text !== "/" || prompt.userInput || choices.some((choice) => matches("/", choice))) driver.insert(text);
    }
    return undefined;
  }

  const searching = ["Type:", "search"] as const;
  const moving = [look.symbols.arrows, "navigate"] as const;
  const confirming = ["Enter:", "confirm"] as const;
  return {
    modes: HIDDEN_CURSOR,
    keys: multiple
      ? [["Space:", "select"], confirming, searching, ["Ctrl-A:", "all"], moving]
      : [moving, confirming, searching],
    warning: () => driver.warning,
    press,
    rows: (width, height) => ({ rows: listRows(prompt, look, width, height) }),
  };
}

function listRows(prompt: ListPrompt, look: Look, width: number, height: number): string[] {
  const { paint } = look;
  const { filteredOptions: options, cursor, userInput } = prompt;
  const showsSearch = height > 1 && (userInput !== "" || options.length > Math.min(PAGE, height));
  const search = showsSearch ? [searchRow(prompt, look, width)] : [];
  if (!options.length) return [...search, paint.yellow(fit("No matches found", width))];
  const size = Math.min(PAGE, height - search.length);
  const style = (choice: Choice, isFocused: boolean): string => choiceRow(prompt, look, choice, isFocused, width);
  if (size < SHORTEST_WINDOW) {
    const top = Math.max(Math.min(cursor - (size >> 1), options.length - size), 0);
    return [...search, ...options.slice(top, top + size).map((choice, row) => style(choice, top + row === cursor))];
  }
  // It reads only the size of its output. The rows fit already.
  const output = { columns: Infinity, rows: size } as never;
  const rows = limitOptions({ options, cursor, style, output, maxItems: size, rowPadding: 0 });
  return [...search, ...rows.map((row) => (stripAnsi(row) === "..." ? paint.dim("...") : row))];
}

function searchRow(
  { userInput, filteredOptions, selectedValues, multiple }: ListPrompt,
  look: Look,
  width: number,
): string {
  const { length } = filteredOptions;
  const label = width > 16 ? "Search: " : "";
  const typed = clip(printable(userInput), width - label.length, "end");
  const count = `${length} ${userInput ? (length === 1 ? "match" : "matches") : "choices"}`;
  // The search may hide choices that are selected.
  const note = `${typed && " "}(${count}${multiple ? `, ${selectedValues.length} selected` : ""})`;
  const fits = displayWidth(label + typed + note) <= width;
  return look.paint.dim(label) + typed + (fits ? look.paint.dim(note) : "");
}

function choiceRow(
  prompt: ListPrompt,
  { symbols, paint }: Look,
  choice: Choice,
  isFocused: boolean,
  width: number,
): string {
  const { multiple } = prompt;
  const isOn = multiple ? prompt.selectedValues.includes(choice.value) : isFocused;
  const mark = multiple ? (isOn ? symbols.boxOn : symbols.boxOff) : isOn ? symbols.radioOn : symbols.radioOff;
  // Among boxes, clack shows the focus by colour alone.
  const pointer = multiple && !paint.isColorSupported ? `${isFocused ? symbols.pointer : " "} ` : "";
  const room = width - displayWidth(`${pointer}${mark} `);
  if (room < 1) return clip(`${isFocused ? symbols.pointer : " "}${mark}`, width);
  const label = fit(printable(choice.value), room);
  const hint = choice.hint ? fit(` (${printable(choice.hint)})`, room - displayWidth(label)) : "";
  const tint = isOn ? paint.green : isFocused ? paint.cyan : paint.dim;
  return `${pointer}${tint(mark)} ${isFocused ? label : paint.dim(label)}${hint && paint.dim(hint)}`;
}
