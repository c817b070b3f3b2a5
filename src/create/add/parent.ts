// Finds the program, and the existing command under which the new one goes.
import { dirname, join, relative, resolve } from "node:path";
import { printable, quote } from "../../core/text/escape.ts";
import { CliError } from "../../index.ts";
import { isFile, isInside } from "../../ship/build/paths.ts";
import { stringOf } from "../../ship/build/syntax/parse.ts";
import { realPath } from "../project/paths.ts";
import { programEntries } from "../project/program.ts";
import { typeScriptUse } from "../project/typescript.ts";
import type { PackageFields } from "../project/workspace.ts";
import { projectAliases } from "./aliases.ts";
import { type Chain, callsOf, traceExport } from "./chain.ts";
import { pathLike } from "./layout.ts";
import { isTypeScript, type Source, type SourceReader, sourceReader } from "./source.ts";
import { type CommandFile, type Contents, commandFiles, contentsOf, rootOf } from "./tree.ts";

/** What the user asked `add` for, and in which project. */
export interface Request {
  root: string;
  /** Where the package manager runs: the workspace's root, or else `root`. */
  installRoot: string;
  fields: PackageFields;
  usesBun: boolean;
  words: string[];
  about: string | undefined;
  /** The absolute path of the file that calls `main`, if the user named it. */
  entry: string | undefined;
}

/** A request, with the program that it is about. */
export interface ParsedProgram extends Omit<Request, "entry"> {
  read: SourceReader;
  entry: Source;
  rootChain: Chain;
}

/** The deepest command that exists on the way to the new one. */
export interface Parent {
  words: string[];
  chain: Chain;
  contents: Contents;
  /** The contents of the root and of each command down to this one. */
  lineage: Contents[];
}

export function readProgram(request: Request): ParsedProgram {
  const { root, installRoot, fields, entry } = request;
  const read = sourceReader(projectAliases(root, installRoot, fields));
  if (entry !== undefined && !isFile(entry)) throw new CliError(`there is no file ${printable(entry)}`);
  if (entry !== undefined && !isInside(root, realPath(entry))) {
    throw new CliError(`${printable(entry)} is outside this project`, { hint: "Run add in the project that has it." });
  }
  const named = entry === undefined ? programEntries(root, fields).map((path) => join(root, path)) : [realPath(entry)];
  const candidates = named.map(read);
  for (const source of candidates) {
    const rootChain = rootOf(read, source);
    if (rootChain) return { ...request, read, entry: source, rootChain };
    // It may well call `main`, in a way that cannot be read.
    const reason = source.problem ?? (/require\(["']create-cheer/.test(source.text) && "is a CommonJS module");
    if (reason) return { ...request, read, entry: source, rootChain: { steps: [], doubt: { source, reason } } };
  }
  if (entry !== undefined) throw new CliError(`${printable(entry)} does not call Cheer's main()`);
  throw new CliError(`found no file in ${printable(root)} that calls Cheer's main()`, {
    hint: "Name that file with --entry. If the project has no program yet, run: create-cheer init",
  });
}

export function findParent(program: ParsedProgram): Parent {
  const { read, rootChain, root, words } = program;
  const enter = (words: string[], chain: Chain, above: Contents[]): Parent => {
    const contents = contentsOf(read, chain);
    return { words, chain, contents, lineage: [...above, contents] };
  };
  let parent = enter([], rootChain, []);
  for (const [index, word] of words.entries()) {
    const { children } = parent.contents;
    const named = (isSame: (name: string) => boolean) =>
      children.find(({ name }) => isSame(name)) ?? children.find(({ aliases }) => aliases.some(isSame));
    const child = named((name) => name === word);
    const similar = child ?? named((name) => name.normalize().toLowerCase() === word.normalize().toLowerCase());
    if (!similar) {
      // The user may have pasted the mount of a group into code that cannot be followed.
      const path = [...parent.words, word];
      const group = parent.contents.doubt && index < words.length - 1 && unlistedCommand(program, parent, path, true);
      if (!group) break;
      parent = enter(path, group.chain, parent.lineage);
      continue;
    }
    const path = [...parent.words, similar.name];
    const shown = quote(path.join(" "));
    const where = printable(relative(root, similar.mount.source.file));
    const hint = `It is mounted in ${where}. Choose another name.`;
    if (!child) throw new CliError(`${quote(word)} differs only in case from a name of the command ${shown}`, { hint });
    if (index === words.length - 1) {
      const clash =
        child.name === word ? `the command ${shown} already exists` : `${quote(word)} is an alias of ${shown}`;
      throw new CliError(clash, { hint });
    }
    if (child.isBuiltIn) throw new CliError(`cannot add a command under ${shown}, which is Cheer's own`, { hint });
    parent = enter(path, child.chain, parent.lineage);
  }
  return parent;
}

function examplesFor({ read, root, rootChain }: ParsedProgram, parent: Parent): CommandFile[] {
  const all = [...commandFiles(read, parent.chain, parent.words), ...commandFiles(read, rootChain, [])];
  return all.filter(({ file }, index) => isInside(root, file) && all.findIndex((it) => it.file === file) === index);
}

/** Where the project's habits put the file of the command `words`, whether or not that name is free. */
export function usualFile(
  program: ParsedProgram,
  parent: Parent,
  words: string[],
  isGroup: boolean,
): { path: string; extension: string } {
  const homeOf = ({ steps }: Chain): Source =>
    steps.findLast(({ kind, source }) => kind === "call" && isInside(program.root, source.file))?.source ??
    program.entry;
  const folder = join(dirname(homeOf(program.rootChain).file), "commands");
  const path = pathLike(examplesFor(program, parent), words, isGroup, folder);
  return { path, extension: extensionLike(homeOf(parent.chain), program) };
}

/** The extension for an ES module in a file's language. A lazy mount cannot load a CommonJS module's default export. */
function extensionLike({ file, body }: Source, { root, installRoot, fields }: ParsedProgram): string {
  const hasImports = body.some(({ type }) => type === "ImportDeclaration");
  const compilesToRequire = isTypeScript(file) && typeScriptUse(root, installRoot)?.followsPackageType;
  const isCommonJs = /\.c.s$/.test(file) || (fields.type !== "module" && (!hasImports || compilesToRequire));
  return `.${isCommonJs || /\.m.s$/.test(file) ? "m" : ""}${isTypeScript(file) ? "ts" : "js"}`;
}

/** A command that has its file, but no mount that can be seen. */
export interface Unlisted {
  name: string;
  file: string;
  chain: Chain;
}

/** The command `words`, if its usual file holds it although `parent` does not list it. */
export function unlistedCommand(
  program: ParsedProgram,
  parent: Parent,
  words: string[],
  isGroup: boolean,
): Unlisted | undefined {
  const { path, extension } = usualFile(program, parent, words, isGroup);
  const file = resolve(path + extension);
  if (!isFile(file) || examplesFor(program, parent).some((mounted) => mounted.file === file)) return undefined;
  const chain = traceExport(program.read, program.read(file), "default");
  const name = stringOf(callsOf(chain.steps, "command")[0]?.node.arguments[0]);
  return name !== undefined && name === words.at(-1) ? { name, file, chain } : undefined;
}
