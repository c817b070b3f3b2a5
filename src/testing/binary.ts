import { type ChildProcess, spawn as start } from "node:child_process";
import { createHash, randomUUID } from "node:crypto";
import { closeSync, existsSync, mkdtempSync, openSync, rmSync, writeFileSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { exitOf } from "../platform/child-exit.ts";
import type { Env } from "../platform/host.ts";
import { which } from "../platform/which.ts";
import { scriptMain } from "../ship/build/paths.ts";
import type { SpawnResult } from "./run.ts";
import { Transcript } from "./transcript.ts";

/** What {@link compile} takes. */
export interface CompileOptions {
  /** Build a script, as `create-cheer build --script` does, in place of a binary. */
  readonly script?: boolean | undefined;
  /** Build the binary as `create-cheer build --aot` does. Defaults to whether `CHEER_TEST_AOT` is `1`. */
  readonly aot?: boolean | undefined;
}

/** What {@link spawn} takes. */
export interface SpawnOptions {
  /** The whole environment. Defaults to an empty one. */
  readonly env?: Env | undefined;
  /** The folder to start in. Defaults to the process's. */
  readonly cwd?: string | undefined;
  /** What the program reads from stdin. Defaults to nothing. */
  readonly stdin?: string | Uint8Array | undefined;
  /** Milliseconds after which the program is killed, and its exit code is 137. Defaults to 30,000. */
  readonly timeout?: number | undefined;
}

const streams = ["stdout", "stderr"] as const;
const programs = new Map<string, Promise<string>>();

/** `bun test` has no hook in which to remove a binary, so each entry is built to a fixed place inside its project. */
function cacheFolder(entry: string): string {
  for (let folder = dirname(entry); folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, "node_modules"))) return join(folder, "node_modules", ".cache", "cheer");
  }
  return mkdtempSync(join(tmpdir(), "cheer-"));
}

async function compileOnce(entry: string, kind: "binary" | "aot" | "script"): Promise<string> {
  const key = createHash("sha256").update(`${kind} ${entry}`).digest("hex").slice(0, 12);
  const outdir = join(cacheFolder(entry), key);
  if (kind === "script") return (await (await import("../ship/build/script.ts")).buildScript({ entry, outdir })).path;
  const [binary] = await (await import("../ship/build/index.ts")).build({ entry, outdir, aot: kind === "aot" });
  return binary?.path as string;
}

/**
 * Builds a program as `create-cheer build` does, and gives the path of the binary or script.
 * Each entry is built once in a process, into the project's `node_modules/.cache/cheer`.
 */
export function compile(entry: string, options: CompileOptions = {}): Promise<string> {
  const path = resolve(entry);
  const { script, aot = !script && process.env["CHEER_TEST_AOT"] === "1" } = options;
  if (script && aot)
    return Promise.reject(new TypeError("compile() takes script or aot, not both: aot is for a binary"));
  const kind = script ? "script" : aot ? "aot" : "binary";
  const key = `${kind} ${path}`;
  const program = programs.get(key) ?? compileOnce(path, kind);
  programs.set(key, program);
  return program;
}

/** Opens an unlinked file that holds `content`. A pipe would be a socket, which cannot be opened as `/dev/stdin`. */
function openInput(content: string | Uint8Array): number {
  const path = join(tmpdir(), `cheer-stdin-${randomUUID()}`);
  try {
    writeFileSync(path, content, { flag: "wx", mode: 0o600 });
    return openSync(path, "r");
  } finally {
    rmSync(path, { force: true });
  }
}

/**
 * The command line that starts a program. A script gets its runtime's path, since its environment may have no `PATH`.
 */
function commandFor(program: string, env: Env): string[] {
  if (!program.endsWith(".js") || !existsSync(join(dirname(program), scriptMain))) return [program];
  const isNode = !process.versions.bun && !process.versions["deno"];
  const node = which("node", env) ?? (isNode ? process.execPath : which("node"));
  if (node) return [node, program];
  if (!process.versions.bun) return [process.execPath, "run", "--allow-all", program];
  // Bun drops the first `--`, so give it one of its own.
  return [process.execPath, "--no-env-file", `--config=${devNull}`, program, "--"];
}

/**
 * Runs a binary or a script and gives all that it wrote. Its `output` has the two streams in the order they were read.
 * A script runs on Node, or where there is none, on the runtime of the tests.
 */
export async function spawn(
  binary: string,
  argv: readonly string[] = [],
  options: SpawnOptions = {},
): Promise<SpawnResult> {
  const { env = {}, cwd = process.cwd(), stdin, timeout = 30_000 } = options;
  // Resolve a relative path against this process's folder, not against `cwd`.
  const [program = "", ...words] = commandFor(/[\\/]/.test(binary) ? resolve(binary) : binary, env);
  const input = stdin === undefined ? "ignore" : openInput(stdin);
  let child: ChildProcess;
  try {
    child = start(program, [...words, ...argv], { env, cwd, stdio: [input, "pipe", "pipe"] });
  } finally {
    if (input !== "ignore") closeSync(input);
  }
  const transcript = new Transcript();
  for (const stream of streams) child[stream]?.on("data", (chunk: Uint8Array) => transcript.add(stream, chunk));
  const timer = setTimeout(() => {
    child.kill("SIGKILL");
    // A process that the program started may still hold the pipes open.
    for (const stream of streams) child[stream]?.destroy();
  }, timeout);
  const { exitCode } = await exitOf(child, "close").finally(() => clearTimeout(timer));
  return { ...transcript.written, exitCode };
}
