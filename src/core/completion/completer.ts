import type { Args } from "../command/definition.ts";
import { CONFIG } from "../command/flags.ts";
import type { Input } from "../command/input.ts";
import type { Completer, Surroundings } from "../command/spec.ts";
import { loadConfig } from "../config/load.ts";
import { joined, partsOf } from "../config/merge.ts";
import type { Configured } from "../config/tables.ts";
import { groupWords, shareWords } from "../parse/arguments.ts";
import type { Line } from "../parse/line.ts";
import { ARGV } from "../parse/options.ts";
import { authorSurroundings, setArg } from "../parse/resolve.ts";
import { DEFAULT, fromEnv, fromUses } from "../parse/sources.ts";
import { type RawValue, toRawValue, toValue } from "../parse/value.ts";
import type { Completion } from "./offer.ts";
import type { Tab } from "./request.ts";

/** What an author's completer offers. One that throws offers nothing. */
export async function askCompleter(input: Input, prefix: string, line: Line, tab: Tab): Promise<Completion[]> {
  const { env, cwd } = tab.surroundings;
  const completer = input.spec.complete as Completer;
  const args = await argsSoFar(line, input, { env, cwd });
  await tab.beforeCompleter?.();
  try {
    const found: Completion[] = [];
    for (const candidate of await completer(prefix, args, authorSurroundings(tab.surroundings))) {
      const { value, description } = typeof candidate === "object" ? candidate : { value: candidate, description: "" };
      const text = String(value ?? "");
      if (text) found.push({ value: text, description: String(description ?? "") });
    }
    return found;
  } catch (error) {
    if (tab.stderr) {
      const report = (await import("./debug.ts")).completerFailure(error, input, line, args, env);
      if (report) tab.stderr.write(report);
    }
    return [];
  }
}

/** The values known without running any of the author's functions. One that does not convert is left out. */
async function argsSoFar(line: Line, current: Input, surroundings: Surroundings): Promise<Args> {
  const { level } = line;
  const config = await readConfig(line, surroundings);
  const args: Args = {};
  for (const input of level.inputs) {
    try {
      const configured = config?.get(input.name);
      const given = typed(input, line, current) ?? fromEnv(input, surroundings) ?? configured;
      const merged = given && input.spec.merge && joined(input, partsOf(input, given, surroundings, configured));
      const raw = merged || (given ?? plainDefault(input));
      if (!raw) continue;
      // The list under the cursor may not have reached its `numArgs` yet, so that check is skipped.
      const { numArgs, ...spec } = input.spec;
      setArg(args, input.name, toValue({ ...input, spec }, raw).value);
    } catch {
      // A half-typed line is expected to have mistakes.
    }
  }
  return args;
}

function typed(input: Input, line: Line, current: Input): RawValue | undefined {
  const { level, uses, words } = line;
  if (input.kind === "argument") {
    // Count the word under the cursor, or the word before it would be given to the last argument.
    const shares = shareWords(line, current.kind === "argument" ? [...words, ""] : words);
    const index = level.arguments.indexOf(input);
    const start = shares.slice(0, index).flat().length;
    const share = words.slice(start, start + (shares[index] as string[]).length);
    return share.length ? { origin: ARGV, groups: groupWords(input, share) } : undefined;
  }
  const own = (uses.get(input.name) ?? []).filter(
    ({ option, values }) => !option.readsFile && (values.length || input.type === "count"),
  );
  return own.length ? fromUses(input, own) : undefined;
}

function plainDefault(input: Input): RawValue | undefined {
  const value = input.spec.default;
  return value === undefined || typeof value === "function" ? undefined : toRawValue(input, DEFAULT, value);
}

async function readConfig(
  line: Line,
  surroundings: Surroundings,
): Promise<ReadonlyMap<string, Configured> | undefined> {
  if (line.level.flags.get(CONFIG.name) !== CONFIG) return undefined;
  const file = line.uses.get(CONFIG.name)?.at(-1)?.values[0] as string | undefined;
  try {
    return await loadConfig(line.level, file, surroundings, []);
  } catch {
    return undefined;
  }
}
