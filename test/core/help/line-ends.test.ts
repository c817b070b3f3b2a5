import { expect, test } from "bun:test";
import { command } from "create-cheer";
import { complete } from "create-cheer/completion";
import { manPages } from "create-cheer/reference";
import { run } from "create-cheer/test";

// A text that is imported from a file has CRLF line ends in a Windows checkout.
const appWith = (end) =>
  command("app")
    .option("level", { longHelp: `The level${end}More about it` })
    .subcommand(
      command("sync")
        .longAbout(`Sync the files${end}More about it`)
        .run(() => {}),
    );

test.each([
  ["short help", async (app) => (await run(app, ["-h"])).stdout],
  ["a man page", async (app) => (await manPages(app, { date: new Date(0) }))["app-sync.1"]],
  ["Tab", async (app) => JSON.stringify(await complete(app, ["s"]))],
])("%s takes the first line of a text the same way with CRLF as with LF", async (_, render) => {
  const expected = await render(appWith("\n"));
  expect(expected).toContain("Sync the files");
  expect(await render(appWith("\r\n"))).toBe(expected);
});
