import { app } from "./app.ts";

// A command's file loads only when the command is used. Its `about` is here so that help need not load it either.
export default app
  .subcommand("sum", () => import("./commands/sum.ts"), { about: "Print the SHA-256 sum of each file" })
  .subcommand("largest", () => import("./commands/largest.ts"), { about: "List the largest files under a folder" })
  .subcommand("cache", () => import("./commands/cache.ts"), { about: "Manage the stored sums" })
  .subcommand("completion", () => import("create-cheer/completion"), { about: "Print a shell completion script" });
