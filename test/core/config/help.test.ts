import { expect, test } from "bun:test";
import { manPages, markdown } from "create-cheer/reference";
import { run } from "create-cheer/test";
import { app, declare, echoing } from "../../support/cases.ts";

const options = { x: { multi: true, path: true, merge: true, env: "X" } };
const root = echoing(declare(options).config({ short: "c" })).subcommand(echoing(declare({}, {}, "sub")));
const helpOf = async (command, ...argv) => (await run(command, [...argv, "-h"])).stdout.replace(/\s+/g, " ");

test("the short flag of --config is in help and the reference pages", async () => {
  const man = (await manPages(root))["app.1"].replaceAll("\\-", "-");
  for (const text of [await helpOf(root), await helpOf(root, "sub"), await markdown(root), man])
    expect(text).toContain("-c, --config");
});

test("help tells of path and merge, as far as they have an effect", async () => {
  expect(await helpOf(root)).toMatch(/in config: relative to the file.*adds to config and env/);
  expect(await helpOf(app(options))).toContain("adds to env");
  expect(await helpOf(app(options))).not.toContain("config");
});
