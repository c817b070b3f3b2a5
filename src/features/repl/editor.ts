import { Frame, fieldPicture, freshLine, isDumb } from "../../core/prompt/frame.ts";
import { hasKeys, INVALID_BYTES, nextKey } from "../../core/prompt/keys.ts";
import { edit } from "../../core/prompt/plain.ts";
import { processHost } from "../../core/run/host.ts";
import type { OutputStream } from "../../platform/host.ts";
import { LineBuffer } from "../../platform/line-buffer.ts";
import { nextTurn } from "../../platform/process.ts";
import { type Terminal, TerminalLost, terminalSize, type View, withTerminal } from "../../platform/terminal.ts";
import type { History } from "./history.ts";
import type { Session } from "./state.ts";
import { completionsFor } from "./tab.ts";

/** Reads lines from the terminal. It releases the terminal between lines, so that a command or a prompt can use it. */
export class Editor {
  /** If stdout is redirected the prompt goes to stderr, to keep it out of the output. */
  private readonly fd = processHost.stdout.isTTY ? 1 : 2;
  readonly output: OutputStream = this.fd === 1 ? processHost.stdout : processHost.stderr;
  private readonly session: Session;
  private readonly history: History;
  /** Computed before the Tab is passed to readline, so that later keys are not handled first. */
  private completions: [string[], string] = [[], ""];

  constructor(session: Session, history: History) {
    this.session = session;
    this.history = history;
  }

  /** Gives the next line, or nothing at Ctrl-D or once the terminal is gone. */
  async readLine(prompt: string): Promise<string | undefined> {
    const [line, view] = isDumb(this.session.host.env) ? this.plainLine(prompt) : this.fullLine(prompt);
    try {
      const text = await withTerminal(view, undefined, (terminal) => this.edit(terminal, line, view));
      if (text?.isWellFormed() !== false) return text;
      this.session.host.stderr.write(`error: ${INVALID_BYTES}\n`);
      return "";
    } catch (error) {
      if (!(error instanceof TerminalLost)) throw error;
      return error.reason === "SIGINT" ? "" : undefined;
    } finally {
      this.session.terminal = undefined;
    }
  }

  private fullLine(prompt: string): [LineBuffer, View] {
    const write = (text: string): void => this.output.write(text);
    const columns = (): number => terminalSize(this.fd).columns;
    const display = { prompt, write, columns };
    const line = new LineBuffer({ history: this.history.lines, complete: () => this.completions, display });
    let isShown = false;
    const draw = (): void => {
      // Readline erases the row that it starts on, which may hold output with no final newline.
      if (!isShown) write(freshLine(this.output.columns && columns()));
      isShown = true;
      line.draw();
    };
    const leave = (): void => {
      if (isShown) line.leave();
      isShown = false;
    };
    return [line, { write, draw, leave }];
  }

  private plainLine(prompt: string): [LineBuffer, View] {
    const line = new LineBuffer({ history: this.history.lines, complete: () => this.completions });
    const frame = new Frame(this.output, true);
    frame.picture = (width) => fieldPicture(prompt, line.text, line.cursor, width);
    return [line, frame];
  }

  private async edit(terminal: Terminal, line: LineBuffer, view: View): Promise<string | undefined> {
    this.session.terminal = terminal;
    view.draw();
    for (;;) {
      const key = await nextKey(terminal);
      if (key.name === "end-of-input" && !line.text) return undefined;
      if (key.name === "interrupt") {
        line.press("\x05");
        line.insert("^C");
      } else if (key.name === "tab") await this.complete(line);
      else if (key.name !== "enter") edit(line, key);
      // Readline draws each change itself.
      if (view instanceof Frame) view.draw();
      if (key.name === "enter") return line.text;
      if (key.name === "interrupt") return "";
    }
  }

  private async complete(line: LineBuffer): Promise<void> {
    // A tab in the middle of a paste is text.
    if (hasKeys()) return line.insert("\t");
    const text = line.text.slice(0, line.cursor);
    this.completions = await completionsFor(this.session, text).catch(() => [[], text]);
    line.press("\t");
    await nextTurn();
  }
}
