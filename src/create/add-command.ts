import { relative } from "node:path";
import { printable, prose, quote } from "../core/text/escape.ts";
import { CliError, type Context, UsageError } from "../index.ts";
import { requireProject } from "../ship/build/manifest.ts";
import { slashedPath } from "../ship/build/paths.ts";
import { diffLines } from "./add/diff.ts";
import type { Request } from "./add/parent.ts";
import { type Addition, planAddition } from "./add/plan.ts";
import { folderHint } from "./commands/or-new-project.ts";
import type { NewArgs } from "./create-project.ts";
import { makeChange, recover } from "./project/change.ts";
import { withLock } from "./project/lock.ts";
import { absolutePath, enclosingProject, realPath } from "./project/paths.ts";
import { findToolchain } from "./project/toolchain.ts";
import type { PackageFields } from "./project/workspace.ts";
import { shellPath, shortestPath } from "./ui/text.ts";
import type { Summary, Voice } from "./ui/voice.ts";
import { withVoice } from "./ui/with-voice.ts";

/** The command line of `add`. */
export interface AddArgs extends Omit<NewArgs, "dir"> {
  word: string[];
  about: string | undefined;
  entry: string | undefined;
  dryRun: boolean;
}

/** What `create-cheer add` does. */
export async function addCommand(args: AddArgs, context: Context): Promise<void> {
  const { cwd, env } = context;
  const project = enclosingProject(cwd, env);
  requireName(args);
  if (project === undefined) {
    throw new CliError(`${printable(cwd)} is not in a project`, {
      hint: "Run this inside your project. To create one, run: create-cheer new",
    });
  }
  await withVoice(context, "Add a command", (voice) => add(args, realPath(project), context, voice));
}

async function add(args: AddArgs, root: string, { cwd, env, signal }: Context, voice: Voice): Promise<Summary> {
  const { installRoot, manager, adaptCommands } = await findToolchain(root, { env, signal });
  const fields: PackageFields = requireProject(root).manifest;
  const entry = args.entry === undefined ? undefined : absolutePath(cwd, args.entry, env);
  const request = { root, installRoot, fields, usesBun: manager === "bun", words: args.word, about: args.about, entry };
  const plan = args.dryRun ? planAddition(request) : await writeAddition(request, signal);

  const near = (file: string): string => printable(shortestPath(realPath(cwd), file));
  if (args.dryRun) voice.print(await diffOf(plan, root));
  else voice.did(plan.changes.map(({ file, before }) => `${before === undefined ? "Wrote" : "Changed"} ${near(file)}`));

  for (const note of plan.notes) voice.info(note);
  if (plan.paste) {
    const { line, file, parent, doubt } = plan.paste;
    const place = `${near(doubt.source.file)}${doubt.node?.loc ? `:${doubt.node.loc.start.line}` : ""}`;
    voice.warn(`the command is not mounted, because ${place} ${printable(doubt.reason)}`);
    const owner = parent.length > 0 ? quote(parent.join(" ")) : "the root command";
    const advice = `Add this to ${owner} in ${near(file)}, before any validate. The new test fails until you do.`;
    voice.print(["", advice, "", `  ${printable(line)}`]);
  }
  if (args.dryRun) return { plain: [], last: "Nothing was changed, because of --dry-run", isLogged: true };

  const place = shortestPath(realPath(cwd), root);
  const start = `${startCommand(slashedPath(root, plan.entry), fields)} ${plan.words.join(" ")}`;
  const commands = [start, plan.testCommand].map((step) => printable(adaptCommands(step)));
  const next = [...(place === "." ? [] : [`cd ${shellPath(place)}`]), ...commands];
  const last = `${plan.paste ? "Wrote" : "Added"} the command ${quote(plan.words.join(" "))}`;
  return { plain: ["", "Next:", "", ...next.map((step) => `  ${step}`)], next, last };
}

function writeAddition(request: Request, signal: AbortSignal): Promise<Addition> {
  const { root, installRoot } = request;
  return withLock(root, signal, async (assertHeld) => {
    await recover(root);
    const plan = planAddition(request);
    const files = plan.changes.map(({ file, after }) => ({ path: relative(root, file), content: after }));
    assertHeld();
    await makeChange({ root, installRoot, files, filesOnly: true }, async () => signal.throwIfAborted());
    return plan;
  });
}

function requireName({ word }: AddArgs): void {
  if (word.length > 0) return;
  throw new UsageError("the new command needs a name (WORD)", {
    kind: "missing-required",
    hint: `Name it, as in: create-cheer add db backup\n${folderHint("add")}`,
  });
}

async function diffOf({ changes }: Addition, root: string): Promise<string[]> {
  const lines: string[] = [];
  for (const { file, before, after } of changes) {
    const path = printable(slashedPath(root, file));
    lines.push(`--- ${before === undefined ? "/dev/null" : `a/${path}`}`, `+++ b/${path}`);
    for (const line of await diffLines(before ?? "", after)) lines.push(prose(line));
  }
  return lines;
}

/** What starts the program, as a user of Bun would type it. */
function startCommand(entry: string, { scripts = {} }: PackageFields): string {
  const key = Object.keys(scripts).find((key) => /^start\b/.test(key) && `${scripts[key]}`.includes(entry));
  if (key === undefined) return `bun ${shellPath(entry)}`;
  return key === "start" ? "bun start" : `bun run ${key}`;
}
