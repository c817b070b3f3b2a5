import { lastingSecrets, secretsOf } from "../errors/secret-values.ts";
import { maskedWarning, unresolvedSecrets } from "../errors/secrets.ts";
import type { Run } from "./state.ts";

/** Masks secrets in the warnings that a run has not printed yet. */
export function maskWarnings({ warnings, line, values, host }: Run): void {
  if (!line) return;
  const secrets = [...secretsOf(values), ...unresolvedSecrets(line, host.env)];
  for (const earlier of lastingSecrets) for (const secret of earlier) secrets.push(secret);
  for (const [index, warning] of warnings.entries()) warnings[index] = maskedWarning(warning, line, secrets);
}
