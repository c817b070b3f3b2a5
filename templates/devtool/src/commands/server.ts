import { command } from "create-cheer";
import type { app } from "../app.ts";

export default command("server")
  .inherits<typeof app>()
  .subcommand("start", () => import("./server-start.ts"));
