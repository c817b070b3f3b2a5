// Finds code that works from source but not once it is bundled. The search runs over the bundler's own output, where
// comments, types and unused code are gone, and a global can be told from a variable of the same name.
import { existsSync, readFileSync, statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, dirname, join, posix, relative, resolve } from "node:path";
import { listAssets } from "./assets.ts";
import type { Match, Report } from "./in-bun/bundle.ts";
import { findProject } from "./manifest.ts";
import { inDependency } from "./paths.ts";
import type { Plan } from "./plan.ts";
import { findRuntimeRequires, requirePatterns } from "./requires.ts";

/** The bundler replaces these globals with markers, so that the patterns match no local variable of the same name. */
export const markers = { Bun: "$cheerBun", "globalThis.Bun": "$cheerBun", Worker: "$cheerWorker" };

const folder = String.raw`import\.meta\.dir(?:name)?`;
const ownPath = String.raw`import\.meta\.(?:url|path|filename)`;
const path = String.raw`([^"\x60$\\]+)`;
const sameFile = String.raw`(?:${ownPath}\S* [!=]==? |[!=]==? \S*${ownPath})`;

/** What to look for. A group holds the path of a file. */
export const patterns = {
  ...requirePatterns,
  webWorker: String.raw`new \$cheerWorker\((?!URL\.createObjectURL|["\x60]data:)`,
  nodeWorker: String.raw`new (?:[\w$]+\.)*Worker\d*\((?!.*\beval: true)`,
  beside: [
    String.raw`new URL\d*\("${path}", import\.meta\.url\)`,
    String.raw`\(${folder}((?:, "[^"\\]+")+)[,)]`,
    String.raw`${folder}(?: \+ "|\})/${path}["\x60]`,
  ].join("|"),
  resolved: [
    String.raw`(?:import\.meta|_require)\.resolve\("((?:[^"\\]|\\.)+)"`,
    String.raw`createRequire\d*\(import\.meta\.url\)\("${path}"`,
  ].join("|"),
  isMain: String.raw`(?:process\d*\.argv\[1\]|\$cheerBun\.main)(?:(?=.*${sameFile})|(?<=${sameFile}.*))`,
  bun: String.raw`(?<!typeof )\$cheerBun\b|import\.meta\.(?:require|resolveSync)\b`,
};

const workerRemedy = 'list a .js file that imports only built-in modules in "cheer.assets"';

/** A warning for each place where the built program would not do what its source does. */
export function findDifferences(plan: Plan, report: Report): string[] {
  const { metafile } = report;
  const runtimeRequires = findRuntimeRequires(plan, report).map((match) => ({ ...match, pattern: "resolved" }));
  const matches = [...report.matches.filter(({ pattern }) => !(pattern in requirePatterns)), ...runtimeRequires];
  const product = plan.script ? "script" : "binary";
  const assets = listAssets(plan.assets);
  const embedded = new Set(
    assets.flatMap(({ path }) => path.split("/").map((_, end, all) => all.slice(0, end + 1).join("/"))),
  );
  const inputs = new Map(
    Object.entries(metafile?.inputs ?? {}).map(([file, input]) => [resolve(plan.root, file), input]),
  );
  const placeOf = ({ file, line }: Match): string => `${relative(plan.root, file)}:${line}`;
  const pathOf = ({ text = "" }: Match): string => posix.join(".", ...text.split('"').filter((part) => part !== ", "));
  const isEmbedded = (match: Match): boolean => embedded.has(pathOf(match).replace(/\/$/, ""));
  const linesWithAssets = new Set(
    matches.filter((match) => match.pattern === "beside" && isEmbedded(match)).map(placeOf),
  );

  const describe = (match: Match): string | undefined => {
    const { pattern, file, text = "" } = match;
    if (pattern === "bun") {
      return plan.script && !inDependency(plan.root, file) && !isLinkedCheer(plan, file)
        ? "this uses Bun's own API, so the script fails on Node and Deno if it is reached"
        : undefined;
    }
    if (pattern === "isMain") {
      return file === plan.entry
        ? undefined
        : `in the ${product}, this module can have the entry's path and take itself for the entry; test import.meta.main`;
    }
    if (pattern === "beside") {
      const source = resolve(dirname(file), pathOf(match));
      // A path such as `../` only names a folder, and is not a file to read.
      if (isEmbedded(match) || /^[./]*$/.test(pathOf(match)) || !existsSync(source)) return undefined;
      const near = relative(plan.root, source);
      return `the ${product} does not hold ${near} at this path; import it, or keep it beside this file and list it in "cheer.assets"`;
    }
    if (pattern === "resolved") {
      return isEmbedded(match) || text.startsWith("node:") || isBuiltin(text)
        ? undefined
        : `"${/^[@\w][^:]*$/.test(text) ? text : basename(text)}" is looked for at run time, and the ${product} does not hold it; import it instead`;
    }
    if (pattern === "webWorker" && plan.script) {
      return inDependency(plan.root, file)
        ? undefined
        : `Node has no global Worker, and a Worker's file is not bundled; use node:worker_threads, and ${workerRemedy}`;
    }
    const isThread =
      pattern === "webWorker" || inputs.get(file)?.imports.some(({ path }) => /^(node:)?worker_threads$/.test(path));
    return isThread && !linesWithAssets.has(placeOf(match))
      ? `a Worker's file is not bundled, so the ${product} cannot start it; ${workerRemedy}`
      : undefined;
  };

  const byPlace = new Map<string, string>();
  for (const match of matches) {
    const message = byPlace.has(placeOf(match)) ? undefined : describe(match);
    if (message) byPlace.set(placeOf(match), `${placeOf(match)}: ${message}`);
  }
  return [
    ...byPlace.values(),
    ...assets
      .filter(({ kind }) => kind === "empty folder")
      .map(({ source }) => `${relative(plan.root, source)}: an empty folder is left out of the ${product}`),
    ...hashbangSettings(plan.entry).map(
      (words) => `${relative(plan.root, plan.entry)}:1: the ${product} starts without the ${words} of this line`,
    ),
    ...bunfigSettings(plan.root).map((key) => `bunfig.toml: "${key}" applies from source, but not to the ${product}`),
  ];
}

/**
 * Whether a file is Cheer's own, linked from outside `node_modules`. It uses Bun's API only on Bun, so needs no
 * warning.
 */
function isLinkedCheer({ root }: Plan, file: string): boolean {
  const project = findProject(dirname(file));
  return project?.manifest.name === "create-cheer" && project.root !== root;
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
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return [];
  const text = readFileSync(file, "utf8");
  const [topLevel = ""] = text.split(/^\s*\[\w/m);
  return ["preload", "define", "loader"].filter(
    (key) => new RegExp(`^\\s*${key}\\s*=`, "m").test(topLevel) || new RegExp(`^\\s*\\[${key}\\]`, "m").test(text),
  );
}
