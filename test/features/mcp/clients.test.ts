// What clients other than the official one need of schemas, results and messages.
import { describe, expect, test } from "bun:test";
import { PassThrough } from "node:stream";
import { Ajv2020 } from "ajv/dist/2020.js";
import { command, run } from "create-cheer";
import { logger, progress } from "create-cheer/kit";
import mcp from "create-cheer/mcp";
import { z } from "zod";
import { connect, echoing, textOf } from "./connect.ts";

const appOf = (tool) => command("app").subcommand(mcp).subcommand(tool);
const serving = (declared) => connect(appOf(echoing(declared)));
const tool = (handler) => command("t").effect("read").run(handler);

describe("schemas", () => {
  const ajv = new Ajv2020({ validateFormats: false });
  const KEYWORDS = `type description default enum anyOf minimum maximum minLength maxLength pattern format
    items minItems maxItems minProperties additionalProperties`.split(/\s+/);
  /** A library that is not Zod, whose JSON Schema is this and which takes these values. */
  const other = (schema, ...values) => ({
    "~standard": {
      version: 1,
      vendor: "other",
      validate: (value) => (values.includes(value) ? { value } : { issues: [{ message: "no" }] }),
      jsonSchema: { input: () => schema },
    },
  });
  const endless = z.lazy(() => z.union([z.literal("a"), z.array(endless)]));
  const auto = z.union([z.literal("auto"), z.coerce.number().int().positive()]);

  function expectPortable(schema) {
    expect(KEYWORDS).toEqual(expect.arrayContaining(Object.keys(schema)));
    expect(schema.anyOf ? "string" : schema.type).toMatch(/^(string|integer|number|boolean|array|object)$/);
    for (const value of schema.enum ?? []) expect(value).toMatch(/./);
    expect(schema.format ?? "date-time").toBe("date-time");
    expect(schema.pattern ?? "").not.toMatch(/\(\?[^:]|\\[p1]/);
    for (const part of [schema.items ?? [], schema.additionalProperties ?? [], schema.anyOf ?? []].flat())
      expectPortable(part);
  }

  // Each row: values that both the schema and the tool take, values that both refuse, and what the description says.
  test.each(
    [
      ["a word or a number", { schema: auto, default: "auto" }, ["auto", 5, "5"], ["other", 0, 1.5, true]],
      ["a list of those", { schema: auto, multi: true, default: ["auto", "2"] }, [["auto", 5]], [[0], [null]]],
      ["that, negatable", { schema: auto, negatable: true }, ["auto", 5, false], ["x"]],
      ["any text or number", { schema: z.union([z.string(), z.coerce.number()]) }, ["a", 1], [true]],
      ["a named member", { schema: z.union([z.enum(["a"]).meta({ id: "A" }), z.coerce.number()]) }, ["a", 1], ["b"]],
      ["a schema within itself", { schema: endless }, ["a"], [["a"]]],
      ["a literal", { schema: z.literal("a") }, ["a"], ["b"]],
      ["exactly one", { schema: z.xor([z.literal("a"), z.literal("")]) }, ["a", ""], ["b"]],
      ["both", { schema: z.string().min(2).and(z.string().min(1).max(3)) }, ["ab"], ["a", "abcd"]],
      ["nullable", { schema: z.string().min(2).nullable() }, ["ab"], ["a"]],
      ["a positive integer", { type: "integer", schema: z.number().gt(0).lt(2.5) }, [1, 2], [0, 3]],
      ["a positive number", { type: "float", schema: z.number().positive() }, [0.1], [-1], "more than 0"],
      ["a multiple", { type: "integer", schema: z.number().multipleOf(5) }, [10], ["10"], "a multiple of 5"],
      ["numbers as choices", { type: "integer", choices: [4, 1, 2] }, [1, 2, 4], [0, 3, 5], "4, 1, 2"],
      ["fractions as choices", { type: "float", choices: [0.5, 1, 2] }, [0.5, 2], [1.5]],
      ["numbers as literals", { type: "integer", schema: z.literal([1, 3]) }, [1, 3], [2]],
      ["an address", { schema: z.email() }, ["a@example.com"], ["a"], "format: email"],
      ["a URL", { schema: z.url() }, ["https://example.com"], [1], "format: uri"],
      ["a time", { schema: z.iso.datetime() }, ["2020-01-01T00:00:00Z"], ["noon"]],
      ["a duration", { schema: z.iso.duration() }, ["P1D"], [1], "format: duration"],
      ["lookahead", { schema: z.string().regex(/^(?!-)/) }, ["a"], [1], "must match /^(?!-)/"],
      ["a Unicode class", { schema: z.string().regex(/^\p{L}$/u) }, ["é"], [1], "must match"],
      ["a loose escape", { schema: z.string().regex(/^[\w-.]$/) }, ["-"], [1], "must match"],
      ["two patterns", { schema: z.string().startsWith("a").endsWith("b") }, ["ab"], ["b"], "must match /.*b$/"],
      [
        "annotations",
        {
          schema: z
            .base64()
            .meta({ title: "T", examples: ["YQ=="], own: 1 })
            .readonly(),
        },
        ["YQ=="],
        ["a"],
      ],
      [
        "JSON as text",
        { schema: z.preprocess((text) => JSON.parse(text), z.object({ a: z.number() })) },
        ['{"a":1}'],
        [{ a: 1 }],
      ],
      [
        "values with no type",
        { schema: other({ anyOf: [{ const: "a" }, { enum: ["b"] }, { type: "null" }] }, "a", "b") },
        ["a", "b"],
        ["c"],
      ],
      ["pairs", { keyValue: true, schema: auto }, [{ a: 1, b: "auto" }], [{ a: 0 }]],
    ].map(([name, spec, taken, refused, note = ""]) => [name, spec, taken, refused, note]),
  )("%s", async (_name, spec, taken, refused, note) => {
    await using server = await serving(command("t").option("x", spec));
    const schema = (await server.tools()).t.inputSchema.properties.x;
    expectPortable(schema);
    expect(schema.description ?? "").toContain(note);
    if ("default" in spec) expect(ajv.validate(schema, schema.default)).toBe(true);
    for (const x of [...taken, ...refused]) {
      const isTaken = taken.includes(x);
      expect([x, ajv.validate(schema, x), !(await server.call("t", { x })).isError]).toEqual([x, isTaken, isTaken]);
    }
  });
});

describe("keys", () => {
  const long = "x".repeat(70);
  const names = ["owner/repo", "owner_repo", "owner:repo", "größe", "名前", "場所", long, `${long}y`];
  const keys = [
    "owner_repo_2",
    "owner_repo",
    "owner_repo_3",
    "grosse",
    "input",
    "input_2",
    long.slice(0, 64),
    `${long.slice(0, 62)}_2`,
  ];
  const numbered = (list) => Object.fromEntries(list.map((key, at) => [key, `${at}`]));

  test("each is one that model APIs take, and the declared name works too", async () => {
    await using server = await serving(
      names.reduce((declared, name) => declared.argument(name, { required: true }), command("t")),
    );
    const { properties, required } = (await server.tools()).t.inputSchema;
    expect([Object.keys(properties), required]).toEqual([keys, keys]);
    expect(properties.input.description).toBe("(also called '名前')");
    for (const list of [keys, names]) expect(await server.outcome("t", numbered(list))).toEqual(numbered(names));
  });

  test("rules and errors use them", async () => {
    const declared = command("t")
      .option("größe", { type: "integer", max: 5, requires: ["höhe"] })
      .option("höhe", { multi: true, default: ["a"] });
    await using server = await serving(declared);
    expect((await server.tools()).t.description).toContain("`grosse` requires `hohe`");
    expect(await server.outcome("t", { hohe: [] })).toEqual({ höhe: [] });
    expect(await server.outcome("t", { grosse: 6 })).toContain("invalid value '6' for 'grosse'");
    expect(await server.outcome("t", { grose: 1 })).toContain("did you mean 'grosse'");
    expect(await server.outcome("t", { grosse: 1, größe: 2 })).toContain("'größe' and 'grosse' are the same input");
    expect(await server.outcome("t", { hohe: null, höhe: ["b"] })).toEqual({ höhe: ["b"] });
  });

  test("they follow the declared names, however the flags are spelled", async () => {
    const declared = command("t")
      .option("forceDelete", { type: "integer", long: "force", max: 1, hiddenAliases: ["old"] })
      .option("kind", { choices: ["file"], choiceAliases: { f: "file" } })
      .option("level", { type: "integer", choices: [1, 9], choiceAliases: { best: 9 } })
      .option("color", { defaultMissingValue: true, default: "auto" })
      .option("pager", { defaultMissingValue: true, negatable: true });
    const app = command("app")
      .option("force", { type: "boolean", global: true })
      .subcommand(mcp)
      .subcommand(echoing(declared));
    await using server = await connect(app, ["mcp", "--force"]);
    expect(Object.keys((await server.tools()).t.inputSchema.properties)).toEqual([
      "forceDelete",
      "kind",
      "level",
      "color",
      "pager",
    ]);
    const values = { forceDelete: 1, kind: "f", level: "best", color: false, pager: false };
    expect(await server.outcome("t", values)).toEqual({
      ...values,
      force: true,
      kind: "file",
      level: 9,
      color: "auto",
    });
    expect(await server.outcome("t", { color: "true", pager: true })).toMatchObject({ color: "true", pager: true });
    expect(await server.outcome("t", { forceDelete: 2 })).toContain("for 'forceDelete'");
    for (const key of ["force", "old"]) expect(await server.outcome("t", { [key]: 1 })).toContain("has no input");
  });
});

test("null is a value that is not given, but no item of a list", async () => {
  const declared = command("t")
    .argument("first")
    .argument("second")
    .option("limit", { type: "integer", default: 10, conflictsWith: ["all"] })
    .option("all", { type: "boolean", overrides: ["user"] })
    .option("user", { env: "NAME" })
    .option("tags", { multi: true, default: ["a"] })
    .option("pairs", { keyValue: true });
  await using server = await connect(appOf(echoing(declared)), ["mcp"], { env: { NAME: "ada" } });
  const nulls = { first: null, second: null, limit: null, user: null, all: null, tags: null, pairs: null };
  for (const given of [{}, { all: true }, { user: "bo" }, { second: "b" }]) {
    expect(await server.call("t", { ...nulls, ...given })).toEqual(await server.call("t", given));
  }
  expect(await server.outcome("t", nulls)).toMatchObject({ limit: 10, user: "ada", tags: ["a"] });
  expect(await server.outcome("t", { tags: ["a", null] })).toStartWith("error: 'tags[1]' must be a string, not null");
  expect(await server.outcome("t", { unknown: null })).toContain("has no input 'unknown'");
});

test("an empty string is not given either, but for an input that takes any text", async () => {
  const declared = command("t")
    .option("limit", { type: "integer", default: 10 })
    .option("all", { type: "boolean" })
    .option("kind", { choices: ["a"], default: "a" })
    .option("tags", { multi: true, default: ["a"] })
    .option("note", { default: "none" });
  await using server = await serving(declared);
  const empty = { limit: "", all: "", kind: "", tags: "", note: "" };
  expect(await server.outcome("t", empty)).toEqual({ limit: 10, all: false, kind: "a", tags: ["a"], note: "" });
});

describe("the data alone tells all that happened", () => {
  const warning = (_args, context) => logger(context).warn("3 of 5 failed") ?? { deleted: 2 };
  const printing = (_args, { print, defer }) => {
    console.log("one");
    defer(() => print("two"));
    return 1;
  };
  async function* items(_args, { print, stdout }) {
    yield 1;
    print("skipped 2");
    yield 3;
    stdout.write("end");
  }

  test.each([
    [
      "a warning",
      tool(warning).output(() => "Deleted"),
      { result: { deleted: 2 }, stderr: "warning: 3 of 5 failed\n" },
    ],
    ["printed text", tool(printing).output(() => "rendered"), { result: 1, stdout: "one\ntwo\n" }],
    ["text between items", tool(items).outputEach((item) => `#${item}`), { result: [1, 3], stdout: "skipped 2\nend" }],
    ["a renderer's warning", tool(() => 1).output(() => console.error("cut") ?? "1"), { result: 1, stderr: "cut\n" }],
    [
      "a task that failed",
      tool((_args, context) => progress(context, "Copy", () => Promise.reject(1)).catch(() => 0)).output(() => ""),
      { result: 0, stderr: "Copy: failed\n" },
    ],
    ["text for no result", tool(() => {}).output(() => "Done"), { result: null, stdout: "Done\n" }],
    [
      "half an emoji",
      tool(() => ["😀😀".slice(0, 3), "\\ud83d"]).output(() => ""),
      { result: ["😀\ufffd", "\\ud83d"] },
    ],
  ])("%s", async (_name, declared, data) => {
    await using server = await connect(appOf(declared));
    expect((await server.call("t")).structuredContent).toEqual(data);
  });

  test("a result that is too large keeps its warnings", async () => {
    await using server = await connect(
      appOf(tool(() => console.error("careful") ?? "x".repeat(2 ** 20)).output(() => "")),
    );
    expect(textOf(await server.call("t"))).toMatch(/^error: the result is larger.*\n hint: .*\ncareful\n$/);
  });
});

describe("messages", () => {
  const request = (id, method, params) => ({ jsonrpc: "2.0", id, method, params });
  const call = (id, name = "t") => request(id, "tools/call", { name, arguments: null });
  const cancel = (requestId) => request(undefined, "notifications/cancelled", { requestId });
  const waiting = command("wait")
    .effect("read")
    .run((_args, { signal }) => new Promise((resolve) => signal.addEventListener("abort", resolve)));
  const brief = (answer) =>
    Array.isArray(answer)
      ? answer.map(brief).sort()
      : `${"id" in answer ? answer.id : "none"}: ${answer.error?.code ?? "ok"}`;

  test.each([
    ["2025-03-26", [[call(1), request("a", "ping", null), request(2, "tools/list")]], [["1: ok", "2: ok", "a: ok"]]],
    ["2024-11-05", [[call(1)]], [["1: ok"]]],
    [
      "2025-03-26",
      [[call(1), 7, { id: 2 }, call(3, "x"), call(1)]],
      [["1: -32600", "1: ok", "2: -32600", "3: -32602", "none: -32600"]],
    ],
    ["2025-03-26", [[request(undefined, "notifications/initialized")], call(1)], ["1: ok"]],
    ["2025-03-26", [[call(1, "wait"), call(2)], cancel(1)], [["2: ok"]]],
    ["2025-03-26", [[]], ["none: -32600"]],
    ["2025-03-26", [Array(1001).fill(1)], ["none: -32600"]],
    ["2025-06-18", [[call(1)]], ["none: -32600"]],
    ["2025-11-25", [null], ["none: -32600"]],
  ])("case %#, in revision %s", async (protocolVersion, messages, expected) => {
    const opening = request(0, "initialize", {
      protocolVersion,
      capabilities: {},
      clientInfo: { name: "c", version: "1" },
    });
    const [stdin, answers] = [new PassThrough(), []];
    stdin.write([opening, ...messages].map((message) => `${JSON.stringify(message)}\n`).join(""));
    const write = (line) => answers.push(JSON.parse(line)) > expected.length && stdin.end();
    await run(appOf(tool(() => {})).subcommand(waiting), ["mcp"], { stdin, stdout: { write } });
    expect(answers.find(({ id }) => id === 0).result.protocolVersion).toBe(protocolVersion);
    expect(answers.filter(({ id }) => id !== 0).map(brief)).toEqual(expected);
  });
});
