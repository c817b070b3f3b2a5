import { expect, test } from "bun:test";
import { check, command, DefinitionError, run } from "create-cheer";
import ship from "../../fixtures/ship.ts";
import { declare, echoing } from "../../support/cases.ts";

const sub = (options, args) => echoing(declare(options, args, "sub"));
const lazy = (built) => async () => ({ default: built });
const root = declare({
  verbose: { type: "count", short: "v", global: true },
  mode: { choices: ["a", "b"] },
  url: { parse: (text) => new URL(text), conflictsWith: ["verbose"] },
  needed: { required: true },
});

test.each([
  ["the option 'a' is declared twice", sub({ a: {} }).option("a")],
  ["the argument 'a' is declared twice", sub({}, { a: {} }).argument("a")],
  ["'a' is both an argument and an option", sub({ a: {} }, { a: {} })],
  ["'mode' is both an argument and an option", sub({}, { mode: {} })],
  ["'dryRun' and 'dry-run' both use --dry-run", sub({ dryRun: {}, "dry-run": {} })],
  ["'a' and 'b' both use -x", sub({ a: { short: "x" }, b: { short: "x" } })],
  ["'a' and 'b' both use --a", sub({ a: {}, b: { aliases: ["a"] } })],
  ["'verbose' and 'value' both use -v", sub({ value: { short: "v" } })],
  ["'verbose' is declared above with another type (count)", sub({ verbose: { type: "boolean" } })],
  ["'mode' is declared above with another type", sub({ mode: { multi: true } })],
  ["'mode' is declared above with another type", sub({ mode: { parse: Number } })],
  ["'mode' is declared above with another type", sub({ mode: { choices: ["c"] } })],
  ...["conflictsWith", "requires", "requiredUnless", "requiredUnlessAll"].map((rule) => [
    `${rule} of 'a' names the unknown option 'b'`,
    sub({ a: { [rule]: ["b"] } }),
  ]),
  ["requiredIf of 'a' names the unknown option 'b'", sub({ a: { requiredIf: { b: 1 } } })],
  ["requiredIfAll of 'a' names the unknown option 'b'", sub({ a: { requiredIfAll: { b: 1 } } })],
  ["the group 'g' names the unknown option 'b'", sub().group("g", { options: ["b"] })],
  ["the group 'g' has no options", sub().group("g", { options: [] })],
  ["rules out 'needed', which is required", sub({ a: { conflictsWith: ["needed"] } })],
  ["rules out 'a', which is required", sub({ a: { required: true, conflictsWith: ["mode"] } })],
  ["rules out 'needed'", sub().group("g", { options: ["mode", "needed"], mutuallyExclusive: true })],
  ["the required argument 'b' comes after the optional 'a'", sub({}, { a: {}, b: { required: true } })],
  ["'a' and 'b' are both unbounded lists", sub({}, { a: { multi: true }, b: { trailing: true } })],
  ["'b' comes after the trailing 'a'", sub({}, { a: { trailing: true }, b: {} })],
  ["has last, so it must come last", sub({}, { a: { last: true }, b: {} })],
  ["cannot go with trailing", sub({}, { a: { trailing: true }, b: { last: true } })],
  ["'url' is declared above with another type", sub({ url: { parse: (text) => text.length } })],
  ["'verbose' cannot be required", sub({ verbose: { type: "count", required: true } })],
  ["has no handler", command("sub")],
  ["'json' clashes with the --json that output() adds", sub({ json: {} }).output(String)],
  ["config() belongs on the root", sub().config()],
  [
    "'a' and 'b' both go by 'a'",
    sub()
      .subcommand(echoing(command("a")))
      .subcommand(echoing(command("b").aliases("a"))),
  ],
  ["subcommand() takes a command", sub().subcommand(undefined)],
  ["has 'requird', which is not a key of an option", sub({ a: { requird: true } })],
  ["has 'short', which is not a key of an argument", sub({}, { a: { short: "a" } })],
  ["cannot have the type 'number'", sub({ a: { type: "number" } })],
  ["needs a name with no space", sub({ "--a": {} })],
  ["needs one character as its short", sub({ a: { short: "-a" } })],
  ["is a boolean, so it cannot have multi", sub({ a: { type: "boolean", multi: true } })],
  ["needs a numArgs", sub({ a: { numArgs: [3, 1] } })],
  ["has min or max, which need a number", sub({ a: { min: 1 } })],
  ["has a default that", sub({ a: { type: "integer", min: 1, default: 0 } })],
  ["has a default that", sub({ a: { type: "integer", default: 1.5 } })],
  ["has a default that", sub({ a: { choices: ["x"], multi: true, default: ["y"] } })],
  ["has both parse and schema", sub({ a: { parse: String, schema: {} } })],
])("%s", async (mistake, child) => {
  const tree = root.subcommand(child);
  for (const attempt of [check(tree), run(tree, ["sub"])].map((promise) => promise.catch((error) => error))) {
    const error = await attempt;
    expect(error).toBeInstanceOf(DefinitionError);
    expect(error.mistakes).toEqual([expect.stringContaining(mistake)]);
    expect(error.message).toStartWith("app sub: ");
  }
});

test.each([
  ["its module has no command", async () => ({ sub: sub() }), undefined],
  ["its summary says about 'One', but its module says 'Two'", lazy(sub().about("Two")), { about: "One" }],
  ["its summary must have the aliases of its module: s", lazy(sub().aliases("s")), { about: "One" }],
  ["its module hides it", lazy(sub().hide()), {}],
])("a lazy module: %s", async (mistake, load, summary) => {
  const tree = root.subcommand("sub", load, summary);
  await expect(check(tree)).rejects.toThrow(`app sub: ${mistake}`);
  await expect(run(tree, ["sub"])).rejects.toThrow(`app sub: ${mistake}`);
});

test("an option named config beside config() is a mistake", async () => {
  await expect(
    check(
      command("app")
        .config()
        .subcommand(sub({ config: {} })),
    ),
  ).rejects.toThrow("app sub: the option");
});

test("check finds every mistake at once, and a run only those on its way", async () => {
  const tree = command("app")
    .subcommand(command("empty"))
    .subcommand("broken", () => Promise.reject(new Error("no such file")))
    .subcommand("loop", async () => ({ default: tree }), {})
    .subcommand(command("deep").subcommand(sub({ a: { short: "ab" }, b: { requires: ["c"] } })))
    .subcommand(command("good").run(() => "ran"));
  const { mistakes } = await check(tree).catch((error) => error);
  expect(mistakes.map((mistake) => mistake.split(":")[0])).toEqual([
    "app empty",
    "app broken",
    "app loop",
    "app deep sub",
    "app deep sub",
  ]);
  expect(await run(tree, ["good"])).toBe("ran");
});

test("check passes a sound tree", async () => {
  expect(await check(ship)).toBeUndefined();
});
