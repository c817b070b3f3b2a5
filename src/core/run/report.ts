import { define } from "../command/definition.ts";
import { CliError, QuietExit, UsageError } from "../command/errors.ts";
import { failureJson, failureText, warningText } from "../errors/failure.ts";
import { lastingSecrets, secretsOf } from "../errors/secret-values.ts";
import { unresolvedSecrets } from "../errors/secrets.ts";
import { isDebugging, messageOf } from "../errors/thrown.ts";
import { toUsageError, wordWarning } from "../errors/wording.ts";
import { printHelp } from "../help/help.ts";
import { Refusal } from "../parse/problem.ts";
import { screenFor } from "../text/screen.ts";
import { isStop } from "./lifetime.ts";
import { maskWarnings } from "./mask-warnings.ts";
import type { Run } from "./state.ts";

/** The warnings gathered so far, in words. Each is given once. */
function takeWarnings(run: Run): string[] {
  const { warnings, line, prog } = run;
  maskWarnings(run);
  return warnings.splice(0).flatMap((warning) => (line && wordWarning(warning, line, prog)) || []);
}

export function printWarnings(run: Run): void {
  const { stderr, env } = run.host;
  for (const message of takeWarnings(run)) stderr.write(warningText(message, screenFor(stderr, env)));
}

/** Whether an error only sets the exit code. */
export function isSilent(error: unknown, { json }: Pick<Run, "json">): boolean {
  return error instanceof QuietExit || (error instanceof CliError && !error.message && !error.hint && !json);
}

/** The run's failures, those of its cleanup included, without duplicates or any that were already printed. */
function unreportedFailures(run: Run, thrown: unknown, worded: unknown): unknown[] {
  const { failures = [] } = run.lifetime;
  if (failures[0] !== thrown || !failures.length) return [worded];
  const { failuresTold = 0 } = run;
  run.failuresTold = failures.length;
  const all = [worded, ...failures.slice(1)];
  const messages = all.map((one) => (all.length > 1 ? messageOf(one) : ""));
  return all.filter((_, index) => index >= failuresTold && messages.indexOf(messages[index] as string) === index);
}

/** Prints a failure to stderr. Gives its exit code, and the error as an author sees it. */
export async function reportFailure(run: Run, thrown: unknown): Promise<{ error: unknown; exitCode: number }> {
  const { host, line, prog } = run;
  const secrets = [...secretsOf(run.values), ...(line ? unresolvedSecrets(line, host.env) : [])];
  for (const earlier of lastingSecrets) for (const secret of earlier) secrets.push(secret);
  // A hint may load a lazy command, and that may fail.
  const error: unknown =
    thrown instanceof Refusal && line
      ? await toUsageError(thrown.problem, line, prog, secrets).catch((broken) => broken)
      : thrown;
  if (isStop(run.lifetime, error)) return { error, exitCode: 130 };
  const ownCode = error instanceof CliError ? error.exitCode : 1;
  const exitCode = error instanceof UsageError ? (define(run.root).usageExitCode ?? error.exitCode) : ownCode;

  const debug = isDebugging(host.env);
  // `toUsageError` has already masked the values that it quotes. Masking again could garble the rest.
  const isWorded = thrown !== error && error instanceof UsageError;
  const [first, ...others] = unreportedFailures(run, thrown, error)
    .filter((one) => !isSilent(one, run))
    .map((one) => ({
      error: one,
      exitCode,
      prog,
      // A usage line would mean nothing to a caller that gives data.
      level: line?.isCall ? undefined : line?.level,
      debug,
      env: host.env,
      secrets: isWorded && one === error ? [] : secrets,
    }));
  try {
    if (first && run.json) host.stderr.write(failureJson(first, others, takeWarnings(run)));
    else if (line && thrown instanceof Refusal && thrown.problem.kind === "empty-line") {
      await printHelp(line.level, prog, false, host.stderr, host.env);
    } else if (first) {
      // An unknown config key often explains a missing value.
      printWarnings(run);
      for (const failure of [first, ...others])
        host.stderr.write(failureText(failure, screenFor(host.stderr, host.env)));
    }
  } catch (unwritable) {
    // With stderr closed or full, the exit code is all that can still tell.
    if (!(unwritable instanceof CliError)) throw unwritable;
  }
  return { error, exitCode };
}
