// What `init` does for a commander program. A release must load the root command without running it, so the file that
// parses the line moves to a new name beside itself, and its old name is left to call `main`. The package's `bin`, its
// compiler and its tests then need no change.
import { existsSync, readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { slashedPath } from "../../ship/build/paths.ts";
import { globalUses } from "../../ship/build/syntax/code.ts";
import { isRelative, isTypeScript, parseSource, resolveImport, sourceExtension } from "../add/source.ts";
import { styleOf } from "../add/style.ts";
import { entryText, type Layout, rootText } from "./commander-files.ts";
import {
  earlyReads,
  hasExports,
  loadsUsersModules,
  onlyHandlesOutcome,
  type ParseCall,
  parseCallsIn,
  sourceText,
  startsItself,
  statementsAfter,
} from "./commander-source.ts";
import { manual, stepsFor } from "./commander-steps.ts";
import { existingProgram, onlyBin, type Program, sourceFiles } from "./program.ts";
import { dependencyOn, type PackageFields } from "./workspace.ts";

export function usesCommander(fields: PackageFields): boolean {
  return ["commander", "@commander-js/extra-typings"].some((name) => dependencyOn(name, fields) !== undefined);
}

/** The program, with the files that wrap it, or else the steps for its author. It has no entry if none was found. */
export function commanderProgram(root: string, fields: PackageFields): Program | { steps: string[] } {
  const bin = existingProgram(root, fields)?.entry;
  const sitesIn = (paths: string[]): ParseCall[] => paths.flatMap((path) => parseCallsIn(root, path));
  const others = sourceFiles(root, "").filter((path) => !/^(scripts?|tools|bench\w*|docs?)\//.test(path));
  const sources = bin ? importedFrom(root, bin, false) : [];
  // A folder such as dist/ is searched last, since a compiler may write it again.
  const compiled = bin ? importedFrom(root, bin, true) : [];
  const paths = [sources, others, compiled].find((candidates) => sitesIn(candidates).length) ?? [];
  const sites = sitesIn(paths);
  // A JavaScript file may be what a compiler made of a TypeScript one.
  const typed = sites.filter(({ path }) => isTypeScript(path));
  const [site, ...rivals] = typed.length ? typed : sites;
  if (!site)
    return { steps: ["This project depends on commander, but init found no call of program.parse().", manual] };

  const texts = paths.map((path) => sourceText(root, path));
  const layout = layoutOf(root, site, fields, texts.join("\n"));
  const program = {
    entry: paths === others ? site.path : (bin as string),
    rootFile: layout.rootFile,
    loader: paths.find((path) => loadsUsersModules(root, path)),
  };
  if (rivals.length || paths === compiled || !isSure(site)) {
    const caller = site.inFunction && program.entry !== site.path ? program.entry : undefined;
    const steps = stepsFor(layout, rivals, caller ? { path: caller, text: sourceText(root, caller) } : undefined);
    return { ...program, files: [], steps };
  }
  const files = [
    { path: layout.rootFile, content: rootText(layout) },
    { path: site.path, content: entryText(layout, startsItself(site)) },
  ];
  const changes = [
    `Moved the code of ${site.path} to ${layout.rootFile}, which exports the program in place of parsing the line`,
    `Wrote ${site.path}, which runs it`,
  ];
  return { ...program, files, changes };
}

/** A file and all of the project's that it loads by a relative path. */
function importedFrom(root: string, entry: string, withCompiled: boolean): string[] {
  const paths = new Set([entry]);
  for (const path of paths) {
    const source = { ...parseSource(join(root, path), ""), aliases: [] };
    for (const [, specifier = ""] of sourceText(root, path).matchAll(
      /(?:from|import|require)\s*\(?\s*["']([^"'\n]+)/g,
    )) {
      const file = isRelative(specifier) ? resolveImport(source, specifier) : undefined;
      const found = file && slashedPath(root, file);
      if (!found || found.startsWith("../")) continue;
      if (withCompiled || !(/^(dist|build|out)\//.test(found) || existsSync(`${file}.map`))) paths.add(found);
    }
  }
  return [...paths];
}

function layoutOf(root: string, site: ParseCall, fields: PackageFields, allCode: string): Layout {
  const { path, code, body } = site;
  const isModule = body.some((node) => /^(Import|Export)/.test(node.type));
  const isCommonJs = !isModule && (globalUses(code, "require").length > 0 || fields.type !== "module");
  const ending = sourceExtension.exec(path)?.[0] ?? ".js";
  const folder = posix.dirname(path);
  const rootFile = posix.join(folder, freeName(join(root, folder)) + ending);
  const style = styleOf([{ ...parseSource(code.file, code.text), aliases: [] }]);
  // A runtime that starts the TypeScript itself needs its real name.
  if (isTypeScript(path) && onlyBin(fields)?.file === path) style.imports = "source";
  const mountsCompletion = !/(command|Command|name|alias)\(\s*["'`]completion\b/.test(allCode);
  return { site, rootFile, style, isCommonJs, mountsCompletion, hasActions: /\.(action|command)\(/.test(allCode) };
}

function freeName(folder: string): string {
  const taken = new Set(readdirSync(folder).map((name) => name.toLowerCase().split(".")[0]));
  let name = taken.has("cli") ? "program" : "cli";
  for (let count = 2; taken.has(name); count++) name = `program-${count}`;
  return name;
}

function isSure(site: ParseCall): boolean {
  const isLast = !site.inFunction && !statementsAfter(site).length && onlyHandlesOutcome(site);
  const usesNewName = ["main", "cli", "start", "fromCommander"].some((name) => site.code.identifiers.has(name));
  const clashes = startsItself(site) ? usesNewName : site.code.identifiers.has("fromCommander");
  return isLast && site.readsOwnLine && !earlyReads(site).length && !hasExports(site) && !clashes;
}
