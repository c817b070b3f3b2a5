// Finds more that works from source but not once it is bundled. The search runs over the bundler's own output, where
// comments, types and unused code are gone, and a global can be told from a variable of the same name.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { listAssets } from "./assets.ts";
import { isCheersOwn } from "./imports.ts";
import type { Match } from "./in-bun/bundle.ts";
import { inDependency, isFile } from "./paths.ts";
import { type Plan, productOf } from "./plan.ts";

/** The bundler replaces this global with a marker, so that the patterns match no local variable of the same name. */
export const markers = { Bun: "$cheerBun", "globalThis.Bun": "$cheerBun" };

const ownPath = String.raw`import\.meta\.(?:url|path|filename)`;
const sameFile = String.raw`(?:${ownPath}\S* [!=]==? |[!=]==? \S*${ownPath})`;

/** What to look for. */
export const patterns = {
  isMain: String.raw`(?:process\d*\.argv\[1\]|\$cheerBun\.main)(?:(?=.*${sameFile})|(?<=${sameFile}.*))`,
  bun: String.raw`(?<!typeof )\$cheerBun\b|import\.meta\.(?:require|resolveSync)\b`,
};

/** A warning for each place in the project where the built program would not do what its source does. */
export function findDifferences(plan: Plan, matches: Match[]): string[] {
  const product = productOf(plan);
  const describe = ({ pattern, file }: Match): string | undefined => {
    if (inDependency(plan.root, file) || isCheersOwn(plan, file)) return undefined;
    if (pattern === "bun") {
      return plan.script ? "this uses Bun's own API, so the script fails on Node and Deno if it is reached" : undefined;
    }
    return file === plan.entry
      ? undefined
      : `in the ${product}, this module can have the entry's path and take itself for the entry; test import.meta.main`;
  };

  const byPlace = new Map<string, string>();
  for (const match of matches) {
    const place = `${relative(plan.root, match.file)}:${match.line}`;
    const message = byPlace.has(place) ? undefined : describe(match);
    if (message) byPlace.set(place, `${place}: ${message}`);
  }
  return [
    ...byPlace.values(),
    ...listAssets(plan.assets)
      .filter(({ kind }) => kind === "empty folder")
      .map(({ source }) => `${relative(plan.root, source)}: an empty folder is left out of the ${product}`),
    ...hashbangSettings(plan.entry).map(
      (words) => `${relative(plan.root, plan.entry)}:1: the ${product} starts without the ${words} of this line`,
    ),
    ...bunfigSettings(plan.root).map((key) => `bunfig.toml: "${key}" applies from source, but not to the ${product}`),
  ];
}

/** Flags that matter only when running from source, so dropping them needs no warning. */
const sourceOnlyFlags =
  /^(--|--bun|--no-env-file|--no-install|--config=\/dev\/null|--(experimental-)?(strip|transform)-types|-A|--allow-.*)$/;

/** The runtime's flags and the variables on the entry's `#!` line, if it has any. */
function hashbangSettings(entry: string): string[] {
  const line = /^#!\s*\S+(?:(?<=env)\s+(?:-S|--split-string=?))?(.*)/.exec(readFileSync(entry, "utf8"))?.[1] ?? "";
  const words = line.split(/\s+/).filter((word) => /^-|^\w+=/.test(word) && !sourceOnlyFlags.test(word));
  return words.length > 0 ? [JSON.stringify(words.join(" "))] : [];
}

/** The settings that change what a program does when Bun runs it from source. */
function bunfigSettings(root: string): string[] {
  const file = join(root, "bunfig.toml");
  if (!isFile(file)) return [];
  const text = readFileSync(file, "utf8");
  const [topLevel = ""] = text.split(/^\s*\[\w/m);
  return ["preload", "define", "loader"].filter(
    (key) => new RegExp(`^\\s*${key}\\s*=`, "m").test(topLevel) || new RegExp(`^\\s*\\[${key}\\]`, "m").test(text),
  );
}
