import { afterAll } from "bun:test";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";

/** Gives a function that makes a fresh folder holding `files`. The folders go when the test file ends. */
export function sandbox() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "cheer-sandbox-")));
  afterAll(() => rmSync(root, { recursive: true, force: true }), 120_000);
  return (files = {}) => writeFiles(mkdtempSync(join(root, "t")), files);
}

/** Writes each path's text, or its object as JSON. */
export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    const plain = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(folder, path), plain ? content : JSON.stringify(content));
  }
  return folder;
}

/** A hash of every file under `folder`, by path, to show what did and did not change. */
export function snapshot(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).map((entry) => {
    const path = join(entry.parentPath, entry.name);
    return [relative(folder, path), entry.isFile() ? Bun.hash(readFileSync(path)) : "not a file"];
  });
  return Object.fromEntries(entries);
}

/** Runs a program to its end, with no terminal. */
export async function exec(argv, { cwd, env = process.env, stdin } = {}) {
  const child = Bun.spawn(argv, {
    cwd,
    env,
    stdin: stdin === undefined ? "ignore" : new Blob([stdin]),
    stderr: "pipe",
  });
  const [stdout, stderr, exitCode] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  return { stdout, stderr, exitCode };
}

/** Runs a program that must succeed, and gives its stdout. */
export async function succeed(argv, options) {
  const { stdout, stderr, exitCode } = await exec(argv, options);
  if (exitCode !== 0) throw new Error(`${argv.join(" ")} exited ${exitCode}\n${stdout}${stderr}`);
  return stdout;
}

/** Waits for a condition; the test's own timeout ends a wait in vain. */
export async function until(condition) {
  while (!(await condition())) await Bun.sleep(20);
}
