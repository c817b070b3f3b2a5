import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { command } from "create-cheer";
import { confirm, logger } from "create-cheer/kit";
import type { app } from "../app.ts";
import { cacheFolder } from "../cache.ts";

const clear = command("clear")
  .inherits<typeof app>()
  .about("Forget every stored sum")
  .effect("destructive")
  .run(async (_args, context) => {
    const log = logger(context);
    const folder = cacheFolder(context);
    if (!existsSync(folder)) return log.info("The cache is already empty");
    // With no terminal and no --yes, this fails rather than waits.
    if (!(await confirm(context, `Delete the sums in ${folder}?`))) return log.info("Nothing was deleted");
    await rm(folder, { recursive: true, force: true });
    log.success("Cleared the cache");
  });

export default command("cache").inherits<typeof app>().subcommand(clear);
