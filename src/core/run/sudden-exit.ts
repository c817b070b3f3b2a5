import { failUnlessSet } from "../../platform/process.ts";
import { CliError, QuietExit } from "../command/errors.ts";
import { cleanUpNow } from "./lifetime.ts";
import type { Run } from "./state.ts";

/**
 * Ends a run that `process.exit` cuts short, and keeps that from hiding a failure.
 * Nothing more can be loaded by now, so the message is a bare one, and is left out where it might hold a secret.
 */
export function endAtExit(run: Run): void {
  const { lifetime, values, host } = run;
  if (lifetime.phase === "ended") return;
  cleanUpNow(lifetime);
  const [first] = lifetime.failures ?? [];
  if (!lifetime.failures) return;
  failUnlessSet(first instanceof CliError ? first.exitCode : 1);

  let hasSecrets = false;
  for (const { input } of values?.values() ?? []) hasSecrets ||= input.spec.secret === true;
  for (const error of lifetime.failures.slice(run.failuresTold)) {
    const text = hasSecrets || !(error instanceof Error) ? "the command failed, and then exited" : error.message;
    try {
      // The control characters. Node would load Unicode tables for `\p{Cc}` as it parses this file, at every start.
      const line = text.replace(/[^ -~\xa0-\uffff]/g, " ");
      if (line && !(error instanceof QuietExit)) host.stderr.write(`error: ${line}\n`);
    } catch {
      // With stderr closed or full, the exit code is all that can still tell.
    }
  }
}
