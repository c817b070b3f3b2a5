// Anything can be thrown, so nothing here trusts a value's shape.

import { IS_DENO } from "#platform/process";
import { inspect } from "#platform/text";
import type { Env } from "../../platform/host.ts";

/** The most errors behind one failure, and the most lines of a program's stderr, that a message shows. */
const MAX_CAUSES = 5;
const MAX_STDERR_LINES = 10;

/** The kinds of error that the language raises at a mistake in the code. */
const SIGNS_OF_A_BUG = ["TypeError", "RangeError", "ReferenceError", "SyntaxError", "InternalError"];

/** A certificate from an authority that is not trusted: OpenSSL's codes, then Deno's words. */
export const UNKNOWN_AUTHORITY = /UNABLE_TO_(VERIFY_LEAF|GET_ISSUER)|SELF_SIGNED_CERT|UnknownIssuer|CaUsedAsEndEntity/;
const NETWORK_FAILURE =
  /^(E(CONN\w+|NOTFOUND|AI_AGAIN|TIMEDOUT|\w+UNREACH)|Connection[A-Z]\w+|\w*(CERT|UNABLE_TO)\w*) |^undefined (fetch failed$|error sending request)/m;

type Fields = Partial<
  Record<
    "name" | "message" | "code" | "stack" | "cause" | "errors" | "error" | "suppressed" | "stderr" | "stdout",
    unknown
  >
>;

/** The properties of a thrown value, or none if even reading them throws. */
function fieldsOf(value: unknown): Fields {
  try {
    const { name, message, code, stack, cause, errors, error, suppressed, stderr, stdout }: Fields = Object(value);
    return { name, message, code, stack, cause, errors, error, suppressed, stderr, stdout };
  } catch {
    return {};
  }
}

export function messageOf(error: unknown): string {
  if (typeof error === "string") return error || "an empty string was thrown";
  const { message, code, name } = fieldsOf(error);
  if (typeof message === "string") return message || String(code ?? name);
  try {
    return inspect(error);
  } catch {
    return "something that cannot be shown was thrown";
  }
}

/** An error and all that it wraps: its `cause`, an `AggregateError`'s list, both halves of a `SuppressedError`. */
function unwrap(error: unknown): unknown[] {
  const found = new Set([error]);
  for (const link of found) {
    const { name, errors, suppressed, error: closing, cause } = fieldsOf(link);
    const halves = name === "SuppressedError" ? [suppressed, closing] : [];
    for (const inner of [...halves, ...(Array.isArray(errors) ? errors : []), cause]) {
      if (inner !== undefined && inner !== null && found.size < 1000) found.add(inner);
    }
  }
  return [...found];
}

/** The messages of the errors behind one, less those that say nothing new. */
export function causesOf(error: unknown): string[] {
  const messages = [messageOf(error)];
  const behind = unwrap(error).slice(1);
  for (const [index, link] of behind.entries()) {
    if (messages.length > MAX_CAUSES) return [...messages.slice(1), `and ${behind.length - index} more`];
    const message = messageOf(link);
    if (!messages.some((earlier) => earlier === message || earlier.endsWith(`: ${message}`))) messages.push(message);
  }
  return messages.slice(1);
}

function outputText(output: unknown): string {
  if (output instanceof Uint8Array) return new TextDecoder().decode(output).trim();
  return typeof output === "string" ? output.trim() : "";
}

/** What a failed child process wrote to stderr, as `Bun.$` and `execFile` attach it, unless a message holds it. */
export function childStderrOf(error: unknown): string | undefined {
  for (const link of unwrap(error)) {
    const { stderr, stdout } = fieldsOf(link);
    // Compilers and test runners say what failed on stdout.
    const text = outputText(stderr) || outputText(stdout);
    if (text && !messageOf(link).includes(text)) return text;
  }
  return undefined;
}

/** The end of a program's output, which is where it says what went wrong. */
export function lastLines(text: string): string[] {
  const lines = text.split(/\r?\n/);
  return lines.length > MAX_STDERR_LINES ? ["...", ...lines.slice(-MAX_STDERR_LINES)] : lines;
}

export function looksLikeBug(error: unknown): boolean {
  // `fetch` throws a TypeError when the network fails it.
  return SIGNS_OF_A_BUG.includes(fieldsOf(error).name as string) && !NETWORK_FAILURE.test(wordsOf(error));
}

/** The codes and messages of an error and all that it wraps. */
function wordsOf(error: unknown): string {
  return unwrap(error)
    .map((link) => `${String(fieldsOf(link).code)} ${messageOf(link)}`)
    .join("\n");
}

/** What the user can do about a request that a company's network has stopped. */
export function networkHintFor(error: unknown, env: Env): string | undefined {
  const words = wordsOf(error);
  if (UNKNOWN_AUTHORITY.test(words)) return authorityHint();
  const proxy = ["https_proxy", "HTTPS_PROXY", "http_proxy", "HTTP_PROXY"].find((name) => env[name]);
  return proxy && NETWORK_FAILURE.test(words) ? `check the network, and the proxy that ${proxy} names` : undefined;
}

export function authorityHint(): string {
  const variable = IS_DENO ? "DENO_CERT" : "NODE_EXTRA_CA_CERTS";
  return `if your network has an authority of its own, set ${variable} to the PEM file of that one's certificate`;
}

/** `file:line:column` of the innermost call in the author's own TypeScript, if the stack has one. */
export function placeOf(error: unknown): string | undefined {
  const { stack } = fieldsOf(error);
  const frames = typeof stack === "string" ? stack.matchAll(/^\s+at (?:.*\()?(.*\.[cm]?tsx?:\d+:\d+)\)?$/gm) : [];
  return [...frames].map(([, place]) => place as string).find((place) => !/node_modules|^ext:|^internal/.test(place));
}

/** The stack of an error and of each error behind it. */
export function traceOf(error: unknown): string {
  const stackOf = (link: unknown): string => {
    const stack = link instanceof Error ? link.stack : undefined;
    return stack?.includes(messageOf(link)) ? stack : [messageOf(link), stack].join("\n").trimEnd();
  };
  return unwrap(error).map(stackOf).join("\nCaused by: ");
}

/** Whether `CHEER_DEBUG` asks for stacks. */
export function isDebugging(env: Env): boolean {
  return !["", "0", undefined].includes(env["CHEER_DEBUG"]);
}
