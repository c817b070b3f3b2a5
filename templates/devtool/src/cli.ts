import { app } from "./app.ts";

// A command's file loads only when the command is used. Its `about` is here so that help need not load it either.
export default app
  .subcommand("db", () => import("./commands/db.ts"), { about: "Work with the database" })
  .subcommand("server", () => import("./commands/server.ts"), { about: "Serve the database's status" })
  .subcommand("completion", () => import("create-cheer/completion"), { about: "Print a shell completion script" })
  .subcommand("mcp", () => import("create-cheer/mcp"), { about: "Serve the commands as tools for AI agents" })
  .subcommand("repl", () => import("create-cheer/repl"), { about: "Run commands interactively" });
