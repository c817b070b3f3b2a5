import { rootLevel } from "../../core/command/create-level.ts";
import { CliError } from "../../core/command/errors.ts";
import { checked } from "../../core/command/level.ts";
import type { RootCommand } from "../../core/command/mountable.ts";
import { lastingSecrets } from "../../core/errors/secret-values.ts";
import { releaseStdin } from "../../core/run/host.ts";
import { GRACE_MS } from "../../core/run/lifetime.ts";
import { hostOf, type RunOptions } from "../../core/run/run.ts";
import { openStdin, toInputStream } from "../../core/run/stdin.ts";
import { printable, prose } from "../../core/text/escape.ts";
import type { InputStream } from "../../platform/host.ts";
import { exitWithin } from "../../platform/process.ts";
import { evaluate } from "./evaluate.ts";
import type { Session } from "./state.ts";
import { takeOverProcess } from "./take-over.ts";

/** What {@link repl} takes. The environment, folder and streams default to the process's own. */
export interface ReplOptions extends Omit<RunOptions, "signal"> {
  /** Printed once at the start, on a terminal. The default names the program and the way out; `""` prints none. */
  readonly banner?: string | undefined;
  /** Keeps the history in this file, which only its owner can read. Without it, history lasts for one session. */
  readonly historyFile?: string | undefined;
}

/** The stdin of every line that a REPL runs. It lets a REPL detect that it was started inside another. */
const lineInputs = new WeakSet<InputStream>();

export async function runSession(root: RootCommand, options: ReplOptions): Promise<number> {
  const host = hostOf(options);
  if (lineInputs.has(host.stdin))
    throw new CliError("the REPL is already running", { hint: "type 'exit' to leave it" });
  const session: Session = {
    root,
    level: checked(rootLevel(root)),
    prog: options.prog ?? root.name,
    host,
    interactive: host.ownsStdin && host.stdin.isTTY,
    current: undefined,
    secrets: new Set(),
    hasAbandonedHandler: false,
    exitCode: 0,
  };
  lastingSecrets.add(session.secrets);
  const restore = host.ownsStdin ? takeOverProcess(session) : undefined;
  try {
    await (session.interactive ? runInteractive(session, options) : runScript(session));
  } finally {
    restore?.();
    // Work that a line left running can fail after the session, so in a real process its secrets stay masked.
    if (!host.ownsStdin) lastingSecrets.delete(session.secrets);
    if (host.ownsStdin) releaseStdin();
    if (host.ownsStdin && session.hasAbandonedHandler) exitWithin(GRACE_MS);
  }
  return session.interactive ? 0 : session.exitCode;
}

async function runScript(session: Session): Promise<void> {
  for await (const text of session.host.stdin.lines()) {
    // A command that read the real stdin would swallow the lines after it.
    const stdin = toInputStream("", session.host.stderr);
    lineInputs.add(stdin);
    const { exitCode, leave } = await evaluate(session, text, stdin);
    session.exitCode = exitCode || session.exitCode;
    if (leave) break;
  }
}

async function runInteractive(session: Session, options: ReplOptions): Promise<void> {
  const { prog, level } = session;
  const [{ Editor }, { History }] = await Promise.all([import("./editor.ts"), import("./history.ts")]);
  const history = new History(options.historyFile, session);
  const editor = new Editor(session, history);
  const title = `${prog} ${level.version?.number ?? ""}`.trim();
  const banner = options.banner ?? `${title}\nType 'help' for help, and 'exit' or Ctrl-D to leave.`;
  if (banner) editor.output.write(`${prose(banner, true)}\n`);

  for (;;) {
    const text = await editor.readLine(`${printable(prog)}> `);
    if (text === undefined) return;
    await history.add(text);
    // Each line gets its own stdin, so that Ctrl-D ends the command's input and not the session.
    const { stdin, release } = openStdin(true, session.host.stderr);
    lineInputs.add(stdin);
    const { leave } = await evaluate(session, text, stdin);
    release(true);
    if (leave) return;
  }
}
