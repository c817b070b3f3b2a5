// Finds the calls of a `require` that the bundler could not follow: one from `createRequire`, or a parameter.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Match, Report } from "./in-bun/bundle.ts";
import type { Plan } from "./plan.ts";

const name = String.raw`(?<![\w$.])[\w$]+`;

/** What to look for in the bundler's output. */
export const requirePatterns = {
  // Minified code has its own name for `createRequire`.
  made: String.raw`(${name}) (?:\?\?|\|\|)?= (?:/\*[^*]*\*/ )?[\w$.]+\(import\.meta\.(?:url|filename|path)\)`,
  passedOn: "[(,] ?__require[,)]",
  call: String.raw`(${name}(?:\.resolve)?\("[^"\\]+"\))`,
};

/** Each call that loads a module by name when the program runs. The text of a match is that name. */
export function findRuntimeRequires({ root }: Plan, { matches, metafile }: Report): Match[] {
  const inputs = new Map(Object.entries(metafile?.inputs ?? {}).map(([file, input]) => [resolve(root, file), input]));
  const importsOf = (file: string): string[] =>
    (inputs.get(file)?.imports ?? []).filter(({ external }) => external).map(({ path }) => path);
  const made = matches.filter(
    ({ pattern, file }) => pattern === "made" && importsOf(file).some((path) => /^(node:)?module$/.test(path)),
  );
  const passing = new Set(matches.filter(({ pattern }) => pattern === "passedOn").map(({ file }) => file));

  return matches.flatMap((match) => {
    const { pattern, file, text = "" } = match;
    if (pattern !== "call") return [];
    const [callee = "", specifier = ""] = [text.split(/[.(]/)[0], text.split('"')[1]];
    // Chunks reuse variable names, so a variable from another file counts only if its name has "require" in it.
    const isCreated = made.some((other) => other.text === callee && (other.file === file || /require/i.test(callee)));
    // A package that was itself bundled passes a `require` around too, but for modules that are not on disk.
    const isPassed = passing.has(file) && /^(require\d*|[a-z]\d*)$/.test(callee) && isOnDisk(specifier, dirname(file));
    // Skip the imports that the bundler has already reported as external.
    const isAtRunTime = (isCreated || isPassed) && !importsOf(file).includes(specifier) && !/^bun(:|$)/.test(specifier);
    return isAtRunTime ? [{ ...match, text: specifier }] : [];
  });
}

function isOnDisk(specifier: string, folder: string): boolean {
  const exists = (path: string): boolean => ["", ".js", ".json"].some((ending) => existsSync(path + ending));
  if (/^\.\.?\/./.test(specifier)) return exists(join(folder, specifier));
  if (!/^[@\w]/.test(specifier)) return false;
  return (
    exists(join(folder, "node_modules", specifier)) ||
    (dirname(folder) !== folder && isOnDisk(specifier, dirname(folder)))
  );
}
