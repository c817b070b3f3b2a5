import { command } from "create-cheer";
import type { app } from "../app.ts";
import { readStatus } from "../database.ts";

export default command("status")
  .inherits<typeof app>()
  .about("List the migrations, applied and pending")
  .run(({ database }) => readStatus(database))
  // Also adds --json, which prints the result itself.
  .output((rows) => rows.map(({ version, state, name }) => `${version}  ${state}  ${name}`).join("\n"));
