import type { Env } from "../../platform/host.ts";
import { CliError, DefinitionError, UsageError } from "../command/errors.ts";
import { HELP } from "../command/flags.ts";
import { fullName, type Level } from "../command/level.ts";
import { usageBlock } from "../help/help.ts";
import { usageLines } from "../help/terms.ts";
import { printable, prose, shorten } from "../text/escape.ts";
import { redact } from "../text/mask.ts";
import type { Screen } from "../text/screen.ts";
import { together, wrap } from "../text/wrap.ts";
import {
  causesOf,
  childStderrOf,
  lastLines,
  looksLikeBug,
  messageOf,
  networkHintFor,
  placeOf,
  traceOf,
} from "./thrown.ts";

/** An error that ended a run, with what is needed to show it. */
export interface Failure {
  readonly error: unknown;
  readonly exitCode: number;
  readonly prog: string;
  /** The command that the line reached. */
  readonly level: Level | undefined;
  readonly debug: boolean;
  readonly env: Env;
  readonly secrets: readonly string[];
}

/** The most of an unexpected error's message that is shown without `CHEER_DEBUG`. */
const LONGEST_MESSAGE = 1000;

function isExpected(error: unknown): error is CliError | UsageError {
  return error instanceof CliError || error instanceof UsageError;
}

/** What an unexpected error carries besides its message, with secrets masked. */
function detailsOf({ error, secrets }: Failure): { causes: string[]; stderr: string | undefined } {
  if (isExpected(error) || error instanceof DefinitionError) return { causes: [], stderr: undefined };
  const stderr = childStderrOf(error);
  return {
    causes: causesOf(error).map((cause) => redact(cause, secrets)),
    stderr: stderr && lastLines(redact(stderr, secrets)).join("\n"),
  };
}

function oneLine(text: string): string {
  const lines = prose(shorten(text, LONGEST_MESSAGE)).trim().split("\n");
  return printable(lines.map((line) => line.trim()).join(" "));
}

function unexpectedText(failure: Failure, screen: Screen): string {
  const { error, secrets, debug } = failure;
  const { causes, stderr } = detailsOf(failure);
  const lines = [`${screen.error("error:")} ${oneLine(redact(messageOf(error), secrets))}`];
  for (const cause of causes) lines.push(`${screen.heading("cause:")} ${oneLine(cause)}`);
  for (const line of stderr?.split("\n") ?? []) lines.push(`       ${prose(shorten(line, LONGEST_MESSAGE))}`);
  const hint = networkHintFor(error, failure.env);
  if (hint) lines.push(` ${screen.heading("hint:")} ${hint}`);
  else if (looksLikeBug(error) && !debug) {
    const place = placeOf(error);
    if (place) lines.push(`   ${screen.heading("at:")} ${printable(place)}`);
    lines.push(` ${screen.heading("hint:")} to see the stack, run it again with CHEER_DEBUG=1`);
  }
  return lines.join("\n");
}

export function failureText(failure: Failure, screen: Screen): string {
  const { error, prog, level, debug, secrets } = failure;
  const clean = (text: string): string => prose(redact(String(text), secrets));
  const lead = `${screen.error("error:")} `;
  const blocks: string[] = [];

  if (isExpected(error)) {
    // An author's message may hold a command to paste, which only the terminal's own wrapping leaves whole.
    const width = error instanceof UsageError ? screen.width : Infinity;
    const message = wrap(lead, clean(error.message), width);
    const hint = error.hint && wrap(` ${screen.heading("hint:")} `, clean(error.hint), width);
    blocks.push(hint ? `${message}\n${hint}` : message);
  } else if (error instanceof DefinitionError) {
    blocks.push(`${lead}a mistake in the program, not in what you typed:\n  ${error.mistakes.map(clean).join("\n  ")}`);
  } else blocks.push(unexpectedText(failure, screen));

  if (error instanceof UsageError && level) {
    blocks.push(usageBlock(usageLines(level, prog), screen));
    const flag = ["--help", "-h"].find((spelling) => level.flags.get(spelling) === HELP);
    const call = printable(`${fullName(level, prog)} ${flag}`.trimStart());
    if (flag)
      blocks.push(wrap("", `For more information, try '${screen.literal(together(call, screen))}'.`, screen.width));
  } else if (debug) blocks.push(clean(traceOf(error)));
  return `${blocks.join("\n\n")}\n`;
}

/** `others` are the run's later failures, such as those of its cleanup. */
export function failureJson(failure: Failure, others: readonly Failure[], warnings: readonly string[]): string {
  const { error, exitCode, debug, secrets } = failure;
  const hint = isExpected(error) ? error.hint : networkHintFor(error, failure.env);
  const { causes, stderr } = detailsOf(failure);
  const unlessEmpty = (list: readonly string[]): readonly string[] | undefined => (list.length ? list : undefined);
  return `${JSON.stringify({
    kind: error instanceof UsageError ? error.kind : error instanceof DefinitionError ? "definition" : "error",
    message: redact(messageOf(error), secrets),
    exitCode,
    hint: hint && redact(hint, secrets),
    causes: unlessEmpty(causes),
    stderr,
    otherErrors: unlessEmpty(others.map((other) => redact(messageOf(other.error), other.secrets))),
    warnings: unlessEmpty(warnings),
    stack: debug && !(error instanceof UsageError) ? redact(traceOf(error), secrets) : undefined,
  })}\n`;
}

export function warningText(message: string, screen: Screen): string {
  return `${wrap(`${screen.warning("warning:")} `, prose(message), screen.width)}\n`;
}
