import { attempt } from "../../platform/attempt.ts";
import type { Host } from "../../platform/host.ts";
import { type Terminal, TerminalLost, terminalSize, withTerminal } from "../../platform/terminal.ts";
import { QuietExit } from "../command/errors.ts";
import { hasUnicode, wantsColour } from "../text/colour.ts";
import { printable } from "../text/escape.ts";
import { screenFor } from "../text/screen.ts";
import { wrap } from "../text/wrap.ts";
import { keepOutputAbove } from "./above.ts";
import { Frame, freshLine, isDumb } from "./frame.ts";
import { dropIdleEnters, dropKeys, dropRest, hasInterrupt, hasKeys, nextKey } from "./keys.ts";
import { plainWidget } from "./plain.ts";
import { takeScripted } from "./scripted.ts";
import type { Answer, Outcome, Question, Widget } from "./widget.ts";

/** The part of a host, or of a context, that a question is drawn with. */
export interface Display extends Pick<Host, "env" | "stderr" | "answer"> {
  readonly stdout?: Host["stdout"];
  /** Gets the frame that is about to be drawn, so that other output can go above it. */
  readonly onFrame?: ((frame: Frame) => void) | undefined;
}

/** Gives the reason why an answer is refused, if it is. */
type Check = (answer: Answer) => Promise<string | undefined>;

/** A check that takes longer than this has the answer shown while it runs. */
const SLOW_CHECK_MS = 100;
/** How long a Y or an N keeps the terminal for the rest of its word, which would else reach the shell or a child. */
const LINGER_MS = 300;

/**
 * Asks a question on the terminal until `check` accepts the answer. Returns `undefined` in a background job that cannot
 * get the terminal. Rejects with the signal's reason, or with a `QuietExit` if the user cancels.
 */
export async function askQuestion(
  host: Display,
  question: Question,
  signal: AbortSignal,
  check: Check = async () => undefined,
): Promise<Answer | undefined> {
  while (host.answer) {
    signal.throwIfAborted();
    const answer = takeScripted(host.answer(question.message), question, host.stderr);
    const refusal = await check(answer);
    if (refusal === undefined) return answer;
    showRefusal(host, refusal);
  }
  try {
    return await askOnTerminal(host, question, signal, check);
  } catch (error) {
    if (!(error instanceof TerminalLost)) throw error;
    signal.throwIfAborted();
    if (error.reason === "background") return undefined;
    throw cancelled();
  }
}

async function askOnTerminal(host: Display, first: Question, signal: AbortSignal, check: Check): Promise<Answer> {
  const dumb = isDumb(host.env);
  for (let question = first; ; ) {
    const widget = dumb ? plainWidget(question) : await drawnWidget(host, question);
    const outcome = await askOnce(host, widget, signal);
    // The check runs with the terminal given back. A refused answer leaves nothing, since the question returns with it.
    let isShown = dumb;
    const show = (): void => {
      if (!isShown) host.stderr.write(`${widget.answered(outcome.shown, terminalSize(2).columns)}\n`);
      isShown = true;
    };
    const timer = setTimeout(() => attempt(show), SLOW_CHECK_MS);
    let refusal: string | undefined;
    try {
      refusal = "answer" in outcome ? await check(outcome.answer) : outcome.rejection;
    } finally {
      clearTimeout(timer);
      if (refusal === undefined) show();
    }
    if (refusal === undefined && "answer" in outcome) return outcome.answer;
    if (dumb) showRefusal(host, refusal ?? "");
    // A line that was typed ahead is a whole answer, and no correction of this one.
    const keeps = "answer" in outcome && !question.secret && !hasKeys();
    question = { ...first, refusal, initial: keeps ? outcome.answer : undefined };
  }
}

/** Clack is loaded only here, since loading it touches the process's streams. */
async function drawnWidget({ env, stderr }: Display, question: Question): Promise<Widget> {
  const { clackWidget } = await import("./clack/questions.ts");
  return clackWidget(question, { colour: wantsColour(stderr, env), unicode: hasUnicode(env), ...terminalSize(2) });
}

/** Says why an answer was not taken, where the question itself cannot. */
function showRefusal({ env, stderr, answer }: Display, refusal: string): void {
  const screen = screenFor(stderr, isDumb(env) ? { NO_COLOR: "1" } : env);
  const width = answer ? screen.width : terminalSize(2).columns;
  stderr.write(`${wrap(`${screen.error("X")} `, printable(refusal), width)}\n`);
}

function cancelled(): QuietExit {
  return new QuietExit("the prompt was cancelled", { exitCode: 130 });
}

function askOnce(host: Display, widget: Widget, signal: AbortSignal): Promise<Outcome> {
  const dumb = isDumb(host.env);
  const frame = new Frame(host.stderr, dumb);
  frame.modes = widget.modes;
  frame.picture = widget.picture;
  frame.remains = widget.abandoned;
  return withTerminal(frame, signal, async (terminal) => {
    await dropIdleEnters(terminal);
    await widget.start?.(terminal);
    if (host.onFrame) host.onFrame(frame);
    else if (!dumb) frame.write(freshLine(host.stderr.columns));
    if (widget.preface) frame.write(widget.preface);
    const stopWatching = host.onFrame || dumb ? undefined : keepOutputAbove(frame, [host.stderr, host.stdout]);
    const outcome = await readAnswer(terminal, widget, frame).finally(stopWatching);
    if (dumb) frame.finish(widget.answered(outcome.shown, Infinity));
    else frame.erase();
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
    if (outcome && key.name === "text") {
      frame.draw();
      await dropRest(terminal, LINGER_MS);
    }
    // A Ctrl-C that is waiting behind the answer was meant to stop the command.
    if (key.name === "interrupt" || (outcome && hasInterrupt())) terminal.interrupt();
    else if (outcome) return outcome;
    else if (!hasKeys()) frame.draw();
  }
}
