import { QuietExit, UsageError } from "../../core/command/errors.ts";
import { secretsOf } from "../../core/errors/secret-values.ts";
import { execute } from "../../core/run/execute.ts";
import { CLOSED_PIPE } from "../../core/run/host.ts";
import { isStop } from "../../core/run/lifetime.ts";
import { reportFailure } from "../../core/run/report.ts";
import { type SignalWatch, watchSignals } from "../../core/run/signals.ts";
import { createRun } from "../../core/run/state.ts";
import { splitWords } from "../../core/text/words.ts";
import type { InputStream } from "../../platform/host.ts";
import { claimExitCode, nextTurn } from "../../platform/process.ts";
import { dieBy } from "../../platform/signals.ts";
import { helpWords, isBuiltIn, printCommands, withoutProg } from "./built-ins.ts";
import type { Session } from "./state.ts";
import { reportLateFailure } from "./take-over.ts";

/** How a line ended. */
interface Outcome {
  readonly exitCode: number;
  /** Whether the session is over. */
  readonly leave?: boolean;
}

const UNCLOSED = {
  "'": "the line has an unclosed ' quote",
  '"': 'the line has an unclosed " quote',
  "\\": "the line ends in a backslash",
};

/** Runs one line, and prints its output or its failure. */
export async function evaluate(session: Session, text: string, stdin: InputStream): Promise<Outcome> {
  if (/^\s*(#|$)/.test(text)) return { exitCode: 0 };
  try {
    const { words, unclosed } = splitWords(text);
    if (unclosed)
      throw new UsageError(UNCLOSED[unclosed], { hint: `to type the character itself, write \\${unclosed}` });

    const argv = withoutProg(words, session);
    const [first = "", ...rest] = argv;
    if (!(await isBuiltIn(session.level, first))) return await runWords(session, argv, stdin);
    const isHelp = first === "help" || first === "?";
    if (isHelp && !(await isBuiltIn(session.level, rest[0] ?? ""))) {
      return await runWords(session, helpWords(session.level, rest), stdin);
    }
    if (!isHelp && rest.length) throw new UsageError(`'${first}' takes no arguments`, { kind: "unexpected-argument" });
    if (first === "exit" || first === "quit") return { exitCode: 0, leave: true };
    await printCommands(session);
    return { exitCode: 0 };
  } catch (error) {
    return reportFailure(createRun(session.root, [], session.host, session.prog), error);
  }
}

async function runWords(session: Session, argv: readonly string[], stdin: InputStream): Promise<Outcome> {
  const { host, interactive } = session;
  const run = createRun(session.root, argv, { ...host, stdin, ownsStdin: interactive }, session.prog);
  let signals: SignalWatch | undefined;
  const listen = (): void => {
    signals = watchSignals(run);
  };
  // On a terminal, Ctrl-C must always stop just the line. With piped input it stops the process, as for any program.
  if (interactive) listen();
  else if (host.ownsStdin) run.lifetime.onNeeded = listen;

  const takeExitCode = claimExitCode();
  run.lifetime.onLateFailure = (error): void => {
    if (!isStop(run.lifetime, error)) reportLateFailure(session, error);
  };
  session.current = run;
  const { failure } = await execute(run);
  for (const secret of secretsOf(run.values)) session.secrets.add(secret);
  session.current = undefined;
  session.hasAbandonedHandler ||= run.lifetime.abandoned === true;
  const setByHandler = takeExitCode();

  const signal = await signals?.close();
  // An unhandled rejection is reported at the next turn of the event loop. Wait for that, or it would fail the next
  // line.
  if (host.ownsStdin) await nextTurn();
  if (signal === "SIGINT" && interactive) host.stderr.write("\n");
  else if (signal) dieBy(signal);
  const leave = failure?.error instanceof QuietExit && failure.exitCode === CLOSED_PIPE;
  return { exitCode: failure?.exitCode ?? setByHandler, leave };
}
