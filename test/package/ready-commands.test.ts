import { expect, test } from "bun:test";
import { check, command } from "create-cheer";

// Generated projects repeat these lines in their summaries, and a summary must agree with its command. They cannot change.
test.each([
  ["completion", "Print a shell completion script"],
  ["mcp", "Serve the commands as tools for AI agents"],
  ["repl", "Run commands interactively"],
])("the summary that projects give %s still fits it", async (name, about) => {
  const app = command("app").subcommand(name, () => import(`create-cheer/${name}`), { about });
  expect(await check(app)).toBeUndefined();
});
