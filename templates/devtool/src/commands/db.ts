import { command } from "create-cheer";
import type { app } from "../app.ts";

export default command("db")
  .inherits<typeof app>()
  .subcommand("migrate", () => import("./db-migrate.ts"))
  .subcommand("status", () => import("./db-status.ts"));
