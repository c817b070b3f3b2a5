import { describe, expect, test } from "bun:test";
import { command } from "create-cheer";
import { run } from "create-cheer/test";
import { cases, declare, echoing, prints, refused } from "../../support/cases.ts";

const located = (built) => built.run((args, { path }) => ({ ...args, path: path.join(" ") }));
const leaf = (name, options, args) => located(declare(options, args, name));

describe("levels", () => {
  const db = declare({ url: {} }, {}, "db")
    .subcommandRequired()
    .subcommand(leaf("migrate", { target: {}, port: { type: "integer", default: 2 } }).aliases("up"));
  const root = declare({
    profile: {},
    port: { type: "integer", default: 1, max: 9, short: "p" },
    include: { multi: true, global: true, short: "I" },
    verbose: { type: "count", global: true, short: "v" },
  })
    .version("1.0")
    .subcommand(db)
    .subcommand(leaf("status"));

  cases(root, [
    ["--profile db status", { path: "status", profile: "db", port: 1 }],
    ["db --url u up --target t", { path: "db migrate", url: "u", target: "t" }],
    ["-v -I a db -vI b migrate -v -I c", { verbose: 3, include: ["a", "b", "c"] }],
    ["db migrate", { port: 2 }],
    ["--port 5 db migrate", { port: 5 }],
    ["--port 5 db migrate -p 6", { port: 6 }],
    ["db migrate --port 10", refused("invalid-value", "at most 9")],
    ["status --profile x", refused("unknown-option", "an option of 'app'; put it before 'status'")],
    ["db --target x migrate", refused("unknown-option", "an option of 'app db migrate'; put it after 'migrate'")],
    ["--target x db up", refused("unknown-option", "'app db migrate'")],
    ["db", refused("missing-command", "migrate")],
    ["stat", refused("unknown-command", "did you mean 'status'?")],
    ["-- status", refused("unexpected-argument")],
    ["", prints("Usage: app [options] <command>")],
    ["--bogus", refused("unknown-option")],
    ["help", prints("Usage: app [options]")],
    ["help db up", prints("Usage: app db migrate")],
    ["db help migrate", prints("Usage: app db migrate")],
    ["--help db", prints("Usage: app db")],
    ["help db nope", refused("unknown-command", "nope")],
    ["help status extra", refused("unknown-command")],
    ["status help", refused("unexpected-argument")],
    ["db migrate --bogus extra --port x --target --help", prints("Usage: app db migrate")],
    ["nope --help", refused("unknown-command")],
    ["--version nope", refused("unknown-command")],
    ["--bogus -vV", prints("app 1.0\n")],
    ["status -V", refused("unknown-option")],
  ]);
  cases(root.propagateVersion().subcommand(leaf("own").version("2.0")), [
    ["db migrate --version", prints("app 1.0\n")],
    ["own -V", prints("app own 2.0\n")],
  ]);
});

describe("an author's own help and version", () => {
  cases(
    leaf("app", { host: { short: "h" }, version: {} })
      .version("1.0")
      .subcommand(leaf("help")),
    [
      ["-h x --version 2", { host: "x", version: "2" }],
      ["help", { path: "help" }],
      ["--help", prints("      --help")],
      ["-V", prints("app 1.0")],
    ],
  );
});

describe("prefixes", () => {
  const root = command("app")
    .inferSubcommands()
    .subcommand(leaf("check"))
    .subcommand(leaf("checkout").aliases("s", "switch-to"))
    .subcommand(leaf("status"))
    .subcommand(leaf("stash-secretly").hide());
  cases(root, [
    ["check", { path: "check" }],
    ["checko", { path: "checkout" }],
    ["s", { path: "checkout" }],
    ["sta", { path: "status" }],
    ["stash-secretly", { path: "stash-secretly" }],
    ["sw", refused("unknown-command")],
    ["ch", refused("ambiguous-command", "check, checkout")],
    [[""], refused("unknown-command")],
  ]);
});

describe("a parent that runs", () => {
  const parent = declare({ model: { required: true } }, { prompt: { required: true }, more: {} });
  cases(located(parent.subcommand(leaf("history"))), [
    ["--model m hi", { path: "", prompt: "hi" }],
    ["--model m hi history", { path: "", more: "history" }],
    ["--model m -- history", { path: "", prompt: "history" }],
    ["--model m history", { path: "history", model: "m", prompt: undefined }],
    ["history", refused("missing-required", "put --model before 'history'")],
  ]);
});

describe("external subcommands", () => {
  const parent = declare({ quiet: { type: "boolean" } }).externalSubcommands();
  cases(located(parent.subcommand(leaf("status"))), [
    ["--quiet lint --help -- x", { quiet: true, externalSubcommand: { name: "lint", argv: ["--help", "--", "x"] } }],
    ["status", { path: "status" }],
    ["", { path: "", externalSubcommand: undefined }],
    ["help lint", refused("unknown-command")],
  ]);
  cases(located(parent.subcommandRequired()), [["", refused("missing-command")]]);
});

describe("standalone", () => {
  const root = declare({ token: { required: true, global: true }, host: {} })
    .validate(() => "the root's rule ran")
    .persistentBeforeRun(() => {
      throw new Error("the root's hook ran");
    })
    .subcommand(echoing(declare({ host: {} }, {}, "login").standalone()));

  test("skips what is above, and inherits nothing", async () => {
    expect((await run(root, ["login"])).return).toStrictEqual({ host: undefined });
  });
  test("says so when an option typed above has no effect", async () => {
    const result = await run(root, ["--host", "above", "login", "--host", "own"]);
    expect(result).toMatchObject({ return: { host: "own" }, stderr: "warning: --host has no effect on 'app login'\n" });
    expect((await run(root, ["--host", "above", "login"])).return).toStrictEqual({ host: undefined });
  });
  cases(root, [["login --token t", refused("unknown-option", "'app login' does not use it")]]);
});

describe("lazy subcommands", () => {
  function lazyTree(base = command("app"), aliases = ["bare-alias"]) {
    const loaded = [];
    const load = (name, built) => async () => {
      loaded.push(name);
      return { default: built };
    };
    const root = base
      .subcommand("summed", load("summed", leaf("other-name")), { about: "Has a summary", aliases: ["su"] })
      .subcommand(
        "bare",
        load(
          "bare",
          leaf("bare")
            .about("Has none")
            .aliases(...aliases),
        ),
      );
    return { root, loaded };
  }

  test.each([
    ["summed", ["summed"], "summed"],
    ["su", ["summed"], "summed"],
    ["bare", ["bare"], "bare"],
    ["bare-alias", ["bare"], "bare"],
    ["--help", ["bare"], undefined],
  ])("%s loads only %j", async (word, expected, path) => {
    const { root, loaded } = lazyTree();
    expect((await run(root, [word])).return?.path).toBe(path);
    expect(loaded).toEqual(expected);
  });

  test("a word for the parent's own argument loads nothing", async () => {
    const { root, loaded } = lazyTree(leaf("app", {}, { word: {} }), []);
    expect((await run(root, ["hello"])).return.word).toBe("hello");
    expect(loaded).toEqual([]);
  });

  cases(lazyTree().root, [
    ["--help", prints("  summed, su        Has a summary\n  bare, bare-alias  Has none\n")],
    ["su --help", prints("Has a summary\n\nUsage: app summed")],
  ]);
});

test("a lazy command that fails to load for a hint is reported, not thrown", async () => {
  const root = command("app")
    .subcommandRequired()
    .subcommand("x", () => Promise.reject(new Error("broken")));
  expect(await run(root)).toMatchObject({ exitCode: 1, stderr: "error: broken\n" });
});

describe("an option declared again", () => {
  const parent = declare({ url: { required: true }, all: { type: "boolean", conflictsWith: ["file"] } }, { file: {} });
  cases(located(parent.subcommand(leaf("sub", { url: { required: false }, all: { type: "boolean", help: "New" } }))), [
    ["sub", refused("missing-required", "--url")],
    ["sub --url u --all", { url: "u", all: true }],
  ]);
});
