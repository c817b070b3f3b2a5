import { accessSync, constants, existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { CliError } from "../../index.ts";
import { printable, quote } from "../../text/escape.ts";
import { isFile, realPath, withSlashes } from "../project/paths.ts";
import { programEntries } from "../project/program.ts";
import { typeScriptUse } from "../project/typescript.ts";
import type { PackageFields } from "../project/workspace.ts";
import { type Chain, callsOf, type Doubt, type Step, traceExport } from "./chain.ts";
import { applyEdits, type Edit, insertion } from "./edits.ts";
import { freeFile, pathLike } from "./layout.ts";
import { type Inheritance, type Inherited, inheritance, mountEdits, mountPoint } from "./mount.ts";
import { runsBare } from "./runs-bare.ts";
import { isTypeScript, parseSource, type Source, type SourceReader, sourceReader, stringOf } from "./source.ts";
import { braces, fileText, importLine, literal, type Style, specifierFor, styleOf } from "./style.ts";
import { planTest } from "./test-file.ts";
import { type Contents, commandFiles, contentsOf, rootOf } from "./tree.ts";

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

/** A file to write. Paths are absolute. A new file has no `before`. */
export interface FileChange {
  file: string;
  before: string | undefined;
  edits: Edit[];
}

/** What `add` is going to do. */
export interface Addition {
  /** The command's path, with each alias replaced by its name. */
  words: string[];
  entry: string;
  /** The new files first, so that the parent never mounts one that is not there yet. */
  changes: FileChange[];
  /** Set if the user has to mount the command. `file` is the one that the import in `line` starts from. */
  paste?: { line: string; file: string; parent: string[]; doubt: Doubt };
  notes: string[];
  testCommand: string;
}

/** The deepest command that exists on the way to the new one. */
interface Parent {
  words: string[];
  chain: Chain;
  contents: Contents;
  /** The contents of the root and of each command down to this one. */
  lineage: Contents[];
}

/** Works out the files and edits for a new command. It writes nothing. */
export function planAddition(request: Request): Addition {
  const { root } = request;
  const read = sourceReader();
  const { entry, rootChain } = findRoot(read, request);
  const parent = findParent(read, rootChain, request);
  const words = [...parent.words, ...request.words.slice(parent.words.length)];

  const found = parent.chain.doubt ?? mountPoint(parent.chain, parent.contents);
  const point = "kind" in found ? found : parent.chain.steps.findLast(({ kind }) => kind === "call");
  const home = point?.source ?? found.source;
  const sources = [...new Set([home, ...parent.chain.steps.map(({ source }) => source), entry])];
  const style = styleOf(sources);
  const wanted = point ? inheritance(read, parent.chain, point, parent.words) : {};
  const edited = [home, ...(wanted.toExport ? [wanted.toExport.source] : [])];
  const doubt = ("kind" in found ? undefined : found) ?? parent.contents.doubt ?? uneditable(root, edited);
  // With the parent left as it is, only a type that it already exports can be inherited.
  const from: Inheritance = doubt && (wanted.splitAfter || wanted.toExport) ? {} : wanted;

  const examples = [...commandFiles(read, parent.chain, parent.words), ...commandFiles(read, rootChain, [])].filter(
    ({ file }, index, all) => isInside(root, file) && all.findIndex((other) => other.file === file) === index,
  );
  const rootFile = rootChain.steps.findLast(({ kind, source }) => kind === "call" && isInside(root, source.file));
  const folder = join(dirname(rootFile?.source.file ?? entry.file), "commands");
  const extension = extensionLike(home, request);
  const files: string[] = [];
  for (let depth = parent.words.length + 1; depth <= words.length; depth++) {
    const path = pathLike(examples, words.slice(0, depth), depth < words.length, folder);
    if (files.length === 0)
      refuseUnmounted(read, resolve(path + extension), words.slice(0, depth), examples, home, style);
    files.push(resolve(freeFile(path, extension, files)));
  }

  const stdout = `${words.join(" ")} is not written yet`;
  const mountCall = (importer: string, index: number): string => {
    const path = words.slice(0, parent.words.length + index + 1);
    const about =
      path.length < words.length ? `The ${path.join(" ")} commands` : (request.about ?? `Run ${words.join(" ")}`);
    return subcommandCall(path.at(-1) as string, specifierFor(importer, files[index] as string, style), about, style);
  };
  const changes = files.map((file, index) => {
    const handler = [`.run((_args, ${braces("print", style)}) => {`, `\tprint(${literal(stdout, style)});`, "})"];
    const body = index + 1 < files.length ? [mountCall(file, index + 1)] : handler;
    return newFile(file, commandText(file, words[parent.words.length + index] as string, from.inherited, body, style));
  });
  const test = planTest(
    { ...request, read, entry, rootChain, sources },
    { words, commandFile: files.at(-1) as string, stdout: runsBare(parent.lineage) ? `${stdout}\n` : undefined },
  );
  changes.push(newFile(test.file, test.text));

  const line = mountCall(home.file, 0);
  const plan = { words, entry: entry.file, changes, notes: notesFor(parent, words), testCommand: test.command };
  if (doubt) return { ...plan, paste: { line, file: home.file, parent: parent.words, doubt } };
  return { ...plan, changes: [...changes, ...parentChanges(parent.chain, found as Step, line, from, style)] };
}

function findRoot(read: SourceReader, { root, fields, entry }: Request): { entry: Source; rootChain: Chain } {
  if (entry !== undefined && !isFile(entry)) throw new CliError(`there is no file ${printable(entry)}`);
  const named = entry === undefined ? programEntries(root, fields).map((path) => join(root, path)) : [realPath(entry)];
  const candidates = named.map(read);
  for (const source of candidates) {
    const rootChain = rootOf(read, source);
    if (rootChain) return { entry: source, rootChain };
    // It may well call `main`, in a way that cannot be read.
    const reason = source.problem ?? (/require\(["']create-cheer/.test(source.text) && "is a CommonJS module");
    if (reason) return { entry: source, rootChain: { steps: [], doubt: { source, reason } } };
  }
  if (entry !== undefined) throw new CliError(`${printable(entry)} does not call Cheer's main()`);
  throw new CliError(`found no file in ${printable(root)} that calls Cheer's main()`, {
    hint: "Name that file with --entry. If the project has no program yet, run: create-cheer init",
  });
}

function findParent(read: SourceReader, rootChain: Chain, { root, words }: Request): Parent {
  const contents = contentsOf(read, rootChain);
  let parent: Parent = { words: [], chain: rootChain, contents, lineage: [contents] };
  for (const [index, word] of words.entries()) {
    const { children } = parent.contents;
    const named = (isSame: (name: string) => boolean) =>
      children.find(({ name }) => isSame(name)) ?? children.find(({ aliases }) => aliases.some(isSame));
    const child = named((name) => name === word);
    const similar = child ?? named((name) => name.normalize().toLowerCase() === word.normalize().toLowerCase());
    if (!similar) break;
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
    const contents = contentsOf(read, child.chain);
    parent = { words: path, chain: child.chain, contents, lineage: [...parent.lineage, contents] };
  }
  return parent;
}

function isInside(root: string, file: string): boolean {
  const path = relative(root, file);
  return !isAbsolute(path) && path.split(sep)[0] !== "..";
}

function uneditable(root: string, sources: Source[]): Doubt | undefined {
  for (const source of sources) {
    if (source.problem) return { source, reason: source.problem };
    if (!isInside(root, realpathSync(source.file))) return { source, reason: "is outside the project" };
    try {
      accessSync(source.file, constants.W_OK);
    } catch {
      return { source, reason: "is read-only" };
    }
  }
  return undefined;
}

/** The extension for an ES module in a file's language. A lazy mount cannot load a CommonJS module's default export. */
function extensionLike({ file, body }: Source, { root, installRoot, fields }: Request): string {
  const hasImports = body.some(({ type }) => type === "ImportDeclaration");
  const compilesToRequire = isTypeScript(file) && typeScriptUse(root, installRoot)?.followsPackageType;
  const isCommonJs = /\.c.s$/.test(file) || (fields.type !== "module" && (!hasImports || compilesToRequire));
  return `.${isCommonJs || /\.m.s$/.test(file) ? "m" : ""}${isTypeScript(file) ? "ts" : "js"}`;
}

/** An earlier run may have written the file and left the mounting to the user. A second copy would not help. */
function refuseUnmounted(
  read: SourceReader,
  file: string,
  words: string[],
  mounted: { file: string }[],
  parent: Source,
  style: Style,
): void {
  if (!existsSync(file) || mounted.some((other) => other.file === file)) return;
  const name = words.at(-1) as string;
  const [start] = callsOf(traceExport(read, read(file), "default").steps, "command");
  if (stringOf(start?.node.arguments[0]) !== name) return;
  const line = subcommandCall(name, specifierFor(parent.file, file, style), undefined, style);
  throw new CliError(`${printable(withSlashes(file))} already holds a command ${quote(name)}`, {
    hint: `If it is not mounted yet, add this to its parent in ${printable(basename(parent.file))}:\n${line}`,
  });
}

function subcommandCall(name: string, specifier: string, about: string | undefined, style: Style): string {
  const summary = about === undefined ? "" : `, ${braces(`about: ${literal(about, style)}`, style)}`;
  return `.subcommand(${literal(name, style)}, () => import(${literal(specifier, style)})${summary})`;
}

function commandText(file: string, name: string, above: Inherited | undefined, body: string[], style: Style): string {
  const calls = [...(above ? [`.inherits<typeof ${above.local}>()`] : []), ...body];
  const start = `export default command(${literal(name, style)})`;
  const isShort = !above && `${start}${calls[0]};`.length <= style.width;
  const chain = isShort ? [start + calls[0], ...calls.slice(1)] : [start, ...calls.map((call) => `\t${call}`)];
  const type =
    above && importLine(above.exported, above.local, specifierFor(file, above.file, style), style, "import type");
  const imports = [importLine("command", "command", "create-cheer", style), ...(type ? [type] : [])];
  return fileText([...imports.map((line) => `${line};`), "", ...chain.slice(0, -1), `${chain.at(-1)};`], style);
}

const newFile = (file: string, text: string): FileChange => ({ file, before: undefined, edits: [insertion(0, text)] });

function parentChanges(chain: Chain, point: Step, call: string, from: Inheritance, style: Style): FileChange[] {
  const edits = new Map<Source, Edit[]>();
  const { toExport } = from;
  if (toExport) edits.set(toExport.source, [insertion(toExport.statement.start, "export ")]);
  edits.set(point.source, [...(edits.get(point.source) ?? []), ...mountEdits(chain, point, call, from, style)]);
  return [...edits].map(([{ file, text }, edits]) => {
    if (parseSource(file, applyEdits(text, edits)).problem) {
      throw new CliError(`cannot edit ${printable(file)} without breaking it, so nothing was changed`, {
        hint: `Write the command yourself, and mount it with:\n${call}`,
      });
    }
    return { file, before: text, edits };
  });
}

function notesFor({ words: path, contents }: Parent, words: string[]): string[] {
  const takesWords = callsOf(contents.calls, "argument", "externalSubcommands", "defaultSubcommand").length > 0;
  const parent = path.length > 0 ? quote(path.join(" ")) : "The program";
  const word = quote(words[path.length]);
  return takesWords
    ? [`${parent} also takes arguments. The word ${word} now names the new command, and is no longer one of them`]
    : [];
}
