import { describe, expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { complete } from "../../../src/core/completion/index.ts";
import { command, DefinitionError } from "../../../src/index.ts";
import { run } from "../../../src/testing/index.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const cwd = folder({ "a.txt": "", "b c.txt": "", "src/main.ts": "", "src/lib/x.ts": "", ".env": "", "[x]/y": "" });
symlinkSync("src", join(cwd, "link"));
symlinkSync("nowhere", join(cwd, "lost"));
const everything = ["[x]/", "a.txt", "b c.txt", "link/", "lost", "src/"];

const values = async (root, line, options) =>
  (await complete(root, line.split(" "), { cwd, env: {}, ...options })).map(({ value }) => value);
const leaf = (name) => command(name).run(() => {});

const app = command("app")
  .version("1.0.0")
  .option("verbose", { type: "count", short: "v", global: true, help: "Say more" })
  .option("profile", { global: true, choices: ["home", "work"] })
  .option("rootOnly", { type: "count" })
  .subcommand(
    command("build")
      .about("Build it")
      .aliases("mk")
      .option("format", { short: "f", choices: ["json", "yaml"], aliases: ["style"] })
      .option("color", { choices: ["always", "never"], defaultMissingValue: "always" })
      .option("cache", { type: "boolean" })
      .option("clean", { type: "boolean", conflictsWith: ["cache"] })
      .option("debug", { hide: true, choices: ["on"] })
      .option("tag", { multi: true, valueDelimiter: ",", choices: ["red", "green"] })
      .option("size", { type: "integer", numArgs: [2, 3], choices: [1, -2] })
      .option("jobs", { type: "integer" })
      .option("input", { short: "i" })
      .option("out", { complete: "directory" })
      .option("message", { complete: "none" })
      .option("token", { secret: true, choices: ["hunter2"], default: "hunter2" })
      .option("pass", { allowHyphenValues: true, choices: ["-x"] })
      .run(() => {}),
  )
  .subcommand(command("db").subcommand(leaf("migrate")).subcommand(leaf("seed")).inferSubcommands())
  .subcommand(leaf("internal").hide().aliases("int"))
  .subcommand(
    command("copy")
      .argument("from", { multi: true, required: true, choices: ["here"] })
      .argument("to", { required: true, choices: ["there"] })
      .run(() => {}),
  )
  .subcommand(
    command("exec")
      .argument("tool", { required: true, choices: ["make"] })
      .argument("rest", { trailing: true })
      .run(() => {}),
  )
  .subcommand(leaf("login").standalone())
  .subcommand(leaf("plugin").externalSubcommands());

test.each([
  ["", ["build", "db", "copy", "exec", "login", "plugin", "help"]],
  ["b", ["build"]],
  ["m", ["mk"]],
  ["in", []],
  ["db ", ["migrate", "seed", "help"]],
  ["db m --p", ["--profile"]],
  ["help d", ["db"]],
  ["help db ", ["migrate", "seed"]],
  ["help build ", []],
  ["nonsense ", []],
  ["--profile work b", ["build"]],
  ["--profile ", ["home", "work"]],
  ["-", ["--verbose", "-v", "--profile", "--root-only", "--help", "-h", "--version", "-V"]],
  ["db seed --", ["--verbose", "--profile", "--help"]],
  ["db seed ", ["--verbose", "-v", "--profile", "--help", "-h"]],
  ["-v --profile home db seed --", ["--verbose", "--help"]],
  ["login --", ["--help"]],
  ["mk --f", ["--format"]],
  ["build --format", ["--format"]],
  ["build --st", ["--style"]],
  ["build --d", []],
  ["build --debug ", ["on"]],
  ["build --no", ["--no-cache", "--no-clean"]],
  ["build --no-cache --no", ["--no-clean"]],
  ["build -f json --f", []],
  ["build --tag red --ta", ["--tag"]],
  ["build --cache --c", ["--color"]],
  ["build --clean --c", ["--color"]],
  ["build --cache=off --c", ["--color", "--clean"]],
  ["build --unknown --f", ["--format"]],
  ["build --format ", ["json", "yaml"]],
  ["build --format --", []],
  ["build --format=j", ["--format=json"]],
  ["build --style=", ["--style=json", "--style=yaml"]],
  ["build -vfj", ["-vfjson"]],
  ["build -f=y", ["-f=yaml"]],
  ["build --unknown=", []],
  ["build --no-cache=", []],
  ["build --cache=", ["--cache=true", "--cache=false"]],
  ["build --color=n", ["--color=never"]],
  ["build --color n", []],
  ["build --tag red,", ["red,green"]],
  ["build --tag=green,r", ["--tag=green,red"]],
  ["build --size 1 -", ["-2"]],
  ["build --size 1 1 ", ["1", "-2"]],
  ["build --size 1 1 --j", ["--jobs"]],
  ["build --pass -", ["-x"]],
  ["build --jobs ", []],
  ["build --message ", []],
  ["build --token ", []],
  ["build --input ", everything],
  ["build --input .", [".env"]],
  ["build --input ..", ["../"]],
  ["build --input src/", ["src/lib/", "src/main.ts"]],
  ["build --input [x]/", ["[x]/y"]],
  ["build --input missing/", []],
  ["build --input a.txt/", []],
  ["build --input=./b", ["--input=./b c.txt"]],
  ["build -ilink/m", ["-ilink/main.ts"]],
  ["build --out ", ["[x]/", "link/", "src/"]],
  ["build -- --", []],
  ["copy ", ["here"]],
  ["copy here ", ["here", "there"]],
  ["exec ", ["make"]],
  ["exec make ", everything],
  ["exec make --", []],
  ["plugin anything --x a", ["a.txt"]],
])("%p offers %j", async (line, expected) => expect(await values(app, line)).toEqual(expected));

test("gives a description only where there is one", async () => {
  expect(await complete(app, ["b"])).toStrictEqual([{ value: "build", description: "Build it" }]);
  expect(await complete(app, ["--verb"])).toStrictEqual([{ value: "--verbose", description: "Say more" }]);
  expect(await complete(app, ["d"])).toStrictEqual([{ value: "db" }]);
});

test("describes with the first line of the long text where there is no short one", async () => {
  const long = (name) => leaf(name).longAbout("First\nSecond");
  const root = command("app")
    .option("only", { longHelp: "\nFirst\r\nSecond" })
    .option("both", { help: "Short", longHelp: "Long" })
    .subcommand(long("eager").aliases("other"))
    .subcommand("lazy", async () => ({ default: long("lazy") }))
    .subcommand(long("both").about("Short"));
  const described = async (word) => (await complete(root, [word]))[0].description;
  for (const word of ["e", "l", "ot", "--o"]) expect(await described(word)).toBe("First");
  for (const word of ["b", "--b"]) expect(await described(word)).toBe("Short");
});

test("takes no words for a new word", async () => expect(await complete(app, [])).toEqual(await complete(app, [""])));

test("lists an absolute folder", async () => {
  expect(await complete(app, ["build", "-i", `${cwd}/a`])).toEqual([{ value: `${cwd}/a.txt` }]);
});

test("an exclusive group, and an argument, rule options out", async () => {
  const root = command("app")
    .argument("file")
    .option("all", { type: "count", conflictsWith: ["file"] })
    .option("json", { type: "count" })
    .option("yaml", { type: "count" })
    .group("format", { options: ["json", "yaml"], mutuallyExclusive: true })
    .run(() => {});
  expect(await values(root, "--json --")).toEqual(["--all", "--json", "--help"]);
  expect(await values(root, "x --")).toEqual(["--json", "--yaml", "--help"]);
});

test("a command with subcommands and arguments offers both, each once", async () => {
  const root = command("app")
    .argument("name", { complete: () => ["sub", "some", "some"] })
    .subcommand(leaf("sub").aliases("under"))
    .run(() => {});
  expect(await values(root, "s")).toEqual(["sub", "some"]);
  expect(await values(root, "u")).toEqual(["under"]);
});

test("the parser knows every name that Tab offers, and takes it without a conflict", async () => {
  const picks = fc.array(fc.tuple(fc.constantFrom("", "-"), fc.nat()), { maxLength: 6 });
  const property = fc.asyncProperty(picks, async (steps) => {
    const words = [];
    for (const [start, pick] of steps) {
      const offered = await complete(app, [...words, start], { cwd });
      if (offered.length) words.push(offered[pick % offered.length].value);
    }
    const { error } = await run(app, words);
    expect(["unknown-option", "unknown-command", "conflict", "unexpected-argument"]).not.toContain(error?.kind);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

describe("an author's completer", () => {
  const recording = (base, spec = {}) => {
    const calls = [];
    const complete = (...args) => {
      calls.push(args);
      return [{ value: "one", description: "First" }, "only", "two"];
    };
    return { calls, root: base.option("pick", { ...spec, complete }).run(() => {}) };
  };

  test("gets the prefix and surroundings, and its candidates are filtered", async () => {
    const { calls, root } = recording(command("app"));
    expect(await complete(root, ["--pick=o"], { env: { A: "1" }, cwd })).toStrictEqual([
      { value: "--pick=one", description: "First" },
      { value: "--pick=only" },
    ]);
    expect(calls).toEqual([["o", {}, { env: { A: "1" }, cwd }]]);
  });

  test("sees values that are converted but not parsed, and none that is wrong", async () => {
    const base = command("app")
      .argument("files", { multi: true })
      .option("port", { type: "integer", parse: () => "parsed" })
      .option("wrong", { type: "integer" })
      .option("verbose", { type: "count", short: "v" })
      .option("dry", { type: "boolean" })
      .option("region", { env: "REGION" })
      .option("stage", { default: "dev" })
      .option("absent");
    const { calls, root } = recording(base, { numArgs: 2 });
    await values(root, "a --port 80 --wrong x -vv --no-dry b --pick one ", { env: { REGION: "eu" } });
    const expected = { files: ["a", "b"], port: 80, verbose: 2, dry: false, region: "eu", stage: "dev", pick: ["one"] };
    expect(calls[0][1]).toStrictEqual(expected);
  });

  test("sees each earlier argument where the parser would put it", async () => {
    const seen = [];
    const to = { required: true, complete: (_prefix, args) => seen.push(args) && [] };
    const root = command("app").argument("from", { multi: true, required: true }).argument("to", to);
    const { calls, root: withOption } = recording(root);
    await values(withOption, "a b ");
    await values(withOption, "a b --pick ");
    expect([seen[0], calls[0][1]]).toEqual([{ from: ["a", "b"] }, { from: ["a"], to: "b" }]);
  });

  test("sees config values, and works with a broken file", async () => {
    const { calls, root } = recording(command("app").config().option("stage"));
    const cwd = folder({ "good.json": { stage: "prod" }, "bad.json": "{" });
    expect(await values(root, "--config good.json --pick t", { cwd })).toEqual(["two"]);
    expect(await values(root, "--config bad.json --pick t", { cwd })).toEqual(["two"]);
    expect(calls.map(([, args]) => args)).toEqual([{ stage: "prod" }, {}]);
  });

  test.each([
    ["throws", () => JSON.parse("{")],
    ["rejects", () => Promise.reject(new Error("no"))],
    ["returns nothing", () => {}],
    ["hangs", () => new Promise(() => {})],
  ])(
    "that %s gives nothing",
    async (_name, complete) =>
      expect(
        await values(
          command("app")
            .argument("x", { complete })
            .run(() => {}),
          "",
        ),
      ).toEqual([]),
    30_000,
  );

  test("is the only function of the author's that runs", async () => {
    const ran = [];
    const note = (name) => () => void ran.push(name);
    const root = command("app")
      .option("a", { parse: note("parse"), validate: note("validate") })
      .option("b", { default: note("default") })
      .option("c", { schema: { "~standard": { version: 1, vendor: "test", validate: note("schema") } } })
      .option("d", { required: true, prompt: true })
      .argument("x", { complete: () => ["done"] })
      .validate(note("rule"))
      .persistentBeforeRun(note("persistent"))
      .beforeRun(note("before"))
      .run(note("handler"))
      .afterRun(note("after"));
    expect(await values(root, "--a 1 --c 2 ")).toEqual(["done"]);
    expect(ran).toEqual([]);
  });
});

describe("lazy commands", () => {
  test.each([
    ["", ["alpha", "beta", "gamma", "help"], ["beta", "gamma"]],
    ["a", ["alpha"], []],
    ["b", ["beta"], ["beta"]],
    ["--h", ["--help"], []],
    ["al --h", ["--help"], ["alpha"]],
    ["gamma --h", ["--help"], ["gamma"]],
    ["the-g", ["the-gamma"], ["beta", "gamma"]],
  ])("%p offers %j and loads %j", async (line, offered, expected) => {
    const loaded = [];
    const load = (child) => async () => loaded.push(child.name) && { default: child };
    const root = command("app")
      .subcommand("alpha", load(leaf("alpha")), { aliases: ["al"] })
      .subcommand("beta", load(leaf("beta")))
      .subcommand("gamma", load(leaf("gamma").aliases("the-gamma")));
    expect(await values(root, line)).toEqual(offered);
    expect(loaded).toEqual(expected);
  });

  test("one that fails to load does not hide the others", async () => {
    const root = command("app")
      .subcommand("broken", () => Promise.reject(new Error("no")))
      .subcommand(leaf("build"));
    expect(await values(root, "b")).toEqual(["broken", "build"]);
  });
});

test("a mistake in the definition rejects", async () => {
  await expect(complete(command("app").option("a").option("a"), [""])).rejects.toBeInstanceOf(DefinitionError);
});
