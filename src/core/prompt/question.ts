// Clack is not used: it reads the keyboard itself and drops what follows an answer, and it cannot be suspended.
import { displayWidth } from "#platform/text";
import type { Host } from "../../platform/host.ts";
import { type Terminal, TerminalLost, terminalSize, withTerminal } from "../../platform/terminal.ts";
import { QuietExit } from "../command/errors.ts";
import { colours } from "../text/colour.ts";
import { printable, shorten } from "../text/escape.ts";
import { type Screen, screenFor } from "../text/screen.ts";
import { wrap } from "../text/wrap.ts";
import { confirmField, secretField, textField } from "./fields.ts";
import { Frame, fit, isDumb } from "./frame.ts";
import { dropIdleEnters, dropKeys, hasInterrupt, hasKeys, nextKey } from "./keys.ts";
import { choiceList, numberedList } from "./lists.ts";
import { takeScripted } from "./scripted.ts";
import type { Answer, Outcome, Question, Widget } from "./widget.ts";

/** The part of a host, or of a context, that a question is drawn with. */
export interface Display extends Pick<Host, "env" | "stderr" | "answer"> {
  /** Gets the frame that is about to be drawn, so that other output can go above it. */
  readonly onFrame?: ((frame: Frame) => void) | undefined;
}

/** The answer goes on the question's line only if this many columns are left for it. */
const ANSWER_ROOM = 12;

/**
 * Asks one question on the terminal, without validating the answer. Returns `undefined` in a background job that cannot
 * get the terminal. Rejects with the signal's reason, or with a `QuietExit` if the user cancels.
 */
export async function askQuestion(host: Display, question: Question, signal: AbortSignal): Promise<Answer | undefined> {
  if (host.answer) {
    signal.throwIfAborted();
    return takeScripted(host.answer(question.message), question, host.stderr);
  }
  try {
    for (;;) {
      const outcome = await askOnce(host, question, signal);
      if ("answer" in outcome) return outcome.answer;
      showRejection(host, outcome.rejection);
    }
  } catch (error) {
    if (!(error instanceof TerminalLost)) throw error;
    signal.throwIfAborted();
    if (error.reason === "background") return undefined;
    throw cancelled();
  }
}

/** Says why an answer was not taken. */
export function showRejection(host: Display, rejection: string): void {
  const screen = screenOf(host);
  const width = host.answer ? screen.width : terminalSize(2).columns;
  host.stderr.write(`${wrap(`${screen.error("X")} `, printable(rejection), width)}\n`);
}

function cancelled(): QuietExit {
  return new QuietExit("the prompt was cancelled", { exitCode: 130 });
}

function screenOf({ env, stderr }: Display): Screen {
  return screenFor(stderr, isDumb(env) ? { NO_COLOR: "1" } : env);
}

function widgetFor(question: Question, dumb: boolean): Widget {
  if (question.kind === "text") return question.secret ? secretField(question) : textField(question);
  if (question.kind === "confirm") return confirmField(question);
  return dumb ? numberedList(question) : choiceList(question);
}

function askOnce(host: Display, question: Question, signal: AbortSignal): Promise<Outcome> {
  const dumb = isDumb(host.env);
  const screen = screenOf(host);
  const widget = widgetFor(question, dumb);
  const frame = new Frame(host.stderr, dumb);
  if (!dumb) frame.modes = widget.modes;

  const mark = `${screen.heading("?")} `;
  const { bold } = colours(screen.colour);
  const message = printable(question.message);
  const hint = widget.hint ? ` (${printable(shorten(widget.hint))})` : "";
  const styledHint = hint && screen.note(hint);

  return withTerminal(frame, signal, async (terminal) => {
    await dropIdleEnters(terminal);
    await widget.start?.(terminal);
    host.onFrame?.(frame);
    const { columns, rows } = terminalSize(2);
    // A question that leaves no room for its answer is printed once, whole, and the answer goes below it.
    const isInline = dumb || (rows > 1 && displayWidth(`? ${message}${hint} `) + ANSWER_ROOM < columns);
    if (widget.preface) frame.write(widget.preface);
    if (!isInline) frame.write(`${wrap(mark, bold(message) + styledHint, columns)}\n`);
    const leadWithin = (width: number): string => {
      if (!isInline) return "  ";
      const cut = fit(message + hint, width - 3 - ANSWER_ROOM / 2);
      return `${mark}${cut === message + hint ? bold(message) + styledHint : bold(cut)} `;
    };
    frame.picture = (width, height) => widget.picture(leadWithin(width), width, height, screen);

    const outcome = await readAnswer(terminal, widget, frame);
    const lead = dumb || !isInline ? leadWithin(Infinity) : `${mark}${bold(message)} `;
    frame.finish(lead + screen.placeholder(printable(shorten(outcome.shown, 1000))));
    return outcome;
  });
}

async function readAnswer(terminal: Terminal, widget: Widget, frame: Frame): Promise<Outcome> {
  frame.draw();
  for (;;) {
    const key = await nextKey(terminal);
    if (key.name === "escape" || key.name === "end-of-input") {
      await dropKeys();
      throw cancelled();
    }
    const outcome = key.name === "interrupt" ? undefined : await widget.press(key, terminal);
    // A Ctrl-C that is waiting behind the answer was meant to stop the command.
    if (key.name === "interrupt" || (outcome && hasInterrupt())) terminal.interrupt();
    else if (outcome) return outcome;
    else if (!hasKeys()) frame.draw();
  }
}
