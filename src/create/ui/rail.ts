import { Writable } from "node:stream";
import { cancel, intro, log, note, outro, S_BAR } from "@clack/prompts";
import { displayWidth, stripAnsi } from "#platform/text";
import { colours, hasUnicode } from "../../core/text/colour.ts";
import { printable } from "../../core/text/escape.ts";
import { wrap } from "../../core/text/wrap.ts";
import { progress } from "../../features/kit/index.ts";
import { hasColour } from "../../features/kit/surroundings.ts";
import type { Context } from "../../index.ts";
import type { Voice } from "./voice.ts";

/** Clack picks its symbols whatever the locale. */
const IN_ASCII = { "|": "│", "-": "─—", "+": "┌└├╮╯", o: "◇", "*": "◆●•", "!": "▲" };
/** The columns that a note's box takes, and one to spare. */
const BOX = 7;

function toAscii(text: string): string {
  const pairs = Object.entries(IN_ASCII);
  return text.replace(/[^\0-~]/g, (symbol) => pairs.find(([, symbols]) => symbols.includes(symbol))?.[0] ?? symbol);
}

/** The voice of a clack program. The title waits for the first line, so that a usage error comes alone. */
export function railVoice(context: Context, title: string): Voice {
  const { stderr, env } = context;
  const paint = colours(hasColour(stderr, env));
  const columns = (): number => stderr.columns || 80;
  const write = (text: string): void => {
    const shown = paint.isColorSupported ? text : stripAnsi(text);
    stderr.write(hasUnicode(env) ? shown : toAscii(shown));
  };
  const output = new Writable({
    decodeStrings: false,
    write(text: string, _encoding, done): void {
      write(text);
      done();
    },
  });
  Object.defineProperty(output, "columns", { get: columns });

  let isOpen = false;
  /** Whether the last line is a bare piece of rail, which a task leaves. */
  let isSpaced = false;
  function open(): void {
    if (!isOpen) intro(`${paint.bgCyan(paint.black(" Cheer "))} ${title}`, { output });
    isOpen = true;
  }
  function say(kind: "info" | "step" | "warn" | "message", text: string): void {
    open();
    log[kind](text, { output, spacing: isSpaced ? 0 : 1 });
    isSpaced = false;
  }
  const wrapped = (text: string): string => wrap("", text, columns() - 4);
  const space = (): void => {
    if (!isSpaced) write(`${paint.gray(S_BAR)}\n`);
    isSpaced = true;
  };

  return {
    open,
    info: (message) => say("info", wrapped(printable(message))),
    success: (message) => say("step", wrapped(printable(message))),
    warn: (message) => say("warn", wrapped(printable(message))),
    print: (lines) => say("message", lines.join("\n").replace(/^\n+/, "")),
    did: (lines) => say("step", lines.map(wrapped).join("\n")),
    task(name, work) {
      open();
      space();
      return progress(context, name, work);
    },
    finish({ done = [], next = [], tips = [], last }) {
      if (done.length) say("step", done.map(wrapped).join("\n"));
      open();
      const commands = next.map((command) => paint.cyan(command)).join("\n");
      // A box would break a long command in two, and it could no longer be pasted.
      if (next.some((command) => displayWidth(command) + BOX > columns())) say("step", `Next steps\n${commands}`);
      else if (next.length) note(commands, "Next steps", { output });
      if (tips.length) say("message", tips.map(wrapped).join("\n"));
      outro(wrapped(last).replaceAll("\n", "\n   "), { output });
    },
    abandon(reason) {
      if (!isOpen) return;
      space();
      cancel(reason === "cancelled" ? "Cancelled" : "Failed", { output });
    },
  };
}
