import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { command } from "create-cheer";
import { folders, helpText } from "create-cheer/kit";
import { run } from "create-cheer/test";
import { appFolder } from "../../../src/features/kit/folders.ts";
import { sandbox, writeFiles } from "../../support/sandbox.ts";
import { byHand, within } from "./within.ts";

const folder = sandbox();
const xdg = { XDG_CONFIG_HOME: "/c", XDG_DATA_HOME: "/d", XDG_CACHE_HOME: "/k/", XDG_STATE_HOME: "/s" };
const support = "/h/Library/Application Support/app";

test.each([
  [
    "linux",
    { HOME: "/h", XDG_DATA_HOME: "relative" },
    ["/h/.config/app", "/h/.local/share/app", "/h/.cache/app", "/h/.local/state/app"],
  ],
  ["darwin", { HOME: "/h" }, [support, support, "/h/Library/Caches/app", support]],
  ["win32", { APPDATA: "/r", LOCALAPPDATA: "/l" }, ["/r/app", "/l/app/data", "/l/app/cache", "/l/app/state"]],
  ...["linux", "darwin", "win32"].map((platform) => [platform, xdg, ["/c/app", "/d/app", "/k/app", "/s/app"]]),
])("the folders on %s with %j", (platform, env, paths) => {
  expect(["config", "data", "cache", "state"].map((kind) => appFolder(kind, "app", env, platform))).toEqual(paths);
});

test("config is the folder that config() reads, and nothing is created", async () => {
  const env = { HOME: folder() };
  const app = command("app")
    .config({ name: "other" })
    .option("colour", {})
    .run(({ colour }, context) => ({ colour, ...folders(context) }));
  const { config } = (await run(app, [], { env, prog: "renamed" })).return;
  expect(readdirSync(env.HOME)).toEqual([]);
  writeFiles(config, { "config.toml": 'colour = "red"' });
  expect((await run(app, [], { env })).return.colour).toBe("red");
});

test("only a folder that is asked for must be known", async () => {
  expect(folders(byHand({ env: { XDG_CACHE_HOME: "/k" } })).cache).toBe("/k/app");
  expect((await within((context) => folders(context).data)).stderr).toBe(
    "error: cannot tell where the data folder is: HOME is not set\n hint: set HOME, or set XDG_DATA_HOME to an absolute path\n",
  );
});

test("helpText is what --help prints, for a run or a context built by hand", async () => {
  const leaf = command("leaf")
    .about("Short")
    .longAbout("The long story")
    .run(async (_args, context) => context.print(await helpText(context)));
  const root = command("app")
    .option("loud", { type: "boolean", global: true })
    .subcommand("leaf", async () => ({ default: leaf }));
  const { stdout } = await run(root, ["leaf", "--help"], { prog: "renamed" });
  expect(stdout).toContain("The long story");
  expect((await run(root, ["leaf"], { prog: "renamed" })).stdout).toBe(stdout);
  expect(`${await helpText(byHand({ root, path: ["leaf"], prog: "renamed" }))}\n`).toBe(stdout);
});
