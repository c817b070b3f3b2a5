import { expect, test } from "bun:test";
import { join } from "node:path";
import { exec } from "../support/sandbox.ts";

test("a guard ends its process, even if the one that added it dies in that same turn", async () => {
  await using guarded = Bun.spawn(["sleep", "30"]);
  const code = `
    import { startGuard } from ${JSON.stringify(join(import.meta.dir, "../../src/platform/guard.ts"))};
    startGuard().add(${guarded.pid});
    process.kill(process.pid, "SIGKILL");`;
  await exec([process.execPath, "--eval", code]);
  await guarded.exited;
  expect(guarded.signalCode).toBe("SIGKILL");
});
