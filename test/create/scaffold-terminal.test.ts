import { afterAll, expect, setDefaultTimeout, test } from "bun:test";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { machineWith } from "../support/package.ts";
import { sandbox, until, writeFiles } from "../support/sandbox.ts";
import { keys, terminal } from "../support/terminal.ts";
import { packed } from "./packed.ts";

setDefaultTimeout(60_000);
const folder = sandbox();
const { PATH } = machineWith(folder(), ["bun", "git", "sh", "stty"]);

// A registry that never answers, so that an install lasts until it is interrupted.
let requests = 0;
const registry = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  idleTimeout: 0,
  fetch() {
    requests++;
    return new Promise(() => {});
  },
});
afterAll(() => void registry.stop(true));

/** Starts create-cheer on a terminal, inside a shell that then reports its exit code and the terminal's state. */
function start(args, cwd, more = {}) {
  const script = 'trap : INT; before=$(stty -g); "$@"; code=$?; [ "$before" = "$(stty -g)" ] && echo "restored $code."';
  const env = { PATH, HOME: folder(), BUN_CONFIG_REGISTRY: registry.url.href, ...more };
  const session = terminal(["sh", "-c", script, "sh", join(packed, "src/create/main.ts"), ...args], { cwd, env });
  return {
    shows: session.waitFor,
    type: session.type,
    raw: () => session.raw,
    async exitCode() {
      const [, code] = /restored (\d+)/.exec(await session.waitFor(/restored \d+\./));
      await session.close();
      expect(session.raw.lastIndexOf("\x1b[?25h")).toBeGreaterThanOrEqual(session.raw.lastIndexOf("\x1b[?25l"));
      return Number(code);
    },
  };
}

test("asks for the folder until one is usable, and for the template", async () => {
  const cwd = folder({ "a/notes.txt": "" });
  const session = start(["--no-install"], cwd);
  await session.shows(/┌ +Cheer +Create a project\n *│\n◆ {2}Which folder/);
  session.type("a\r");
  await session.shows("already holds notes.txt");
  session.type("b\r");
  await session.shows("Which template");
  session.type(keys.down + keys.enter);
  await session.shows(/◇ {2}Next steps ─+╮\n│ +│\n│ {2}cd ab +│[\s\S]*└ {2}Created ab\n/);
  expect(await session.exitCode()).toBe(0);
  expect(existsSync(join(cwd, "ab/src/migrations"))).toBe(true);
});

test.each([[["--yes"]], [["new", "my-app", "-t", "greeter"]]])("asks nothing with %j", async (args) => {
  const cwd = folder();
  expect(await start([...args, "--no-install"], cwd).exitCode()).toBe(0);
  expect(readdirSync(cwd)).toEqual(["my-app"]);
});

test.each([
  ["ctrlC", "Which folder", []],
  ["ctrlC", "Which template", ["app"]],
  ["ctrlD", "Which folder", []],
  ["escape", "Which folder", []],
])("%s at %j says so, exits 130 and writes nothing", async (key, question, args) => {
  const cwd = folder();
  const session = start(args, cwd);
  await session.shows(question);
  session.type(keys[key] ?? "\x1b");
  await session.shows("└  Cancelled\n");
  expect(await session.exitCode()).toBe(130);
  expect(readdirSync(cwd)).toEqual([]);
});

test("init and add are on the rail too, which is ASCII without colour where it has to be", async () => {
  const cwd = folder({ "package.json": { name: "app" } });
  for (const [args, last] of [
    [["init", "--no-install"], "The project has Cheer"],
    [["add", "sync"], "Added the command 'sync'"],
  ]) {
    const session = start(args, cwd, { LC_ALL: "C", NO_COLOR: "1" });
    await session.shows(/^\+ +Cheer [\s\S]*o {2}Next steps -+\+/);
    await session.shows(`+  ${last}\n`);
    expect(await session.exitCode()).toBe(0);
    expect(session.raw()).not.toMatch(/\[[\d;]*m|\P{ASCII}/u);
  }
});

test.each([
  ["new folders", {}, {}, "a/b", []],
  ["a folder with .git", { ".git/keep": "" }, {}, ".", [".git", ".git/keep"]],
  ["a folder that the user writes to meanwhile", {}, { "a/src/mine": "" }, "a", ["a", "a/src", "a/src/mine"]],
])("Ctrl-C during the install takes back only its own files from %s", async (_, before, meanwhile, dir, left) => {
  const cwd = folder(before);
  const seen = requests;
  const session = start([dir, "--yes", ...(dir === "." ? ["--no-git"] : [])], cwd);
  await session.shows("Installing");
  await until(() => requests > seen);
  writeFiles(cwd, meanwhile);
  session.type(keys.ctrlC);
  await session.shows("└  Cancelled\n");
  expect(await session.exitCode()).toBe(130);
  expect(readdirSync(cwd, { recursive: true }).sort()).toEqual(left);
});
