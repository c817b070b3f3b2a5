// Works out from a project's files where a new command's file goes, and what it is called.
import { readdirSync } from "node:fs";
import { basename, dirname } from "node:path";
import { attempt } from "../../platform/attempt.ts";
import { withSlashes } from "../project/paths.ts";
import { sourceExtension } from "./source.ts";
import type { CommandFile } from "./tree.ts";

/** Turns a command's words into a path without an extension. */
type Naming = (words: string[]) => string;

const capital = (part: string): string => part.replace(/^./u, (letter) => letter.toUpperCase());

function partsOf(words: string[]): string[] {
  const spaced = words.join(" ").replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ");
  return spaced.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

export const kebabCase: Naming = (words) => partsOf(words).join("-");
export const camelCase: Naming = (words) =>
  partsOf(words).reduce((name, part) => name + (name ? capital(part) : part), "");
const snakeCase: Naming = (words) => partsOf(words).join("_");
const pascalCase: Naming = (words) => capital(camelCase(words));

/**
 * For `db backup`: db-backup, db/backup, db.backup and backup, in each case. Of those that fit equally, the first
 * wins.
 */
const namings = [kebabCase, camelCase, snakeCase, pascalCase].flatMap((inCase): Naming[] => [
  inCase,
  (words) => words.map((word) => inCase([word])).join("/"),
  (words) => words.map((word) => inCase([word])).join("."),
  (words) => inCase(words.slice(-1)),
]);

interface Match {
  example: CommandFile;
  naming: Naming;
  folder: string;
  /** What follows the name: nothing, or something like ".command" or "/index". */
  suffix: string;
}

function matchOf(example: CommandFile, naming: Naming): Match | undefined {
  const path = withSlashes(example.file).replace(sourceExtension, "");
  const name = `/${naming(example.words)}`;
  const at = path.lastIndexOf(name);
  const suffix = path.slice(at + name.length);
  // A folder for the command itself goes with a folder for each of its words.
  const fits = suffix === "/index" ? naming(["a", "b"]).includes("/") : /^([._A-Z-][^/]*)?$/.test(suffix);
  return at >= 0 && fits ? { example, naming, folder: path.slice(0, at), suffix } : undefined;
}

/** The path, without an extension, that names `words` as most of the examples are named. */
export function pathLike(examples: CommandFile[], words: string[], isGroup: boolean, defaultFolder: string): string {
  const parent = words.slice(0, -1).join(" ");
  const weight = ({ example }: Match): number => (example.words.slice(0, -1).join(" ") === parent ? 2 : 1);
  const score = (matches: Match[]): number => matches.reduce((sum, match) => sum + weight(match), 0);
  const mostAlike = (matches: Match[], key: "folder" | "suffix"): Match[] =>
    matches
      .map((match) => matches.filter((other) => other[key] === match[key]))
      .sort((a, b) => score(b) - score(a))[0] ?? [];

  const [best = []] = namings
    .map((naming) => examples.flatMap((example) => matchOf(example, naming) ?? []))
    .map((matches) => mostAlike(matches, "folder"))
    .sort((a, b) => score(b) - score(a));
  const { naming = kebabCase, folder = defaultFolder } = best[0] ?? {};
  const ofKind = best.filter(({ example }) => example.isGroup === isGroup);
  const suffix = mostAlike(ofKind.length > 0 ? ofKind : best, "suffix")[0]?.suffix ?? "";
  return `${folder}/${naming(words)}${suffix}`;
}

/** Windows opens a device for these names, whatever their extension. */
const deviceName = /(?<=\/)(con|prn|aux|nul|com\d|lpt\d)(?=[./]|$)/gi;

/**
 * `path + ending`, or else a similar name that is free. A name that differs from a taken one only in case or in its
 * extension is not free: some disks, and some imports, would confuse the two.
 */
export function freeFile(path: string, ending: string, planned: string[]): string {
  const key = (file: string): string => basename(file).replace(sourceExtension, "").normalize().toLowerCase();
  const safe = withSlashes(path).replace(deviceName, "$1-command");
  const folder = dirname(safe);
  const existing = attempt(() => readdirSync(folder)) ?? [];
  const neighbours = [...existing, ...planned.filter((file) => dirname(withSlashes(file)) === folder)];
  const taken = new Set(neighbours.filter((name) => sourceExtension.test(name)).map(key));
  let file = safe + ending;
  for (let count = 1; taken.has(key(file)); count++) file = `${safe}-command${count > 1 ? `-${count}` : ""}${ending}`;
  return file;
}
