// Default subcommands, helpIfEmpty, plug-ins and summaries.
import { describe, expect, test } from "bun:test";
import { command, tree } from "create-cheer";
import { complete } from "create-cheer/completion";
import { run } from "create-cheer/test";
import { app, cases, declare, prints, refused } from "../../support/cases.ts";

const leaf = (name, options, args) =>
  declare(options, args, name).run((given, { path }) => ({ ...given, path: path.join(" ") }));
const parent = (...children) =>
  children.reduce(
    (built, child) => built.subcommand(child),
    declare({ verbose: { type: "boolean", short: "v" } }).version("1"),
  );

const notes = parent(leaf("add", { message: { short: "m", choices: ["hi"] } }), leaf("status")).defaultSubcommand(
  "add",
);
const opener = parent(
  leaf("open", {}, { file: { choices: ["a.txt", "-x", "help"] } }),
  leaf("status"),
).defaultSubcommand("open");

describe("defaultSubcommand", () => {
  cases(notes, [
    ["", { path: "add" }],
    ["-v -m hi", { path: "add", verbose: true, message: "hi" }],
    ["-v status", { path: "status" }],
    ["statsu", refused("unknown-command", "did you mean 'status'?")],
    ["-m hi status", refused("unexpected-argument")],
    ["-vm hi", refused("unknown-option", "put it first, as a word of its own")],
    ["--verbos", refused("unknown-option", "did you mean '--verbose'?")],
    ["--nope", refused("unknown-option", "Usage: app add")],
    ["--help", prints("Usage: app [options] [command]")],
    ["-h -m hi", prints("[default]")],
    ["-m hi -h", prints("Usage: app add")],
    ["help nope", refused("unknown-command")],
    ["-V", prints("app 1")],
  ]);
  cases(opener, [
    ["a.txt", { path: "open", file: "a.txt" }],
    ["-- -x", { file: "-x" }],
    ["-- help", { file: "help" }],
    ["--help a.txt", prints("Commands:")],
  ]);
  const inner = command("inner")
    .subcommand(leaf("a"))
    .subcommand(leaf("b", { deep: {} }))
    .defaultSubcommand("b");
  cases(
    declare()
      .subcommand("lazy", async () => ({ default: inner }))
      .defaultSubcommand("lazy"),
    [
      ["", { path: "lazy b" }],
      ["a", { path: "lazy a" }],
      ["--deep x", { path: "lazy b", deep: "x" }],
      ["c", refused("unknown-command", "'c'")],
    ],
  );

  test.each([
    [notes, "", ["add", "status", "help"]],
    [notes, "--", ["--verbose", "--no-verbose", "--help", "--version", "--message"]],
    [notes, "-m ", ["hi"]],
    [notes, "--message=", ["--message=hi"]],
    [opener, "", ["open", "status", "help", "a.txt", "-x"]],
    [opener, "help ", ["open", "status"]],
  ])("Tab (%#)", async (root, line, values) => {
    expect((await complete(root, line.split(" "))).map(({ value }) => value)).toEqual(values);
  });

  test.each([
    [notes.defaultSubcommand("nope"), "'nope' is not one of its subcommands"],
    [notes.run(String), "both a handler and a default"],
    [notes.subcommandRequired(), "cannot also require one"],
    [notes.version("1", { short: "v" }), "clashes with the -v of 'verbose'"],
  ])("a mistake (%#)", async (root, message) => {
    expect((await run(root)).stderr).toContain(message);
  });
});

describe("helpIfEmpty", () => {
  const greet = leaf("greet", {}, { name: { help: "Who" } }).helpIfEmpty();
  cases(parent(greet).helpIfEmpty().defaultSubcommand("greet"), [
    ["", refused("missing-command", "Commands:")],
    ["greet", refused("missing-required", "Usage: app greet [options] [name]\n\nArguments:\n  [name]      Who")],
    ["-v", refused("missing-required", "Usage: app greet")],
    ["greet --", { name: undefined }],
    ["you", { name: "you" }],
  ]);
});

test("a plug-in adds an option, a hook and a command", async () => {
  const plugin = declare({ profile: { global: true, default: "a" } }, {}, "plugin")
    .persistentBeforeRun((args) => ({ ...args, user: `${args.profile}!` }))
    .subcommand(leaf("whoami"));
  const root = parent(leaf("own")).include(plugin);
  expect((await run(root, ["whoami", "--profile", "b"])).return).toMatchObject({ user: "b!", path: "whoami" });
  expect((await run(root, ["own"])).return).toMatchObject({ user: "a!" });
});

test("a summary places, orders and deprecates a command without loading it", async () => {
  let loads = 0;
  const load = async () => ++loads && { default: app() };
  const root = declare()
    .subcommand("b", load, { about: "B", helpHeading: "Old", deprecated: "use a" })
    .subcommand("c", load, { about: "C" })
    .subcommand("a", load, { about: "A", displayOrder: 1 });
  expect((await run(root, ["-h"])).stdout).toMatch(
    /Commands:\n {2}a +A\n {2}c +C\n.*\n\nOld:\n {2}b +B \[deprecated: use a\]/,
  );
  expect(loads).toBe(0);
  expect((await run(root, ["b"])).stderr).toBe("warning: 'app b' is deprecated: use a\n");
  expect((await tree(root)).subcommands[1]).toMatchObject({ name: "b", deprecated: "use a" });
});
