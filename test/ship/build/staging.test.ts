import { expect, test } from "bun:test";
import { existsSync, readdirSync, utimesSync } from "node:fs";
import { basename, join } from "node:path";
import { withStaging } from "../../../src/ship/build/staging.ts";
import { sandbox, until, writeFiles } from "../../support/sandbox.ts";

const folder = sandbox();

test("a staging folder stays while its run lives, and is cleared once that is killed", async () => {
  const cwd = folder({
    "run.ts": `
      import { withStaging } from ${JSON.stringify(join(import.meta.dir, "../../../src/ship/build/staging.ts"))};
      await withStaging("out", () => Bun.write("ready", "").then(() => Bun.sleep(60_000)));`,
    "out/.cheer-backup/mine": "",
  });
  const out = join(cwd, "out");
  await using run = Bun.spawn([process.execPath, "run.ts"], { cwd });
  await until(() => existsSync(join(cwd, "ready")));
  await withStaging(out, async () => {});
  expect(readdirSync(out)).toHaveLength(2);
  run.kill("SIGKILL");
  await run.exited;
  await withStaging(out, async () => {});
  expect(readdirSync(out)).toEqual([".cheer-backup"]);
}, 30_000);

test("another machine's is cleared only when it is old", async () => {
  const [fresh, old] = [".cheer-1-00000000-999999-aaaaaa", ".cheer-1-00000000-999999-bbbbbb"];
  const out = writeFiles(folder(), { [`${fresh}/a`]: "", [`${old}/a`]: "" });
  utimesSync(join(out, old), 1e9, 1e9);
  await withStaging(out, async (staging) => expect(readdirSync(out).sort()).toEqual([fresh, basename(staging)].sort()));
});
