import { expect, test } from "bun:test";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { which } from "../../../src/platform/which.ts";
import { runChild } from "../../../src/ship/build/child.ts";
import { runTask } from "../../../src/ship/build/task.ts";
import { isAlive } from "../../support/interrupt.ts";
import { sandbox, until } from "../../support/sandbox.ts";

const folder = sandbox();

test("an answer much larger than a pipe arrives whole, whatever else is printed", async () => {
  const source = 'export default (count: number) => (process.stdout.write("noise"), "x".repeat(count));';
  const { answer } = await runTask(source, 20_000_000, { cwd: import.meta.dir });
  expect(answer?.length).toBe(20_000_000);
});

test("a child never gets the key that signs updates", async () => {
  const { stdout } = await runChild(["/usr/bin/env"], { cwd: folder(), env: { CHEER_UPDATE_KEY: "key", OTHER: "1" } });
  expect(stdout).toBe("OTHER=1\n");
});

test("a program that cannot start is an error that names it", async () => {
  await expect(runChild(["/no/such/program"], { cwd: folder() })).rejects.toThrow("cannot start /no/such/program");
});

test("a child, and what it started, end when the parent is killed", async () => {
  const cwd = folder({
    "parent.ts": `
      import { runChild } from ${JSON.stringify(join(import.meta.dir, "../../../src/ship/build/child.ts"))};
      await runChild(["sh", "-c", "cat; sleep 100 & echo $$ $! > started; mv started pids; wait"], { cwd: "." });`,
  });
  const parent = Bun.spawn([process.execPath, "parent.ts"], { cwd });
  await until(() => existsSync(join(cwd, "pids")));
  const pids = readFileSync(join(cwd, "pids"), "utf8").split(" ").map(Number);
  expect(pids.map(isAlive)).toEqual([true, true]);
  parent.kill("SIGKILL");
  await until(() => !pids.some(isAlive));
}, 30_000);

test("which passes over folders and files that cannot be run", () => {
  const top = folder({ "a/tool/x": "", "b/tool": "", "c/tool": "", "d/tool": "" });
  for (const path of ["c/tool", "d/tool"]) chmodSync(join(top, path), 0o755);
  const PATH = ["missing", "a", "b", "c", "d"].map((name) => join(top, name)).join(":");
  expect([which("tool", { PATH }), which("other", { PATH }), which("tool", {})]).toEqual([
    join(top, "c/tool"),
    undefined,
    undefined,
  ]);
});
