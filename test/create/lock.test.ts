import { afterAll, expect, test } from "bun:test";
import { existsSync, lutimesSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withLock } from "../../src/create/project/lock.ts";
import { sandbox } from "../support/sandbox.ts";

const folder = sandbox();
const name = ".create-cheer-lock";
const never = new AbortController().signal;
// By its command line, this could be a running create-cheer.
const lookalike = Bun.spawn(["sh", "-c", "read line", "create-cheer"], { stdin: "pipe" });
afterAll(() => lookalike.kill());
const holding = (text) => (file) => writeFileSync(file, text);

test.each([
  ["of a process that has ended", holding(`${Bun.spawnSync(["true"]).pid}`), 0],
  ["whose process id is in use again", holding(`${lookalike.pid}`), -60],
  ["that is empty", holding(""), -60],
  ["from the future", holding(""), 3600],
  ["in another format", holding('{"version":2}'), -60],
  ["that is a broken link", (file) => symlinkSync("nowhere", file), -60],
])("a stale lock %s does not block", async (_, write, seconds) => {
  const root = folder({});
  const time = new Date(Date.now() + seconds * 1000);
  write(join(root, name));
  lutimesSync(join(root, name), time, time);
  expect(await withLock(root, never, async () => "done")).toBe("done");
  expect(existsSync(join(root, name))).toBe(false);
});

test.each([`${lookalike.pid}`, "", '{"version":2}'])("a new lock is waited for (case %#)", async (text) => {
  const root = folder({ [name]: text });
  await expect(withLock(root, AbortSignal.abort(new Error("waited")), async () => {})).rejects.toThrow("waited");
  expect(readFileSync(join(root, name), "utf8")).toBe(text);
});

test("a run that lost its lock stops, and leaves the new owner's lock alone", async () => {
  const root = folder({});
  const work = async (assertHeld) => {
    assertHeld();
    writeFileSync(join(root, name), `${lookalike.pid}`);
    assertHeld();
  };
  await expect(withLock(root, never, work)).rejects.toThrow("took over");
  expect(readFileSync(join(root, name), "utf8")).toBe(`${lookalike.pid}`);
});
