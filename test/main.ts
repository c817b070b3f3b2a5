// Runs `bun test` with one folder for what its processes share. `--all` adds what belongs to test:all, and every other
// word goes to `bun test`. Its workers have no hook that runs after the last of them, so the folder is removed here.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const words = process.argv.slice(2).filter((word) => word !== "--all");
const isAll = process.argv.includes("--all");
// This takes the place of the pattern in bunfig.toml, which hides the *.all.test.ts files.
if (isAll) words.unshift("--path-ignore-patterns=**/node_modules/**");

const shared = realpathSync(mkdtempSync(join(tmpdir(), "cheer-shared-")));
const child = Bun.spawn([process.execPath, "test", ...words], {
  env: { ...process.env, TEST_SHARED: shared, TEST_ALL: isAll ? "1" : "" },
  stdio: ["inherit", "inherit", "inherit"],
});
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
process.exitCode = await child.exited;
rmSync(shared, { recursive: true, force: true });
