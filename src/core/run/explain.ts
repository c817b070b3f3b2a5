// What `CHEER_EXPLAIN=1` prints. Other runs never load it.
import { attempt } from "../../platform/attempt.ts";
import type { Args } from "../command/definition.ts";
import { CONFIG } from "../command/flags.ts";
import { type Input, label } from "../command/input.ts";
import { fullName } from "../command/level.ts";
import { type Attempt, chosenFile, findFiles } from "../config/find.ts";
import { lineOfKey } from "../config/key-lines.ts";
import { placesOf } from "../config/locate.ts";
import { partsOf } from "../config/merge.ts";
import { shown } from "../config/refuse.ts";
import type { Setting } from "../config/tables.ts";
import { lastingSecrets, secretsOf } from "../errors/secret-values.ts";
import type { Line } from "../parse/line.ts";
import type { Origin } from "../parse/problem.ts";
import { typedRawValues } from "../parse/resolve.ts";
import { DEFAULT, fromEnv } from "../parse/sources.ts";
import { type RawValue, toRawValue, toValue, type Value } from "../parse/value.ts";
import { printable, shorten } from "../text/escape.ts";
import { MASK, redactor } from "../text/mask.ts";
import type { Run } from "./state.ts";

/** The most of one value that is shown. */
const LONGEST_VALUE = 500;

/** Resolves a line's args, and tells on stderr how. If that fails, it still tells which files were looked for. */
export async function explaining(run: Run, line: Line, resolve: () => Promise<Args>): Promise<Args> {
  const { env, stderr, onProgress } = run.host;
  // Only the host of an MCP call takes progress, and a run inside that call inherits it.
  if (env["CHEER_EXPLAIN"] === "0" || onProgress) return resolve();
  const lines: string[] = [];
  try {
    const args = await resolve();
    lines.push(`explain: the values of '${fullName(line.level, run.prog)}'`, ...(await valueLines(run, line)));
    return args;
  } finally {
    if (line.level.flags.get(CONFIG.name) === CONFIG)
      lines.push("explain: config files", ...(await fileLines(run, line)));
    if (lines.length) stderr.write(`${lines.map((text) => printable(text)).join("\n")}\n`);
  }
}

async function fileLines({ host }: Run, { level, uses }: Line): Promise<string[]> {
  const chosen = uses.get(CONFIG.name)?.at(-1)?.values[0] as string | undefined;
  if (chosen !== undefined) return [`  named by --config: ${chosen && shown(chosenFile(chosen, host).path)}`];
  const attempts: Attempt[] = [];
  // The run has made the same search, or ruled it out, and reports its errors and warnings.
  await findFiles(placesOf(level.root), host, [], attempts).catch(() => {});
  return attempts.map(({ names, found }) => (found ? `  found: ${shown(found)}` : `  none:  ${shown(names)}`));
}

/** What each source gives an input, strongest first. */
function offersOf({ host, config }: Run, input: Input, typed: RawValue | undefined): RawValue[] {
  const settings = config?.get(input.name)?.settings ?? [];
  return [typed, fromEnv(input, host), ...settings.toReversed()].filter((raw) => raw !== undefined);
}

/** A value before `parse`, whose result could be anything. One that lost was never checked, and may not convert. */
function plainValue(input: Input, raw: RawValue): unknown {
  const items = raw.groups.flat();
  return attempt(() => toValue(input, raw).value) ?? (input.depth ? items : items[0]);
}

async function valueLines(run: Run, line: Line): Promise<string[]> {
  const typed = typedRawValues(line);
  const values = [...(run.values?.values() ?? [])];
  const offers = new Map(values.map(({ input }) => [input, offersOf(run, input, typed.get(input.name))]));
  // A secret may turn up inside another value, as in an address.
  const secrets = [...secretsOf(run.values), ...[...lastingSecrets].flatMap((earlier) => [...earlier])];
  for (const [input, raws] of offers) {
    for (const raw of input.spec.secret ? raws : []) {
      const beaten = { input, raw, value: plainValue(input, raw), origin: raw.origin, given: true };
      secrets.push(...secretsOf(new Map([[input.name, beaten]])));
    }
  }
  const mask = redactor(secrets);
  const lines: string[] = [];
  for (const value of values) lines.push(...(await linesOf(run, value, offers.get(value.input) ?? [], mask)));
  return lines;
}

async function linesOf(
  run: Run,
  { input, origin, raw, value }: Value,
  offers: readonly RawValue[],
  mask: (text: string) => string,
): Promise<string[]> {
  const { name, spec } = input;
  if (spec.hide && !offers.length && !origin?.impliedBy) return [];
  const show = (plain: unknown): string => (spec.secret ? MASK : shorten(mask(JSON.stringify(plain)), LONGEST_VALUE));
  const tell = async (one: RawValue): Promise<string> =>
    `${show(plainValue(input, one))} from ${await sourceOf(run, input, one.origin)}`;

  const isGiven = raw !== undefined && raw.origin.source !== "default";
  const weaker = isGiven && spec.merge ? partsOf(input, raw, run.host, run.config?.get(name)).slice(0, -1) : [];
  const isUsed = (one: RawValue): boolean => [raw, ...weaker].some((used) => isSame(one.origin, used?.origin));
  const lines: string[] = [];
  if (!raw) lines.push(value === undefined ? `  ${name} is not set` : `  ${name} = ${show(value)}, as nothing sets it`);
  else if (!weaker.length) lines.push(`  ${name} = ${await tell(raw)}`);
  else {
    lines.push(`  ${name} = ${show(plainValue(input, raw))}, merged`);
    for (const part of offers.filter(isUsed).reverse()) lines.push(`    adds ${await tell(part)}`);
    if (!offers.some((one) => isSame(one.origin, origin)))
      lines.push(`    adds the rest from ${await sourceOf(run, input, raw.origin)}`);
  }
  for (const lost of offers.filter((one) => !isUsed(one))) {
    lines.push(isGiven ? `    beats ${await tell(lost)}` : `    a conflict rules out ${await tell(lost)}`);
  }
  if (isGiven && typeof spec.default === "function") lines.push("    beats the default");
  else if (isGiven && spec.default !== undefined)
    lines.push(`    beats ${await tell(toRawValue(input, DEFAULT, spec.default))}`);
  return lines;
}

function isSame(one: Origin, other: Origin | undefined): boolean {
  return one.source === other?.source && one.place === other.place && !other.impliedBy;
}

async function sourceOf(run: Run, input: Input, { source, place, impliedBy }: Origin): Promise<string> {
  if (impliedBy) return `${await sourceOf(run, impliedBy, { source, ...(place && { place }) })}, which implies it`;
  if (source === "argv") return `the ${input.kind === "argument" ? "argument" : "flag"} ${label(input)}`;
  if (source === "env") return `the variable ${place}`;
  if (source !== "config") return source === "prompt" ? "a prompt" : "the default";
  const settings = run.config?.get(input.name)?.settings ?? [];
  const { file, keys } = settings.find(({ origin }) => origin.place === place) as Setting;
  return `${shown(file.path)}:${await lineOfKey(file, keys)}`;
}
