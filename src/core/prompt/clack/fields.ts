import { ConfirmPrompt, PasswordPrompt, TextPrompt } from "@clack/core";
import { displayWidth } from "#platform/text";
import { clip } from "../../text/clip.ts";
import { printable } from "../../text/escape.ts";
import { fieldPicture, fit, HIDDEN_CURSOR } from "../frame.ts";
import { secretEntry } from "../secret.ts";
import { defaultText, type Question, typedOutcome } from "../widget.ts";
import { yesOrNo } from "../yes-or-no.ts";
import { Driver } from "./driver.ts";
import type { Body } from "./layout.ts";
import type { Look } from "./look.ts";

export function textBody(question: Question, { paint }: Look): Body {
  const driver = new Driver((options) => new TextPrompt(options), undefined);
  const { prompt } = driver;
  const placeholder = defaultText(question);
  driver.insert(typeof question.initial === "string" ? question.initial : "");
  if (question.refusal) driver.warn(question.refusal);
  return {
    warning: () => driver.warning,
    rows(width) {
      if (!prompt.userInput) return { rows: [placeholder && paint.dim(fit(printable(placeholder), width))], caret: 0 };
      const { line, caret } = fieldPicture("", prompt.userInput, prompt.cursor, width);
      return { rows: [line], caret };
    },
    press(key) {
      if (key.name !== "enter") return void driver.edit(key);
      driver.press("return");
      return typedOutcome(prompt.value ?? "", prompt.value || placeholder);
    },
  };
}

export function secretBody(question: Question, { symbols }: Look): Body {
  const driver = new Driver((options) => new PasswordPrompt(options), question.refusal);
  const { prompt } = driver;
  const { note, ...entry } = secretEntry(question, {
    text: () => prompt.userInput,
    insert: (text) => driver.insert(text),
    edit: (key) => driver.edit(key),
  });
  // Clack's own masking counts an emoji twice.
  const masked = (text: string): string => symbols.mask.repeat([...text].length);
  return {
    ...entry,
    warning: () => driver.warning,
    rows(width) {
      const cursor = masked(prompt.userInput.slice(0, prompt.cursor)).length;
      const { line, caret } = fieldPicture(clip(note(), width), masked(prompt.userInput), cursor, width);
      return { rows: [line], caret };
    },
  };
}

export function confirmBody(question: Question, { symbols, paint }: Look): Body {
  const settings = { active: "Yes", inactive: "No", initialValue: question.default === true };
  const driver = new Driver((options) => new ConfirmPrompt({ ...options, ...settings }), question.refusal);
  const { prompt } = driver;
  const option = (label: string, isOn: boolean): string =>
    isOn ? `${paint.green(symbols.radioOn)} ${label}` : paint.dim(`${symbols.radioOff} ${label}`);
  return {
    modes: HIDDEN_CURSOR,
    warning: () => driver.warning,
    rows(width) {
      const isYes = prompt.value === true;
      const both = `${option("Yes", isYes)} ${paint.dim("/")} ${option("No", !isYes)}`;
      return { rows: [displayWidth(both) <= width ? both : clip(isYes ? "Yes" : "No", width)] };
    },
    press: yesOrNo({
      value: () => prompt.value === true,
      toggle: () => driver.press("left"),
      onStray: () => driver.warn("Answer with y or n"),
    }),
  };
}
