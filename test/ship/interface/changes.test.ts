import { describe, expect, test } from "bun:test";
import { command } from "create-cheer";
import { COMMAND_RULES } from "../../../src/ship/interface/rules.ts";
import { declare } from "../../support/cases.ts";
import { findingsOf, interfaceOf } from "./support.ts";

const done = () => {};
const app = (options, args) => declare(options, args).run(done);
const sub = (name, options, args) => declare(options, args, name).run(done);
const parent = (...children) => children.reduce((root, child) => root.subcommand(child), command("app"));
const flag = { type: "boolean" };
const jobs = { type: "integer", short: "j" };
const migrate = (options) => parent(command("db").subcommand(sub("migrate", options)));
const lazy = (summary) =>
  command("app")
    .config()
    .subcommand("remove", () => ({ default: sub("remove").aliases("rm") }), summary);

describe("is not breaking", () => {
  test.each([
    ["a new optional flag", app(), app({ force: flag }), "the option --force"],
    ["a new option with a default", app(), app({ jobs: { ...jobs, default: 4 } }), "the option --jobs"],
    ["a new short flag", app({ jobs: { type: "integer" } }), app({ jobs }), "--jobs can be typed as -j"],
    ["a new optional argument", app({}, { a: {} }), app({}, { a: {}, b: {} }), "the argument <b>"],
    ["a new subcommand", parent(sub("a")), parent(sub("a"), sub("b")), "the command 'b'"],
    ["a first subcommand", app(), app().subcommand(sub("b")), "the command 'b'"],
    [
      "a subcommand that no number looks like",
      app({}, { n: { type: "integer" } }),
      app({}, { n: { type: "integer" } }).subcommand(sub("b")),
      "the command 'b'",
    ],
    ["a new choice", app({ a: { choices: ["x"] } }), app({ a: { choices: ["y", "x"] } }), "--a takes more values"],
    ["a wider range", app({ a: { ...jobs, max: 4 } }), app({ a: { ...jobs, max: 9 } }), "--a takes greater numbers"],
    ["decimals", app({ a: { type: "integer" } }), app({ a: { type: "float" } }), "--a takes decimals too"],
    ["a new variable", app({ a: {} }), app({ a: { env: "A" } }), "--a can be set by a variable"],
    ["an option no longer required", app({ a: { required: true } }), app({ a: {} }), "--a is no longer required"],
    ["--json", app(), app().output(done), "output() was added"],
    ["a version", app(), app().version("1"), "version() was added"],
    ["config files", app({ a: {} }), app({ a: {} }).config(), "config() was added"],
    [
      "an option moved up",
      parent(sub("a", { jobs })),
      declare({ jobs: { ...jobs, global: true } }).subcommand(sub("a")),
      "the option --jobs",
    ],
    ...["aliases", "hiddenAliases", "deprecatedAliases"].flatMap((kind) => [
      [
        `a flag kept among the ${kind}`,
        app({ old: {} }).config(),
        app({ fresh: { [kind]: ["old"] } }).config(),
        "--fresh can be typed as --fresh",
      ],
      [
        `a command kept among the ${kind}`,
        parent(sub("rm", { jobs })),
        parent(sub("remove", { jobs })[kind]("rm")),
        "it can be typed as 'remove'",
      ],
    ]),
  ])("%s", async (_, old, now, message) => {
    expect((await findingsOf(old, now)).map((one) => [one.kind, one.message])).toEqual([["added", message]]);
  });

  test.each([
    [
      "help",
      app({ a: { help: "x" } }).about("x"),
      app({ a: { help: "y", hide: true, deprecated: true } })
        .about("y")
        .effect("read"),
    ],
    ["order", app({ a: { choices: ["x", "y"] }, b: {} }), app({ b: {}, a: { choices: ["y", "x"] } })],
    ["order of commands", parent(sub("a"), sub("b")), parent(sub("b"), sub("a"))],
    ["eager to lazy", parent(sub("remove").aliases("rm")).config(), lazy()],
    ["a summary", lazy(), lazy({ aliases: ["rm"], about: "x" })],
    ["the version's number", app().version("1"), app().version("2")],
    ["a default that says nothing", app({ a: flag }), app({ a: { ...flag, default: false } })],
    [
      "a default written otherwise",
      app({ a: { valueDelimiter: ",", default: "a,b" } }),
      app({ a: { valueDelimiter: ",", default: ["a", "b"] } }),
    ],
    [
      "options from a part",
      app({ a: {} }),
      command("app")
        .include(declare({ a: {} }))
        .run(done),
    ],
  ])("%s does not change the file", async (_, old, now) => {
    expect(JSON.stringify(await interfaceOf(now))).toBe(JSON.stringify(await interfaceOf(old)));
  });

  test.each([
    [
      "an option",
      app({ dryRun: flag }).config(),
      app({ dry: { ...flag, long: "dry-run", aliases: [] } })
        .config()
        .run(done),
      false,
    ],
    ["an option, with no config files", app({ dryRun: flag }), app({ dry: { ...flag, long: "dry-run" } }), true],
    ["an argument", app({}, { file: {} }), app({}, { path: {} }), true],
  ])("a new key in args for %s", async (_, old, now, isHarmless) => {
    // In a config file, `dryRun` was a key too.
    const examples = (await findingsOf(old, now)).map(({ example }) => example);
    expect(examples).toEqual(isHarmless ? [] : [expect.stringContaining("app.json")]);
  });
});

const hyphens = { rest: { multi: true, allowHyphenValues: true } };
const infer = (...children) => parent(...children).inferSubcommands();
const list = { multi: true };
const implier = (env, value) => ({ ...flag, env, implies: { c: value } });

test.each([
  [migrate({ jobs }), migrate({ jobs: { type: "integer" } }), "app db migrate -j 4", "-j is no longer a flag"],
  [migrate({ jobs }), migrate(), "app db migrate --jobs 4", "the option --jobs is gone"],
  [migrate(), parent(command("db").subcommand(sub("up"))), "app db migrate", "'migrate' is no longer a command here"],
  [app({ a: { default: "x" } }), app({ a: { default: "y" } }), "app", "--a has another default"],
  [app({ a: {} }), app({ a: { default: "y" } }), "app", "--a has another default"],
  [
    app({ a: { choices: ["x", "y"] } }),
    app({ a: { choices: ["x"] } }),
    "app --a y",
    "--a refuses a value that it took",
  ],
  [app({ a: { ...jobs, max: 9 } }), app({ a: { ...jobs, max: 8 } }), "app --a 9", "--a refuses a value that it took"],
  [
    app({}, { a: { required: true } }),
    app({ b: { required: true } }, { a: { required: true } }),
    "app a",
    "--b is now required",
  ],
  [app({ a: { env: "A" } }), app({ a: { env: "B" } }), "A=a2 app", "--a no longer gets its value"],
  [app({}, { a: {} }), app({}, { a: {} }).subcommand(sub("sync")), "app sync", "a line now goes to 'app sync'"],
  [app({}, hyphens), app({ force: flag }, hyphens), "app --force", "<rest> no longer gets its value"],
  [
    app({ a: jobs }),
    app({ a: jobs, one: { ...flag, short: "1" } }),
    "app --a -1",
    "--a takes another number of values",
  ],
  [app({ cache: flag }), app({ cache: flag, noCache: flag }), "app --cache --no-cache", "--cache gets another value"],
  [app(), app({ host: { short: "h" } }), "app -h", "--host takes another number of values"],
  [infer(sub("status")), infer(sub("status"), sub("stop")), "app st", "'st' is no longer a command here"],
  [
    parent(sub("a"), sub("b")).defaultSubcommand("a"),
    parent(sub("a"), sub("b")).defaultSubcommand("b"),
    "app",
    "a line now goes to 'app b'",
  ],
  [
    declare({ a: { global: true } }).subcommand(sub("b")),
    declare({ a: {} }).subcommand(sub("b")),
    "app b --a a",
    "--a can no longer be typed at this place",
  ],
  [app().output(done), app(), "app --json", "--json is no longer a flag"],
  [
    app().output(done),
    app().outputEach(done),
    "app --json",
    "a line now prints a line of JSON for each item, and no longer prints one JSON value",
  ],
  [
    app().version("1"),
    app().version("1", { bare: true }),
    "app --version",
    "a line now prints the version alone, and no longer prints the version after 'app'",
  ],
  [
    app({ a: flag, b: flag }),
    app({ a: { ...flag, conflictsWith: ["b"] }, b: flag }),
    "app --a --b",
    "--b can no longer be given with --a",
  ],
  [
    app({ a: { default: "x" }, b: {} }),
    app({ a: { default: "x" }, b: { requiredIf: { a: "x" } } }),
    "app",
    "--b is now required",
  ],
  [
    app({ a: {} }).config(),
    app({ a: { path: true } }).config(),
    'app  # with {"a":"a3"} in app.json',
    "--a gets another value",
  ],
  [
    app({ a: list }).config(),
    app({ a: { ...list, merge: true } }).config(),
    'app --a a  # with {"a":["a3"]} in app.json',
    "--a gets another value",
  ],
  [
    app({ a: {} }).config({ rc: true }),
    app({ a: {} }).config(),
    'app  # with {"a":"a"} in .apprc',
    "a config file no longer gives the same values",
  ],
  [
    app({ a: {} }).config({ short: "c" }),
    app({ a: {} }).config(),
    "app -c other.json  # with {} in other.json",
    "-c is no longer a flag",
  ],
  [
    app({ a: implier("A", "x"), b: implier("B", "y"), c: {} }),
    app({ b: implier("B", "y"), a: implier("A", "x"), c: {} }),
    "A=true B=true app",
    "--c gets another value",
  ],
])("is breaking: %#", async (old, now, example, message) => {
  expect(await findingsOf(old, now)).toContainEqual(expect.objectContaining({ kind: "breaking", example, message }));
});

test("a config file that is no longer found is one finding, and hides no other", async () => {
  const tree = (config, min) =>
    declare({ a: {}, b: flag })
      .config(config)
      .subcommand(sub("x", { jobs: { ...jobs, min } }))
      .subcommand(sub("y"));
  expect((await findingsOf(tree({ upward: true }, 0), tree({}, 1))).map(({ message }) => message)).toEqual([
    "a config file no longer gives the same values",
    "--jobs refuses a value that it took",
  ]);
});

test("each of several breaks is found once, under the command that declares the option", async () => {
  const tree = (root, own) => declare(root).subcommand(sub("a", own)).subcommand(sub("b"));
  const old = tree({ level: { global: true, default: "x" } }, { jobs, mode: { choices: ["x", "y"] } });
  const now = tree(
    { level: { global: true, default: "y" } },
    { mode: { choices: ["x"] }, name: { required: true }, fresh: {} },
  );
  expect(
    (await findingsOf(old, now)).map(({ kind, command, message }) => `${kind}: ${command}: ${message}`).sort(),
  ).toEqual([
    "added: app a: the option --fresh",
    "breaking: app a: --mode refuses a value that it took",
    "breaking: app a: --name is now required",
    "breaking: app a: the option --jobs is gone",
    "breaking: app: --level has another default",
  ]);
});

test.each([
  [app({ a: {} }), app({ a: { parse: done } }), "the parse of --a was added"],
  [app({ a: { validate: done } }), app({ a: {} }), "the validate of --a was removed"],
  [app({ a: {} }), app({ a: { schema: { "~standard": { validate: done } } } }), "the schema of --a was added"],
  [app({ a: { default: "x" } }), app({ a: { default: () => "x" } }), "the default of --a was changed"],
  [app({ a: { prompt: true } }), app({ a: {} }), "the prompt of --a was removed"],
  [app(), app().validate(done), "validate() was added"],
  [app(), app().usageExitCode(1), "usageExitCode() was added"],
  [app({ a: { default: "x" } }), app({ a: { default: "x", secret: true } }), "the secret of --a was added"],
  [
    app({ a: { secret: true, choices: ["x", "y"] } }),
    app({ a: { secret: true, choices: ["x"] } }),
    "the number of choices of --a was changed",
  ],
])("is to be checked by hand: %#", async (old, now, message) => {
  expect(await findingsOf(old, now)).toEqual([{ kind: "check by hand", command: "app", message }]);
});

test("the file has no help text or default, and is the same whatever a secret is", async () => {
  const program = (secret) =>
    declare(
      {
        token: {
          secret: true,
          choices: [secret, "other"],
          choiceAliases: { [`${secret}!`]: secret },
          default: secret,
          defaultMissingValue: secret,
        },
        demo: { ...flag, help: "HELP", implies: { token: secret }, prompt: "HELP" },
        user: { default: "DEFAULT", requiredIf: { token: secret }, deprecated: "HELP", valueName: "HELP" },
      },
      { key: { secret: true, default: secret } },
    )
      .about("HELP")
      .group("HELP", { options: ["demo"] })
      .subcommand(sub("again", { token: { default: secret } }).deprecated("HELP"));
  const text = JSON.stringify(await interfaceOf(program("hunter2")));
  expect(text).toBe(JSON.stringify(await interfaceOf(program("swordfish"))));
  expect(text).not.toMatch(/HELP|DEFAULT/);
});

test("each method of a command has a rule, and a key that has none is refused", async () => {
  const start = command("app");
  const methods = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(start)));
  const keys = methods.flatMap(([name, { value }]) => (value && name !== "constructor" ? start[name]("x").key : []));
  expect(keys.length).toBeGreaterThan(35);
  expect(keys.filter((key) => !(key in COMMAND_RULES))).toEqual([]);
  await expect(interfaceOf(app({ a: { fromTheFuture: true } }))).rejects.toThrow(
    "cannot compare the key 'fromTheFuture'",
  );
});

test("names that objects have already are names like any other", async () => {
  const tree = (spec) =>
    parent(command("__proto__").option("__proto__", spec).option("constructor").run(done)).config();
  const [finding] = await findingsOf(tree({ short: "p" }), tree({}));
  expect(finding.argv.slice(0, 2)).toEqual(["__proto__", "-p"]);
});
