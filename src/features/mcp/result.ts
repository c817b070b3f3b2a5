// The answer to a call.
import type { Ending } from "../../core/run/execute.ts";
import { isSilent } from "../../core/run/report.ts";
import { MASK, redactor } from "../../core/text/mask.ts";
import type { Output } from "./output.ts";

export type ToolResult = {
  readonly content: { readonly type: "text"; readonly text: string }[];
  readonly structuredContent?: { readonly result: unknown; readonly stdout?: string; readonly stderr?: string };
  readonly isError?: true;
};

/** The most of stderr that a result keeps when it has passed the size limit. */
const MAX_KEPT_STDERR = 16 * 1024;

/** If a list of bytes spells a secret, the same bytes with it masked. Otherwise `undefined`. */
function maskedBytes(items: readonly unknown[], mask: (text: string) => string): number[] | undefined {
  if (!items.every((item) => typeof item === "number" && item === (item & 255))) return undefined;
  const text = Buffer.from(items as number[]).toString();
  const masked = mask(text);
  return masked === text ? undefined : [...Buffer.from(masked)];
}

/** Masks each value by itself, so that the data keeps its shape. */
function maskedData(json: string, secrets: readonly string[]): unknown {
  if (!secrets.length) return JSON.parse(json);
  const mask = redactor(secrets);
  // Mask a key only if it holds a whole secret. A key such as `token` may just share a word with one.
  const isSecretKey = (key: string): boolean =>
    secrets.some((secret) => key === secret || (secret.length >= 4 && key.includes(secret)));
  return JSON.parse(json, (name, value: unknown) => {
    if (typeof value === "string") return mask(value);
    if (typeof value === "number") return secrets.includes(`${value}`) ? MASK : value;
    if (typeof value !== "object" || value === null) return value;
    // In JSON a Buffer is a list under `data`, and a Uint8Array an object with indexes for keys.
    if (Array.isArray(value)) return ((name === "data" || value.length >= 4) && maskedBytes(value, mask)) || value;
    const bytes = "0" in value && maskedBytes(Object.values(value), mask);
    if (bytes) return { ...bytes };
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [isSecretKey(key) ? mask(key) : key, item]));
  });
}

function blocks(texts: readonly string[], secrets: readonly string[]): ToolResult["content"] {
  // Some model APIs reject a text block that is empty.
  return texts.filter((text) => text).map((text) => ({ type: "text", text: redactor(secrets)(text) }));
}

function errorText({ message, hint }: { message: string; hint?: string | undefined }): string {
  return `error: ${message}\n${hint ? ` hint: ${hint}\n` : ""}`;
}

/**
 * The result of a call. `stopped` is why the server ended it, if it did. A failure's message is already in `output`.
 */
export function resultOf(
  output: Output,
  { failure }: Ending,
  stopped: { message: string; hint?: string | undefined } | undefined,
  secrets: readonly string[],
): ToolResult {
  const { stdout, stderr, json, overflow } = output;
  if (overflow) {
    const warnings = stderr.length > MAX_KEPT_STDERR ? "" : stderr.replace(errorText(overflow), "");
    return { content: blocks([errorText(overflow), warnings], secrets), isError: true };
  }
  if (stopped) return { content: blocks([stderr + errorText(stopped), stdout], secrets), isError: true };
  if (failure?.exitCode) {
    const { error, exitCode } = failure;
    const note = isSilent(error, {}) ? errorText({ message: `the command ended with exit code ${exitCode}` }) : "";
    return { content: blocks([stderr + note, stdout], secrets), isError: true };
  }
  const content = blocks([stdout, stderr], secrets);
  if (json === undefined) return { content };
  // Some clients show the model only the data. Where there is none, the rendered text is all that the command says.
  const printed = json === "null" ? stdout : output.printed;
  const mask = redactor(secrets);
  const texts = { ...(printed && { stdout: mask(printed) }), ...(stderr && { stderr: mask(stderr) }) };
  return { content, structuredContent: { result: maskedData(json, secrets), ...texts } };
}
