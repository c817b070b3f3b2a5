import { expect, test } from "bun:test";
import { command, tree } from "create-cheer";
import { run } from "create-cheer/test";
import ship from "../../fixtures/ship.ts";
import { declare, echoing } from "../../support/cases.ts";

test("a tree is plain data, with lazy commands loaded", async () => {
  const child = declare({ dryRun: { type: "boolean", validate() {} } }, { file: { default: () => "x" } }, "inner");
  const root = command("app")
    .about("About")
    .subcommand("mounted", async () => ({ default: echoing(child.group("g", { options: ["dryRun"] })) }), {
      about: "From the summary",
      aliases: ["m"],
    });
  const empty = { examples: [], arguments: [], options: [], groups: [], subcommands: [] };
  expect(await tree(root)).toStrictEqual({
    ...empty,
    name: "app",
    aliases: [],
    about: "About",
    runnable: false,
    subcommands: [
      {
        ...empty,
        name: "mounted",
        aliases: ["m"],
        about: "From the summary",
        runnable: true,
        arguments: [{ name: "file", type: "string", required: false }],
        options: [{ name: "dryRun", flag: "--dry-run", type: "boolean", required: false }],
        groups: [{ name: "g", options: ["dryRun"] }],
      },
    ],
  });
});

test("a tree holds nothing hidden and no secret", async () => {
  const text = JSON.stringify(await tree(ship));
  expect(text).toContain('"--token"');
  expect(text).not.toMatch(/hunter2|internal|debug/);
});

test("one base can be extended twice, and stays as it was", async () => {
  const base = command("app").option("shared");
  const [a, b] = [echoing(base.option("a")), echoing(base.option("b"))];
  expect(Object.keys((await run(a)).return)).toEqual(["shared", "a"]);
  expect(Object.keys((await run(b)).return)).toEqual(["shared", "b"]);
  expect(Object.keys((await run(echoing(base))).return)).toEqual(["shared"]);
});

test("one command can be mounted in two places", async () => {
  const child = echoing(command("child"));
  const root = command("app")
    .subcommand(declare({ a: {} }, {}, "a").subcommand(child))
    .subcommand(declare({ b: {} }, {}, "b").subcommand(child));
  expect(Object.keys((await run(root, ["a", "child"])).return)).toEqual(["a"]);
  expect(Object.keys((await run(root, ["b", "child"])).return)).toEqual(["b"]);
});

test("include adds another command's inputs, rules and persistent hooks, in place", async () => {
  const paging = declare({ limit: { type: "integer", default: 20 } }, { page: {} }, "paging")
    .validate(({ limit }) => (limit ? undefined : "no limit"))
    .persistentBeforeRun((args) => ({ ...args, paged: true }));
  const root = echoing(declare({ first: {} }).include(paging).option("last"));
  expect(Object.keys((await run(root)).return)).toEqual(["page", "first", "limit", "last", "paged"]);
  expect((await run(root, ["--limit", "0"])).error.message).toBe("no limit");
  expect((await run(root.include(paging))).stderr).toContain("the option 'limit' is declared twice");
  expect((await run(root.include(echoing(paging)))).stderr).toContain("'paging' may have only inputs");
});
