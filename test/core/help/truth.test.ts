import { describe, expect, spyOn, test } from "bun:test";
import { check, command } from "create-cheer";
import { run } from "create-cheer/test";
import { app, cases, declare, echoing, prints, refused } from "../../support/cases.ts";

describe("requiredIf sees a value before and after parse", () => {
  const stage = { parse: (text) => text.toUpperCase() };
  cases(app({ stage, a: { requiredIf: { stage: "prod" } }, b: { requiredIf: { stage: "DEV" } } }), [
    ["--stage prod", refused("missing-required", "--a")],
    ["--stage dev", refused("missing-required", "--b")],
    ["--stage test", {}],
  ]);
});

describe("either excuse is enough", () => {
  const flag = { type: "boolean" };
  cases(app({ a: flag, b: flag, c: flag, x: { requiredUnless: ["a"], requiredUnlessAll: ["b", "c"] } }), [
    ["--a", {}],
    ["--b --c", {}],
    ["--b", refused("missing-required", "needed unless you give --a, or --b and --c")],
    ["-h", prints("[required unless given --a, or --b and --c]")],
  ]);
});

test.each([
  [app({ stage: { choices: ["dev"] }, a: { requiredIf: { stage: "prod" } } }), /requiredIf of 'a' waits for "prod"/],
  [app({ port: { type: "integer" }, a: { requiredIfAll: { port: ["80"] } } }), /requiredIfAll of 'a' waits for "80"/],
  [app({}, { files: { multi: true, required: true }, out: {} }), /'out' is never filled/],
  [app({}, { files: { multi: true, required: true }, out: { env: "OUT" } }), undefined],
  [app({ stage: { choices: ["1"], parse: Number }, a: { requiredIf: { stage: 1 } } }), undefined],
])("check warns of what can never happen, and passes (%#)", async (root, warning) => {
  using warn = spyOn(console, "warn").mockImplementation(() => {});
  await check(root);
  expect(warn.mock.calls).toEqual(warning ? [[expect.stringMatching(warning)]] : []);
});

describe("the usage line can be typed", () => {
  const sync = echoing(declare({ to: { required: true } }, {}, "sync"));
  const remote = declare({ a: {}, b: { type: "boolean" } }, {}, "remote").group("g", {
    options: ["a", "b"],
    required: true,
  });
  const root = declare({ token: { required: true }, user: { required: true, global: true } })
    .subcommand(remote.subcommand(sync))
    .subcommand(echoing(command("login").standalone()));
  cases(root, [
    [
      "remote sync -h",
      prints("Usage: app --token <token> remote (--a <a> | --b) sync [options] --user <user> --to <to>\n"),
    ],
    ["--token t remote --b sync --user u --to x", { token: "t" }],
    ["login -h", prints("Usage: app login [options]\n")],
  ]);
});

describe("a word that an option swallows is named", () => {
  const points = { numArgs: [1, 3] };
  cases(declare({ points }).subcommand(echoing(command("go"))), [
    ["--points 1 go", refused("missing-command", "--points took 'go' as a value")],
    ["--points=1 go", { points: ["1"] }],
    ["--points go", prints("Usage")],
  ]);
  cases(app({ points }, { file: { required: true } }), [
    ["--points 1 f", refused("missing-required", "--points took 'f'")],
  ]);
});

describe("help", () => {
  const child = echoing(command("child").longAbout("\nThe first line.\nThe second."));
  const root = app({ some: { numArgs: [3, 4] }, many: { numArgs: 6 }, more: { numArgs: [2, Infinity] } });
  cases(root.subcommand(child).version("1\x1b]0;x\x07"), [
    ["-h", prints("[takes 3 to 4 values]")],
    ["-h", prints("[takes 6 values]")],
    ["-h", prints("[takes at least 2 values]")],
    ["-h", prints("  The first line.\n")],
    ["-V", prints("app 1\\x1b]0;x\\x07\n")],
  ]);
});

test("200,000 choices, all given", async () => {
  const choices = Array.from({ length: 200_000 }, (_, index) => `c${index}`);
  const root = app({}, { picked: { choices, multi: true } });
  expect((await run(root, choices)).return.picked).toEqual(choices);
  expect((await run(root, ["--help"])).stdout).toContain("c199999]");
});
