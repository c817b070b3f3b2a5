import { expect, test } from "bun:test";
import { AjvJsonSchemaValidator } from "@modelcontextprotocol/server/validators/ajv";
import { command } from "create-cheer";
import mcp from "create-cheer/mcp";
import { run } from "create-cheer/test";
import * as fc from "fast-check";
import * as v from "valibot";
import { z } from "zod";
import { sandbox } from "../../support/sandbox.ts";
import { connect, echoing } from "./connect.ts";

const folder = sandbox();
const appOf = (declared) => command("app").subcommand(mcp).subcommand(echoing(declared));
const withInput = (kind, spec) => appOf(command("t")[kind]("x", spec));
const text = { type: "string" };
const list = (items, more) => ({ type: "array", items, ...more });
const pairs = (items) => ({
  type: "object",
  description: "(a key cannot be empty or hold '=')",
  additionalProperties: items,
});
const validator = new AjvJsonSchemaValidator();

// Each row: the spec, its schema, a value with what the handler gets for it, values that are refused, and
// values that only the call refuses, since the keywords for that are not portable.
test.each(
  [
    [
      "option",
      { help: "Short", longHelp: "Long" },
      { ...text, description: "Long" },
      ["--force", "--force"],
      [1, ["a"], {}],
    ],
    ["argument", {}, text, ["--", "--"], [true]],
    [
      "option",
      { type: "integer", min: 1, max: 5, default: 2 },
      { type: "integer", minimum: 1, maximum: 5, default: 2 },
      [5, 5],
      [6, 1.5, "3"],
    ],
    ["option", { type: "float" }, { type: "number" }, [1e-7, 1e-7], ["1"]],
    ["option", { type: "boolean", default: true }, { type: "boolean", default: true }, [false, false], ["no", 0]],
    [
      "option",
      { type: "boolean", required: true },
      { type: "boolean", description: "(must be true)" },
      [true, true],
      [],
      [false],
    ],
    ["option", { type: "count" }, { type: "integer", minimum: 0 }, [1e9, 1e9], [-1, true]],
    [
      "option",
      { choices: ["a", "b"], choiceHelp: { a: "First" } },
      { ...text, enum: ["a", "b"], description: "- a: First" },
      ["b", "b"],
      ["c"],
    ],
    [
      "option",
      { choices: ["Ab"], ignoreCase: true },
      { ...text, enum: ["Ab"], description: "(any letter case)" },
      ["Ab", "Ab"],
      ["c"],
    ],
    [
      "option",
      { negatable: true },
      { anyOf: [text, { type: "boolean" }], description: "(false turns it off)" },
      [false, false],
      [1],
      [true],
    ],
    ["option", { multi: true, default: ["a"] }, list(text, { default: ["a"] }), [[], []], ["a", [1], [["a"]], [false]]],
    ["argument", { multi: true, required: true }, list(text, { minItems: 1 }), [["-a"], ["-a"]], [[]]],
    ["argument", { trailing: true }, list(text), [["--help"], ["--help"]], ["a"]],
    ["argument", { last: true }, list(text), [["a"], ["a"]], ["a"]],
    [
      "option",
      { numArgs: 2, valueNames: ["from", "to"] },
      list(text, { minItems: 2, maxItems: 2, description: "(in order: from, to)" }),
      [
        ["a", "b"],
        ["a", "b"],
      ],
      [[], ["a"], ["a", "b", "c"]],
    ],
    [
      "option",
      { numArgs: [1, 2], multi: true },
      list(list(text, { minItems: 1, maxItems: 2 })),
      [
        [["a"], ["b", "c"]],
        [["a"], ["b", "c"]],
      ],
      [["a"], [[]]],
    ],
    [
      "option",
      { type: "integer", valueDelimiter: ",", default: "1,2" },
      list({ type: "integer" }, { default: [1, 2] }),
      [[3], [3]],
      ["1,2"],
    ],
    [
      "option",
      { keyValue: true, type: "integer", default: { a: 1 } },
      { ...pairs({ type: "integer" }), default: { a: 1 } },
      [{ b: 2 }, { b: 2 }],
      [["a=1"], { a: "1" }, { a: null }],
      [{ "": 1 }, { "a=b": 1 }],
    ],
    [
      "option",
      { keyValue: true, required: true },
      { ...pairs(text), minProperties: 1 },
      [{ a: "b=c" }, { a: "b=c" }],
      [{}],
    ],
    ["option", { default: () => "a" }, text, ["", ""], []],
    [
      "option",
      { default: "a", defaultHelp: "the branch" },
      { ...text, description: "(default: the branch)" },
      ["b", "b"],
      [],
    ],
    ["option", { long: false, short: "x", parse: (value) => value.length }, text, ["abc", 3], []],
    [
      "option",
      { schema: z.string().min(2).describe("Own") },
      { ...text, minLength: 2, description: "Own" },
      ["ab", "ab"],
      ["a"],
    ],
    [
      "option",
      { schema: z.enum(["a"]).meta({ id: "Named" }), multi: true },
      list({ ...text, enum: ["a"] }),
      [["a"], ["a"]],
      [["b"]],
    ],
    ["option", { schema: z.coerce.number().max(3) }, { type: "number", maximum: 3 }, [2, 2], [4, true]],
    [
      "option",
      { type: "integer", min: 2, schema: z.number().min(1).max(3) },
      { type: "integer", minimum: 2, maximum: 3 },
      [2, 2],
      [1, 4],
    ],
    ["option", { schema: z.coerce.date() }, text, ["2020-01-01", "2020-01-01T00:00:00.000Z"], []],
    ["option", { schema: v.string() }, text, ["a", "a"], [1]],
    ["option", { deprecated: true }, { ...text, description: "(deprecated)" }, ["a", "a"], []],
    ["option", { long: "exactX", hiddenAliases: ["old"], deprecatedAliases: ["older"] }, text, ["a", "a"], []],
    [
      "option",
      { type: "boolean", default: true, negativeShort: "n" },
      { type: "boolean", default: true },
      [false, false],
      [],
    ],
    [
      "option",
      { numArgs: [1, 3], valueTerminator: ";" },
      list(text, { minItems: 1, maxItems: 3 }),
      [
        ["a", ";", "b"],
        ["a", ";", "b"],
      ],
      [[]],
    ],
    [
      "option",
      { numArgs: [1, 2], multi: true, flatten: true },
      list(text),
      [
        ["a", "b", "c"],
        ["a", "b", "c"],
      ],
      [[["a"]]],
    ],
    [
      "option",
      { numArgs: 2, multi: true, flatten: true },
      list(text, { description: "(in groups of 2)" }),
      [[..."abcd"], [..."abcd"]],
      [],
      [["a"], [..."abc"]],
    ],
    [
      "option",
      { choices: ["file"], choiceAliases: { f: "file" } },
      { ...text, enum: ["file"] },
      ["file", "file"],
      ["g"],
    ],
    [
      "option",
      { type: "integer", min: 1, defaultMissingValue: true },
      {
        anyOf: [{ type: "integer", minimum: 1 }, { type: "boolean" }],
        description: "(true turns it on without a value)",
      },
      [true, true],
      [0, "true"],
    ],
  ].map(([kind, spec, schema, taken, refused, unstated = []]) => [kind, spec, schema, taken, refused, unstated]),
)("%s %j", async (kind, spec, schema, [value, got], refused, unstated) => {
  await using server = await connect(withInput(kind, spec));
  const { inputSchema } = (await server.tools()).t;
  expect(inputSchema).toEqual({
    type: "object",
    properties: { x: schema },
    additionalProperties: false,
    ...(spec.required && { required: ["x"] }),
  });
  const fits = (x) => validator.getValidator(inputSchema)({ x }).valid;
  expect([fits(value), await server.outcome("t", { x: value })]).toEqual([true, { x: got }]);
  for (const x of refused) expect([x, fits(x), (await server.call("t", { x })).isError]).toEqual([x, false, true]);
  for (const x of unstated) expect([x, (await server.call("t", { x })).isError]).toEqual([x, true]);
});

test("bad input is told its cause and remedy, with no usage line", async () => {
  const declared = command("t")
    .argument("name", { required: true })
    .option("dryRun", { type: "boolean" })
    .option("sizes", { type: "integer", multi: true, max: 5 });
  await using server = await connect(appOf(declared));
  const calls = [{}, { "dry-run": true }, { name: null }, { name: "a", sizes: [1, "2"] }, { name: "a", sizes: [6] }];
  expect(await Promise.all(calls.map((values) => server.outcome("t", values)))).toEqual([
    "error: missing required 'name'\n",
    "error: 't' has no input 'dry-run'\n hint: did you mean 'dryRun'?\n",
    "error: missing required 'name'\n",
    "error: 'sizes[1]' must be an integer, not a string\n",
    "error: invalid value '6' for 'sizes': must be at most 5\n",
  ]);
});

test("rules are stated in the description, and hold", async () => {
  const declared = command("t")
    .about("Does it")
    .option("a", { conflictsWith: ["b", "hidden"], requires: ["c"] })
    .option("b", { type: "boolean", implies: { level: 3 }, overrides: ["c"] })
    .option("c", { requiredIf: { level: [1, 2] } })
    .option("level", { type: "integer" })
    .option("tags", { multi: true })
    .option("hidden", { hide: true })
    .group("some", { options: ["a", "b", "tags"], required: true });
  await using server = await connect(appOf(declared));
  expect((await server.tools()).t.description.split("\n")).toEqual([
    "Does it",
    "",
    "Rules:",
    "- `a` cannot be given with `b`.",
    "- `a` requires `c`.",
    "- `b` should not be given with `c`: one overrides the other.",
    "- `b` implies that `level` is 3.",
    "- `c` is required if `level` is 1 or 2.",
    "- Give at least one of `a`, `b`, `tags`.",
  ]);
  expect(await server.outcome("t", { a: "x", b: true })).toContain("'a' cannot be used with 'b'");
  expect(await server.outcome("t", { c: "x", b: true })).toEqual({ b: true, level: 3, tags: [] });
  expect(await server.outcome("t", { tags: [] })).toContain("missing one of");
});

test("what the environment or a config file gives is not required of a call", async () => {
  const declared = command("t")
    .option("a", { required: true, env: "A" })
    .option("b", { required: true })
    .option("c", { required: true, env: "C", prompt: true });
  const cwd = folder({ "app.toml": '[t]\nb = "file"' });
  await using server = await connect(appOf(declared).config(), ["mcp"], { env: { A: "env" }, cwd });
  expect((await server.tools()).t.inputSchema.required).toEqual(["c"]);
  expect(await server.outcome("t", { c: "call" })).toEqual({ a: "env", b: "file", c: "call" });
  expect(await server.outcome("t", {})).toContain("missing required 'c'");
});

test.each([
  ["helpIfEmpty", command("t").argument("a").helpIfEmpty()],
  [
    "subcommandRequired",
    command("t")
      .argument("a")
      .subcommand(echoing(command("u")))
      .subcommandRequired(),
  ],
])("with %s, an empty call is refused as an empty line is", async (_name, declared) => {
  await using server = await connect(appOf(declared));
  expect(await server.outcome("t", {})).toBe("error: 't' needs a value\n hint: give one of a\n");
  expect(await server.outcome("t", { a: "u" })).toEqual({ a: "u" });
});

test("a call and the equal command line give the same args", async () => {
  const word = fc.oneof(
    fc.string({ unit: "grapheme", maxLength: 5 }),
    fc.constantFrom("--", "-h", "--help", "mcp", "a,b", "a=b", "false"),
  );
  const small = fc.integer({ min: -2, max: 12 });
  const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
  const each = (flag, items) => items.map((item) => `${flag}=${item}`);
  const one = (flag, value) => each(flag, [value]);
  // Each kind: its spec, its values, and the words for a value.
  const kinds = [
    [{}, word, one],
    [{ default: "d", env: "E" }, word, one],
    [{ type: "integer", min: 0, max: 10 }, small, one],
    [{ type: "float" }, fc.double({ noNaN: true, noDefaultInfinity: true }), one],
    [{ type: "boolean" }, fc.boolean(), one],
    [{ type: "count" }, fc.nat(3), (flag, count) => Array(count).fill(flag)],
    [{ choices: ["One", "two"], ignoreCase: true }, fc.constantFrom("one", "two", "TWO", "three"), one],
    [
      { negatable: true, default: "d" },
      fc.oneof(word, fc.constant(false)),
      (flag, value) => (value === false ? [`--no-${flag.slice(2)}`] : one(flag, value)),
    ],
    [{ multi: true }, fc.array(word, { maxLength: 3 }), each],
    [{ multi: true, valueDelimiter: "," }, some(word), each],
    [
      { type: "integer", numArgs: 2, multi: true },
      some(fc.tuple(small, small)),
      (flag, groups) => groups.flatMap((group) => [flag, ...group.map(String)]),
    ],
    [
      { keyValue: true },
      fc.dictionary(fc.constantFrom("a", "-b", "constructor"), word),
      (flag, table) =>
        each(
          flag,
          Object.entries(table).map((pair) => pair.join("=")),
        ),
    ],
    [{ parse: (value) => [...value].length, validate: (length) => (length > 4 ? "too long" : undefined) }, word, one],
  ];
  const rule = fc.constantFrom(
    {},
    {},
    { conflictsWith: ["other"] },
    { requires: ["other"] },
    { implies: { other: 7 } },
    { overrides: ["other"] },
  );
  const option = fc.tuple(fc.constantFrom(...kinds), rule).chain(([[spec, values, toWords], more]) =>
    fc.record({
      spec: fc.constant({ ...spec, ...more }),
      toWords: fc.constant(toWords),
      values: fc.array(fc.option(values, { nil: undefined }), { minLength: 5, maxLength: 5 }),
    }),
  );
  const outcomes = { same: 0, refused: 0 };
  const property = fc.asyncProperty(some(option), some(word), fc.nat(3), async (options, words, otherAt) => {
    const start = command("t").argument("first").argument("rest", { multi: true }).option("other", { type: "integer" });
    const app = appOf(options.reduce((declared, { spec }, index) => declared.option(`o${index}`, spec), start));
    const env = { E: "env" };
    await using server = await connect(app, ["mcp"], { env });
    for (let turn = 0; turn < 5; turn++) {
      const given = options
        .map(({ values, toWords }, index) => [`o${index}`, values[turn], toWords])
        .toSpliced(otherAt, 0, ["other", turn % 2 ? turn : undefined, one])
        .filter(([, value]) => value !== undefined);
      const line = await run(
        app,
        ["t", ...given.flatMap(([name, value, toWords]) => toWords(`--${name}`, value)), "--", ...words],
        { env },
      );
      const values = { ...Object.fromEntries(given), first: words[0], rest: words.slice(1) };
      const result = await server.call("t", values);
      expect(result.structuredContent?.result).toEqual(line.return && JSON.parse(JSON.stringify(line.return)));
      outcomes[result.isError ? "refused" : "same"]++;
    }
  });
  await fc.assert(property, { seed: 15, numRuns: 150 });
  expect(outcomes.same).toBeGreaterThan(300);
  expect(outcomes.refused).toBeGreaterThan(50);
}, 60_000);
