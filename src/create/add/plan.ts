import { accessSync, constants, realpathSync } from "node:fs";
import { relative, resolve } from "node:path";
import { printable, quote } from "../../core/text/escape.ts";
import { CliError } from "../../index.ts";
import { isInside } from "../../ship/build/paths.ts";
import { type Edit, edited, insertion } from "../../ship/build/syntax/edits.ts";
import { type Chain, callsOf, type Doubt, type Step } from "./chain.ts";
import { commandText, type Mount, mountCall } from "./command-file.ts";
import { formatterWidth } from "./formatter.ts";
import { freeFile } from "./layout.ts";
import { type Inheritance, inheritance, mountEdits, mountPoint } from "./mount.ts";
import {
  findParent,
  type Parent,
  type Request,
  readProgram,
  type Unlisted,
  unlistedCommand,
  usualFile,
} from "./parent.ts";
import { runsBare } from "./runs-bare.ts";
import { parseSource, type Source } from "./source.ts";
import { type Style, specifierFor, styleOf } from "./style.ts";
import { planTest } from "./test-file.ts";

/** A file to write. Paths are absolute. A new file has no `before`. */
export interface FileChange {
  file: string;
  before: string | undefined;
  after: string;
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

/** Works out the files and edits for a new command. It writes nothing. */
export function planAddition(request: Request): Addition {
  const { root } = request;
  const program = readProgram(request);
  const { read, entry } = program;
  const parent = findParent(program);
  const words = [...parent.words, ...request.words.slice(parent.words.length)];

  const found = parent.chain.doubt ?? mountPoint(parent.chain, parent.contents);
  const point = "kind" in found ? found : parent.chain.steps.findLast(({ kind }) => kind === "call");
  const home = point?.source ?? found.source;
  const sources = [...new Set([home, ...parent.chain.steps.map(({ source }) => source), entry])];
  const style = styleOf(sources, formatterWidth(root));
  const wanted = point ? inheritance(read, parent.chain, point, parent.words) : {};
  const toEdit = [home, ...(wanted.toExport ? [wanted.toExport.source] : [])];
  const doubt = ("kind" in found ? undefined : found) ?? parent.contents.doubt ?? uneditable(root, toEdit);
  // With the parent left as it is, only a type that it already exports can be inherited.
  const from: Inheritance = doubt && (wanted.splitAfter || wanted.toExport) ? {} : wanted;

  const newPaths = words.map((_, index) => words.slice(0, index + 1)).slice(parent.words.length);
  const files: string[] = [];
  for (const path of newPaths) {
    const usual = usualFile(program, parent, path, path.length < words.length);
    files.push(resolve(freeFile(usual.path, usual.extension, files)));
  }
  const unmounted = unlistedCommand(program, parent, newPaths[0] as string[], newPaths.length > 1);
  if (unmounted) refuseUnmounted(root, unmounted, home, style);

  const stdout = `${words.join(" ")} is not written yet`;
  const mountOf = (importer: string, index: number): Mount => ({
    name: words[parent.words.length + index] as string,
    specifier: specifierFor(importer, files[index] as string, style),
    about: index === files.length - 1 ? request.about : undefined,
  });
  const changes = files.map((file, index) => {
    const child = index + 1 < files.length ? mountOf(file, index + 1) : undefined;
    const summaryIn = child || request.about === undefined ? undefined : (files[index - 1] ?? home.file);
    const command = { file, words: newPaths[index] as string[], inherited: from.inherited, summaryIn, child, stdout };
    return newFile(file, commandText(command, style));
  });
  const test = planTest(
    { ...program, sources },
    { words, commandFile: files.at(-1) as string, stdout: runsBare(parent.lineage) ? `${stdout}\n` : undefined },
  );
  changes.push(newFile(test.file, test.text));

  const mount = mountOf(home.file, 0);
  const plan = { words, entry: entry.file, changes, notes: notesFor(parent, words), testCommand: test.command };
  if (doubt) return { ...plan, paste: { line: mountCall(mount, style), file: home.file, parent: parent.words, doubt } };
  return { ...plan, changes: [...changes, ...parentChanges(parent.chain, found as Step, mount, from, style)] };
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

/** An earlier run may have written the file and left the mounting to the user. A second copy would not help. */
function refuseUnmounted(root: string, { name, file }: Unlisted, parent: Source, style: Style): never {
  const shown = (file: string): string => printable(relative(root, file));
  const line = mountCall({ name, specifier: specifierFor(parent.file, file, style), about: undefined }, style);
  throw new CliError(`${shown(file)} already holds a command ${quote(name)}`, {
    hint: `If it is not mounted yet, add this to its parent in ${shown(parent.file)}:\n${line}`,
  });
}

const newFile = (file: string, after: string): FileChange => ({ file, before: undefined, after });

function parentChanges(chain: Chain, point: Step, mount: Mount, from: Inheritance, style: Style): FileChange[] {
  const edits = new Map<Source, Edit[]>();
  const { toExport } = from;
  if (toExport) edits.set(toExport.source, [insertion(toExport.statement.start, "export ")]);
  edits.set(point.source, [...(edits.get(point.source) ?? []), ...mountEdits(chain, point, mount, from, style)]);
  return [...edits].map(([{ file, text }, edits]) => {
    const after = edited(text, edits);
    if (parseSource(file, after).problem) {
      throw new CliError(`cannot edit ${printable(file)} without breaking it, so nothing was changed`, {
        hint: `Write the command yourself, and mount it with:\n${mountCall(mount, style)}`,
      });
    }
    return { file, before: text, after };
  });
}

/** How to mount each command that Cheer has ready. */
const READY = new Map([
  ...["completion", "mcp", "repl"].map(
    (name) => [name, `.subcommand("${name}", () => import("create-cheer/${name}"))`] as const,
  ),
  ["update", '.subcommand(updateCommand({ url })), with updateCommand from "create-cheer/update"'],
]);

function notesFor({ words: path, contents }: Parent, words: string[]): string[] {
  const notes: string[] = [];
  const word = words[path.length] as string;
  if (callsOf(contents.calls, "argument", "externalSubcommands", "defaultSubcommand").length > 0) {
    const typed = quote([...path, word].join(" "));
    notes.push(`Typing ${typed} now runs this command; ${quote(word)} is no longer read as an argument`);
  }
  const ready = words.length === 1 && READY.get(word);
  if (ready)
    notes.push(`Cheer has a ready ${quote(word)} command. To use it in place of this empty one, mount ${ready}`);
  return notes;
}
