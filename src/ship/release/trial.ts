// Starts a built program away from the project, as a user would have it, and loads each of its lazy commands.
import { copyFile, link, mkdir, mkdtemp, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { CliError } from "../../core/command/errors.ts";
import type { TrialRecord } from "../../core/completion/trial.ts";
import { writing } from "../../core/errors/system.ts";
import { quote } from "../../core/text/escape.ts";
import { which } from "../../platform/which.ts";
import { runBun } from "../build/bun.ts";
import { type ChildOptions, type ChildResult, runChild } from "../build/child.ts";
import type { Plan } from "../build/plan.ts";
import type { Script } from "../build/script.ts";
import { nodeRange, supports } from "./engines.ts";

const maxSeconds = 60;
const maxLinesShown = 12;
const maxLineLength = 200;
/** Each start that a module cuts short costs another. */
const maxStarts = 20;
/** Stands for the entry among the names of commands. */
const entry = "";

/** Starts a program with these words. */
type Start = (words: string[], options: ChildOptions) => Promise<ChildResult>;

/** A built program that has been put in a folder. */
interface Subject {
  /** For messages: "the script does not start on Node". */
  product: string;
  runtime: string;
  start: Start;
}

/** Where a trial reports to. */
interface Listener {
  signal: AbortSignal | undefined;
  warn(message: string): void;
}

/** Tries a copy of this machine's binary. Throws if it fails where the source does not. */
export function tryBinary(plan: Plan, path: string, listener: Listener): Promise<void> {
  return runTrial(plan, listener, async (folder) => {
    const copy = join(folder, basename(path));
    await link(path, copy).catch(() => copyFile(path, copy));
    // The temporary folder may be one from which nothing can be run.
    const start: Start = (words, options) =>
      runChild([copy, ...words], options).catch((error) =>
        error?.cause?.code === "EACCES" ? runChild([path, ...words], options) : Promise.reject(error),
      );
    return { product: "binary", runtime: "", start };
  });
}

/** Tries a copy of the script, with only its external packages. Throws if it fails where the source does not. */
export function tryScript(plan: Plan, script: Script, listener: Listener): Promise<void> {
  return runTrial(plan, listener, async (folder) => {
    for (const { path, content, executable } of script.files) {
      await mkdir(dirname(join(folder, "script", path)), { recursive: true });
      await writeFile(join(folder, "script", path), content, { mode: executable ? 0o755 : 0o644 });
    }
    for (const { name, folder: installed } of script.needs) {
      await mkdir(dirname(join(folder, "node_modules", name)), { recursive: true });
      await symlink(installed, join(folder, "node_modules", name), "junction");
    }
    const file = join(folder, "script", `${plan.name}.js`);
    // Look for the runtime from inside the project, where a version manager or `node_modules` may supply it.
    const node = await findNode(plan, { cwd: plan.root, signal: listener.signal });
    const start: Start = node ? (words, options) => runChild([node, file, ...words], options) : onBun(plan, file);
    return { product: "script", runtime: ` on ${node ? "Node" : "Bun"}`, start };
  });
}

const onBun =
  ({ root }: Plan, file: string): Start =>
  (words, options) =>
    runBun(["--no-install", "--no-env-file", file, ...words], options, root);

async function runTrial(plan: Plan, listener: Listener, install: (folder: string) => Promise<Subject>): Promise<void> {
  const folder = await writing(tmpdir(), () => mkdtemp(join(tmpdir(), "cheer-trial-")));
  try {
    const [cwd, cache, program] = ["empty", "cache", "program"].map((name) => join(folder, name)) as Folders;
    const { product, runtime, start } = await writing(folder, async () => {
      for (const each of [cwd, cache, program]) await mkdir(each, { mode: 0o700 });
      return install(program);
    });
    const unset = { NODE_PATH: undefined, NODE_OPTIONS: undefined, BUN_OPTIONS: undefined, BUN_BE_BUN: undefined };
    const options = { cwd, env: { ...process.env, ...unset, XDG_CACHE_HOME: cache }, signal: listener.signal };
    const { failed, server, crash } = await loadAll(start, options);
    // Whether the source would crash as soon is a matter of timing, so this never stops a release.
    if (crash)
      listener.warn(
        `the ${product} crashes${runtime} just after it has loaded, as when a worker fails: ${gist(crash)}`,
      );
    const stray = server && (await strayOutput(start, server, options));
    if (stray) {
      listener.warn(
        `the ${product} prints ${quote(stray)} on stdout as its MCP server starts${runtime}, which breaks some clients. ` +
          "Print to stderr while modules load, or silence the package that prints, as with dotenv's `quiet: true`.",
      );
    }
    if (failed.size === 0) return;

    // The first start may have left files, which the source must not find.
    await rm(cwd, { recursive: true }).then(() => mkdir(cwd));
    const { loaded } = await loadAll(onBun(plan, plan.entry), options);
    const describe = (command: string): string =>
      command === entry ? `does not start${runtime}` : `cannot load its command '${command}'${runtime}`;
    const broken = [...failed].filter(([command]) => loaded.has(command));
    if (broken.length > 0) {
      const lines = broken.map(([command, reason]) => `the ${product} ${describe(command)}\n${reason}`.trim());
      const remedy = 'If a package is the cause, list it in "cheer.external" in package.json.';
      throw new CliError(lines.join("\n"), { hint: `Nothing was released, since the source does work. ${remedy}` });
    }
    for (const [command, reason] of failed) {
      listener.warn(
        `the ${product} ${describe(command)} in an empty folder, and neither does the source: ${gist(reason)}`,
      );
    }
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** The line of a failure's output that says the most. */
function gist(reason: string): string {
  const lines = reason.split("\n");
  return lines.find((line) => /error/i.test(line)) ?? lines[0] ?? "";
}

type Folders = [string, string, string];

/** The first line that an MCP server prints when it is sent nothing. It runs no hook or handler then. */
async function strayOutput(start: Start, words: readonly string[], options: ChildOptions): Promise<string | undefined> {
  const { stdout } = await startInTime(start, [...words], options);
  return stdout.trim().split("\n")[0];
}

/** What a program has told of itself. */
interface Findings {
  loaded: Set<string>;
  /** The reason for each module that does not load. */
  failed: Map<string, string>;
  /** The words that start its MCP server, if it has one. */
  server: readonly string[] | undefined;
  /** What it printed, if it failed after all had loaded. */
  crash: string | undefined;
}

async function loadAll(start: Start, options: ChildOptions): Promise<Findings> {
  const [loaded, failed] = [new Set<string>(), new Map<string, string>()];
  let server: Findings["server"];
  let crash: string | undefined;
  for (let count = 0; count < maxStarts; count++) {
    // A program that reads its words in some other way than by `main` shows its help, and runs no handler.
    const { ok, stdout, stderr } = await startInTime(
      start,
      ["__complete", "trial", "1", "--help", ...failed.keys()],
      options,
    );
    let current: string | undefined = entry;
    let hasEnded = false;
    for (const [, line = ""] of stdout.matchAll(/^cheer-trial (\{.*\})$/gm)) {
      const record: TrialRecord = JSON.parse(line);
      if (record.type === "started") loaded.add(entry);
      if (record.type === "loaded") loaded.add(record.command);
      if (record.type === "failed") failed.set(record.command, excerpt(record.reason));
      if (record.type === "loading") current = record.command;
      if (record.type === "server") server ??= record.words;
      hasEnded ||= record.type === "ended";
    }
    // An older Cheer does not know the request, but has started if it can say so.
    if (!loaded.has(entry) && (ok || stderr.includes("no completion request"))) loaded.add(entry);
    else if (!hasEnded) {
      loaded.delete(current);
      failed.set(current, excerpt(stderr));
    }
    if (hasEnded && !ok) crash = excerpt(stderr);
    if (hasEnded || current === entry) break;
  }
  return { loaded, failed, server, crash };
}

async function startInTime(start: Start, words: string[], options: ChildOptions): Promise<ChildResult> {
  const result = await start(words, { ...options, timeout: maxSeconds * 1000 });
  return result.timedOut ? { ...result, stderr: `it was still waiting after ${maxSeconds} seconds` } : result;
}

/** The telling lines of a crash. A runtime quotes the failing line, which in a bundle can be the whole file. */
function excerpt(text: string): string {
  const isNoise = (line: string): boolean => /^([\s^]*$|\s+at |\s*\d+ \| |(Bun|Node\.js) v\d)/.test(line);
  const lines = text.split("\n").filter((line) => !isNoise(line));
  return lines
    .slice(0, maxLinesShown)
    .map((line) => line.slice(0, maxLineLength))
    .join("\n");
}

/** The program behind the `node` on the `PATH`, if it is a Node that the script supports. */
async function findNode({ manifest }: Plan, options: ChildOptions): Promise<string | undefined> {
  const node = which("node");
  if (!node || /\.(cmd|bat)$/.test(node)) return undefined;
  // `bun run` puts itself on the PATH under this name where there is no Node.
  const { stdout } = await runChild([node, "-p", "[process.versions.bun, process.version, process.execPath].join()"], {
    ...options,
    env: { ...process.env, NODE_OPTIONS: undefined },
  });
  const [, version = "", path] = /^,v([^,]+),(.+)/.exec(stdout) ?? [];
  return supports(nodeRange(manifest), version) ? path : undefined;
}
