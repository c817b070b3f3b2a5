import { describe, expect, test } from "bun:test";
import { run } from "create-cheer/test";
import * as v from "valibot";
import { z } from "zod";
import { app, cases, declare, refused } from "../../support/cases.ts";

const invalid = (...says) => refused("invalid-value", ...says);

describe("conversion", () => {
  cases(app({ s: {}, i: { type: "integer" }, f: { type: "float" }, b: { type: "boolean" } }), [
    ["--s 007 --i 007 --f 007", { s: "007", i: 7, f: 7 }],
    ["--i +4 --f +.5", { i: 4, f: 0.5 }],
    ["--i -0 --f 10.", { i: 0, f: 10 }],
    ["--i 9007199254740991 --f -1E-3", { i: 9007199254740991, f: -0.001 }],
    ["--i 9007199254740992", invalid("9007199254740992", "within")],
    ...["1.0", "1e3", "0x10", "1_000", " 1", "1\n", "", "١"].map((text) => [[`--i=${text}`], invalid("whole number")]),
    ...["NaN", "Infinity", "1e999", "1e-999", "0x1", ".", "1e", ""].map((text) => [
      [`--f=${text}`],
      invalid("decimal"),
    ]),
    ["--i 1,000", invalid("'1,000'", "comma")],
    ["--f 1,5", invalid("'1,5'", "comma")],
    ...["true", "YES", "On", "1"].map((text) => [`--b=${text}`, { b: true }]),
    ...["False", "no", "OFF", "0"].map((text) => [`--b=${text}`, { b: false }]),
    ["--b=y", invalid("true or false")],
  ]);
});

describe("limits", () => {
  const limited = {
    times: { type: "integer", min: 1, max: 10 },
    offset: { type: "float", min: -1, max: 1 },
    least: { type: "integer", min: 0 },
    verbose: { type: "count", short: "v", max: 2 },
    format: { choices: ["json", "table"] },
    size: { type: "integer", choices: [1, 2] },
  };
  cases(app(limited), [
    ["--times 1 --offset -1 -vv --size 02", { times: 1, offset: -1, verbose: 2, size: 2 }],
    ["--times 11", invalid("invalid value '11' for --times: must be 1-10")],
    ["--offset 1.5", invalid("must be -1 to 1")],
    ["--least -1", invalid("must be at least 0")],
    ["-vvv", invalid("must be at most 2")],
    ["--format JSON", invalid("one of json, table", "did you mean 'json'?")],
    ["--format", refused("missing-value", "json, table")],
  ]);
});

describe("the environment", () => {
  const fromEnv = {
    name: { env: "NAME", default: "default" },
    port: { type: "integer", env: "PORT" },
    debug: { type: "boolean", env: "DEBUG" },
    verbose: { type: "count", short: "v", env: "VERBOSE" },
    tags: { multi: true, valueDelimiter: ",", env: "TAGS" },
    point: { type: "integer", numArgs: 2, valueDelimiter: ",", env: "POINT" },
    odd: { env: "constructor" },
  };
  cases(app(fromEnv), [
    ["", { name: " a ", port: 80, debug: true, odd: undefined }, { NAME: " a ", PORT: " 80\r", DEBUG: "yes " }],
    ["", { name: "default", port: undefined }, { NAME: "", PORT: "" }],
    ["", { verbose: 3, tags: ["a", "", "b"], point: [1, 2] }, { VERBOSE: "3", TAGS: "a,,b", POINT: "1, 2" }],
    ["-v --tags c --no-debug", { verbose: 1, tags: ["c"], debug: false }, { VERBOSE: "3", TAGS: "a", DEBUG: "1" }],
    ["--port 1", { port: 1 }, { PORT: "junk" }],
    ["", invalid("'junk' for --port (from the environment variable PORT)"), { PORT: "junk" }],
    ["", invalid("0 or more"), { VERBOSE: "-1" }],
    ["", refused("wrong-value-count", "POINT"), { POINT: "1" }],
  ]);
});

describe("parse, schema and validate", () => {
  const fail = (message) => {
    throw new Error(message);
  };
  const refined = {
    double: {
      type: "integer",
      max: 5,
      multi: true,
      parse: async (n) => n * 2,
      validate: (n) => (n === 6 ? "no six" : undefined),
    },
    url: { parse: (text) => (text.includes(":") ? text.split(":") : fail("needs a colon")), default: "a:b" },
    email: { schema: z.email("not an address") },
    user: { schema: z.string().refine(async (name) => name !== "root", "is taken") },
    length: {
      schema: v.pipe(
        v.string(),
        v.minLength(2, "too short"),
        v.transform((text) => text.length),
      ),
    },
    even: {
      type: "integer",
      schema: v.pipeAsync(
        v.number(),
        v.checkAsync(async (n) => n % 2 === 0, "is odd"),
      ),
    },
  };
  cases(app(refined), [
    ["--double 5 --double 1", { double: [10, 2], url: ["a", "b"] }],
    ["--double 3", invalid("'3' for --double: no six")],
    ["--url x", invalid("'x' for --url: needs a colon")],
    ["--email a@b.example --user me --length abc --even 2", { email: "a@b.example", user: "me", length: 3, even: 2 }],
    ["--email a", invalid("not an address")],
    ["--user root", invalid("is taken")],
    ["--length a", invalid("too short")],
    ["--even 3", invalid("is odd")],
  ]);
});

describe("defaults", () => {
  test("a function is called only when needed, with the run's environment and folder", async () => {
    let calls = 0;
    const root = app({ out: { default: async ({ env, cwd }) => `${cwd}/${env.NAME}${++calls}` } });
    await run(root, ["--out", "x"]);
    await run(root, ["--help"]);
    expect((await run(root, [], { cwd: "/here", env: { NAME: "n" } })).return.out).toBe("/here/n1");
  });

  test("a list is a fresh copy in each run", async () => {
    const root = declare({ tags: { multi: true, default: ["a"] }, none: { multi: true } }).run(
      ({ tags, none }) => tags.push("b") + none.push("c"),
    );
    expect([(await run(root)).return, (await run(root)).return]).toEqual([3, 3]);
  });

  cases(app({ file: { default: "x", validate: () => "does not exist" } }), [["", invalid("(from its default)")]]);
});

test("source tells where each value came from", async () => {
  const root = declare({ a: {}, b: { env: "B" }, c: { default: "c" }, d: { type: "boolean" } }, { e: {} }).run(
    (_args, { source }) => ["a", "b", "c", "d", "e", "constructor"].map(source),
  );
  const result = await run(root, ["--a", "1", "word"], { env: { B: "2" } });
  expect(result.return).toEqual(["argv", "env", "default", undefined, "argv", undefined]);
});

test("what is deprecated works, and warns once", async () => {
  const old = declare(
    { tag: { multi: true, deprecated: "use --label" }, spare: { deprecated: true, default: "x" } },
    {},
    "old",
  );
  const root = declare().subcommand(old.deprecated().run(({ tag }) => tag));
  expect(await run(root, ["old", "--tag", "a", "--tag", "b"])).toMatchObject({
    return: ["a", "b"],
    stderr: "warning: 'app old' is deprecated\nwarning: --tag is deprecated: use --label\n",
  });
});
