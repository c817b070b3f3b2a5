// Decides whether a line is commander's or Cheer's. An ordinary line passes through here, so this describes nothing.
import { type Definition, define } from "../../core/command/definition.ts";
import { checked } from "../../core/command/level.ts";
import type { RootCommand } from "../../core/command/mountable.ts";
import type { Line } from "../../core/parse/line.ts";
import { scan } from "../../core/parse/scan.ts";
import { createContext } from "../../core/run/context.ts";
import { processHost } from "../../core/run/host.ts";
import type { Reader } from "../../core/run/reader.ts";
import { createRun, type Run } from "../../core/run/state.ts";
import { listInHelp, loadForHelp, needsLoadingForHelp } from "./help.ts";
import { findMount, findReplacement, NOTICE_FLAG, ownLevel, refusedCalls } from "./own-part.ts";
import { type CommanderCommand, helpCommandOf } from "./program.ts";
import { guardReplaced } from "./replaced.ts";

type Words = readonly string[];

export function createReader(program: CommanderCommand): Reader {
  return { program, start: (root, argv) => start(program, root, argv), read: (run) => read(program, run) };
}

/** A build defines this as the program's name. */
declare const $cheerName: string | undefined;

/** The file after which commander names a program that has no name. That of a built script is `cheer-main.js`. */
export function scriptPath(): string {
  const path = process.argv[1] ?? "";
  return typeof $cheerName === "string" ? path.replace(/[^\\/]*$/, () => `${$cheerName}.js`) : path;
}

/** The line as Cheer is to read it, if it is Cheer's. */
function wordsForCheer(program: CommanderCommand, own: Definition, argv: Words): Words | undefined {
  const first = argv[0];
  // A root with a mistake runs no line, as with any other command.
  if (findMount(own, first) || refusedCalls(own).length) return argv;
  if (first === NOTICE_FLAG && argv.length === 1 && own.options.length) return argv;
  const byOldAlias = findReplacement(program, own, first);
  if (byOldAlias) return [byOldAlias.name, ...argv.slice(1)];
  const asked = findReplacement(program, own, argv[1]);
  return asked && first === helpCommandOf(program) ? [asked.name, "--help"] : undefined;
}

/** Nothing here listens for a signal, wraps a stream or catches an error, so the process is as the bare program has it. */
async function start(program: CommanderCommand, root: RootCommand, argv: Words): Promise<Words | undefined> {
  const own = define(root);
  const words = argv[0] === "__complete" ? argv : wordsForCheer(program, own, argv);
  if (words) return words;
  if (own.options.length && processHost.stdout.isTTY) await startNotice(root, argv);
  listInHelp(program, own, needsLoadingForHelp(program, own, argv) ? await loadForHelp(root) : undefined);
  const guard = guardReplaced(program, own, argv);
  await program.parseAsync([process.argv[0] as string, scriptPath(), ...argv]);
  return guard.wordsForCheer;
}

/** Runs the hook of `updateNotice`, which is the only one that this root can have. */
async function startNotice(root: RootCommand, argv: Words): Promise<void> {
  const run = createRun(root, argv, processHost, undefined);
  run.line = await scan(ownLevel(root), []);
  await run.line.level.definition.persistentBeforeRun[0]?.({}, createContext(run, []));
}

async function read(program: CommanderCommand, run: Run): Promise<Line | undefined> {
  const level = checked(ownLevel(run.root));
  const words =
    wordsForCheer(program, level.definition, run.argv) ?? (await readEmbedded(program, level.definition, run));
  return words && scan(level, words);
}

async function readEmbedded(program: CommanderCommand, own: Definition, run: Run): Promise<Words | undefined> {
  const { runEmbedded } = await import("./embedded.ts");
  const loaded = needsLoadingForHelp(program, own, run.argv) ? await loadForHelp(run.root) : undefined;
  let words: Words | undefined;
  await runEmbedded(program, run, async (defer) => {
    defer(listInHelp(program, own, loaded));
    const guard = guardReplaced(program, own, run.argv);
    defer(guard.undo);
    await program.parseAsync(run.argv, { from: "user" });
    words = guard.wordsForCheer;
  });
  return words;
}
