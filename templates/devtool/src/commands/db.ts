import { command } from "create-cheer";
import type { app } from "../app.ts";

export default command("db")
  .inherits<typeof app>()
  .about("Work with the database")
  .subcommand("migrate", () => import("./db-migrate.ts"))
  .subcommand("status", () => import("./db-status.ts"));
