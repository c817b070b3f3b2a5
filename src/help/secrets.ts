import type { Values } from "../parse/rules.ts";

/** Each form that a secret value has had in a run. */
export function secretsOf(values: Values | undefined): string[] {
  return [...(values?.values() ?? [])]
    .filter(({ input }) => input.spec.secret)
    .flatMap(({ supply, value }) => [supply?.groups, value].flat(3))
    .filter((item) => typeof item === "string" || typeof item === "number")
    .map(String);
}

/** Masks secrets in text that the framework did not write, such as an author's message. */
export function redact(text: string, secrets: readonly string[]): string {
  let masked = text;
  for (const secret of secrets.toSorted((a, b) => b.length - a.length)) {
    // A very short one is masked only as a whole word, or the rest of the message would be lost.
    const pattern = secret.length < 4 ? new RegExp(`(?<!\\w)${RegExp.escape(secret)}(?!\\w)`, "g") : secret;
    if (secret.trim()) masked = masked.replaceAll(pattern, "***");
  }
  return masked;
}
