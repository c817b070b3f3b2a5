import { describe, expect, test } from "bun:test";
import Ajv from "ajv";
import { command } from "create-cheer";
import { configSchema } from "create-cheer/reference";
import { run } from "create-cheer/test";
import * as fc from "fast-check";
import { app, declare, echoing } from "../../support/cases.ts";
import { inAll } from "../../support/tools.ts";

/** Ajv's strict mode also refuses a schema with an unknown keyword, or with a key that two rules cover. */
const ajv = new Ajv({ strict: true, inlineRefs: false, code: { optimize: false } });
const validatorOf = async (root) => ajv.compile(await configSchema(root));

describe("a program's schema", async () => {
  const serve = declare({ port: { type: "integer", min: 1, max: 99, default: 80, help: "The port" } }, {}, "serve");
  const root = declare({
    logLevel: { choices: ["info", "warn"], choiceHelp: { warn: "Only trouble" }, help: "How much to say" },
    dry: { type: "boolean", deprecated: "use --plan" },
    tags: { multi: true },
    pair: { numArgs: 2 },
    limits: { keyValue: true, type: "integer" },
    force: { type: "boolean", config: false },
    inner: { hide: true, help: "Not for users" },
    token: {
      secret: true,
      default: "swordfish",
      choices: ["swordfish", "hunter2"],
      choiceAliases: { trustno1: "hunter2" },
    },
    pin: { secret: true, type: "integer", choices: [4711], choiceHelp: { 4711: "The usual" } },
  })
    .config()
    .subcommand("serve", async () => ({ default: echoing(serve.about("Serve it")) }))
    .subcommand(echoing(command("debug").hide().option("trace", { help: "Not for users" })))
    .subcommand(echoing(command("alone").standalone().option("own")));
  const schema = await configSchema(root);
  const isValid = ajv.compile(schema);

  test("is draft 7, with help texts", () => {
    expect(schema.$schema).toBe("http://json-schema.org/draft-07/schema#");
    expect(schema.properties).toMatchObject({
      logLevel: { description: "How much to say\n- warn: Only trouble" },
      "log-level": { description: "How much to say\n- warn: Only trouble" },
      dry: { deprecated: true, description: "(deprecated: use --plan)" },
      serve: { description: "Serve it" },
    });
    expect(JSON.stringify(schema)).toContain('"port":{"description":"The port","default":80');
  });

  test("holds no secret, and offers nothing hidden", () => {
    expect(JSON.stringify(schema)).not.toMatch(/swordfish|hunter2|trustno1|4711|Not for users|inner|debug|trace|force/);
  });

  test.each([
    [{ $schema: "./app.schema.json", LOG_LEVEL: "warn", serve: { port: "8", tags: "a" } }],
    [{ inner: 1, debug: { trace: "a" }, token: "hunter2", dry: "Yes", serve: null, force: null }],
    [null],
  ])("accepts %j", (file) => expect(isValid(file)).toBe(true));

  test.each([
    [{ loglevel: "info" }],
    [{ logLevle: "info" }],
    [{ logLevel: "loud" }],
    [{ log_level: ["info"] }],
    [{ dry: "maybe" }],
    [{ dry: 2 }],
    [{ tags: { a: 1 } }],
    [{ tags: [["a"]] }],
    [{ tags: [null] }],
    [{ pair: ["a"] }],
    [{ pair: "a" }],
    [{ pair: ["a", "b", "c"] }],
    [{ limits: { cpu: "x" } }],
    [{ limits: ["cpu"] }],
    [{ limits: "cpu=x" }],
    [{ force: true }],
    [{ port: 1 }],
    [{ serve: 1 }],
    [{ serve: { port: 100 } }],
    [{ serve: { port: 1.5 } }],
    [{ serve: { port: "high" } }],
    [{ serve: { prot: 1 } }],
    [{ alone: { tags: "a" } }],
    [[]],
  ])("rejects %j", (file) => expect(isValid(file)).toBe(false));
});

test("a root without config() has none", async () => {
  await expect(configSchema(app())).rejects.toThrow("has no config()");
});

test("a key at the top may suit only the subcommand that declares its option again", async () => {
  const root = declare({ jobs: { type: "integer", max: 2 } })
    .config()
    .subcommand(echoing(declare({ jobs: { type: "integer", max: 9 } }, {}, "big")));
  const isValid = await validatorOf(root);
  expect([isValid({ jobs: 9 }), isValid({ jobs: 10 })]).toEqual([true, false]);
});

describe("against generated programs and files", () => {
  const one = (...values) => fc.constantFrom(...values);
  const SECRET = "swordfish";
  const kinds = one(
    ...[{}, { path: true }, { type: "integer" }, { type: "integer", min: 0, max: 5 }, { type: "float", max: 2 }],
    ...[{ type: "boolean" }, { type: "count" }, { choices: ["a", "1", "true"] }],
    { choices: ["a", "TRUE", "b.c"], ignoreCase: true, choiceAliases: { z: "a", 2: "a" } },
    { type: "integer", choices: [0, 1, -2], choiceAliases: { z: 1, false: 0 } },
    { secret: true, choices: [SECRET, "a"], choiceHelp: { [SECRET]: SECRET } },
  );
  const shapes = one(
    ...[{}, {}, { multi: true, merge: true }, { numArgs: 2 }, { numArgs: [0, 2] }, { multi: true, numArgs: [1, 2] }],
    ...[{ multi: true, numArgs: 2, flatten: true }, { keyValue: true }, { keyValue: true, valueDelimiter: "," }],
    ...[
      { valueDelimiter: "," },
      { valueDelimiter: ".", numArgs: 2 },
      { negatable: true },
      { defaultMissingValue: true },
    ],
  );
  const extras = one(
    ...[
      {},
      {},
      {},
      { hide: true },
      { config: false },
      { config: "user" },
      { global: true },
      { aliases: ["otherName"] },
    ],
    ...[{ long: "logLevel" }, { long: "out" }, { hiddenAliases: ["log_level", "a.b"] }, { deprecatedAliases: ["old"] }],
  );
  const names = ["out", "logLevel", "loglevel", "baseURL", "md013", "größe", "serve", "dry_run"];
  const options = fc.uniqueArray(fc.tuple(one(...names), kinds, shapes, extras), {
    selector: ([name]) => name,
    maxLength: 3,
  });
  const { node } = fc.letrec((tie) => ({
    node: fc.record({
      options,
      name: one("serve", "db-sync", "out"),
      method: one("about", "about", "hide", "standalone", "aliases", "hiddenAliases"),
      children: fc.oneof(
        { maxDepth: 2 },
        fc.constant([]),
        fc.uniqueArray(tie("node"), { selector: ({ name }) => name, minLength: 1, maxLength: 2 }),
      ),
    }),
  }));

  function build({ options, name, method, children }, isRoot) {
    let built = isRoot ? command("app").config() : command(name)[method](`${name}Too`);
    for (const [key, kind, shape, extra] of options) {
      const isSwitch = kind.type === "boolean" || kind.type === "count";
      built = built.option(key, { ...kind, ...(isSwitch ? {} : shape), ...extra });
    }
    return children.reduce((parent, child) => parent.subcommand(build(child)), echoing(built));
  }
  const pathsOf = ({ children }) => [[], ...children.flatMap((one) => pathsOf(one).map((path) => [one.name, ...path]))];

  const scalar = one(
    ...["a", "A", "z", "b.c", "1", "+01", "-2", "1.5", "1e0", "No", "true", "", "a,1", "1,0", "k=1", "k=a,j=1"],
    ...[0, 1, 2, -2, 7, 1.1, true, false, null],
  );
  const list = fc.array(scalar, { maxLength: 4 });
  const value = fc.oneof(scalar, scalar, list, fc.array(list, { maxLength: 2 }), fc.dictionary(one("k", "j"), scalar));
  const respell = one(
    (key) => key,
    (key) => key.replace(/(?<=[a-z])[A-Z]/g, "-$&").toLowerCase(),
    (key) => key.replace(/(?<=[a-z])[A-Z]/g, "_$&").toUpperCase(),
    (key) => key.replace(/(?:^|[-_])(.)/g, (_, letter) => letter.toUpperCase()),
  );
  const keyOf = (words) => fc.tuple(one(...words), respell).map(([word, change]) => change(word));

  /** Files of one key each, since a second would too often spoil the first. */
  function fileOf({ options, children }, above = []) {
    const keys = [...above, ...options.flatMap(([name, , , extra]) => [name, ...Object.values(extra).flat()])];
    const words = keys.filter((key) => typeof key === "string");
    const tables = children.map((child) => fc.tuple(keyOf([child.name, `${child.name}Too`]), fileOf(child, words)));
    return fc.oneof(fc.tuple(keyOf([...words, "$schema"]), value), ...tables).map(([key, item]) => ({ [key]: item }));
  }

  test.each([[1, 25], ...inAll([2, 600])])(
    "it accepts what every command reads quietly, and little else (seed %d)",
    async (seed, trees) => {
      const seen = { quiet: 0, faulty: 0, rejected: 0 };
      const property = fc.asyncProperty(node, fc.nat(), async (spec, filesSeed) => {
        const root = build(spec, true);
        const paths = pathsOf(spec);
        // A tree with a mistake of its own fails with 1, before the unknown option is seen.
        for (const path of paths) fc.pre((await run(root, [...path, "--version"])).exitCode === 2);
        const schema = await configSchema(root);
        expect(JSON.stringify(schema)).not.toContain(SECRET);
        const isValid = ajv.compile(schema);
        for (const file of fc.sample(fileOf(spec), { seed: filesSeed, numRuns: 25 })) {
          let stderr = "";
          for (const path of paths) {
            const result = await run(root, [...path, "--config", "-"], { stdin: JSON.stringify(file) });
            // A standalone command with no options reads no file.
            if (result.error?.kind !== "unknown-option") stderr += result.stderr;
          }
          if (!stderr) expect([file, isValid(file)]).toEqual([file, true]);
          seen[stderr ? "faulty" : "quiet"]++;
          if (!isValid(file)) seen.rejected++;
        }
      });
      await fc.assert(property, { seed, numRuns: trees, endOnFailure: true });
      expect(seen.quiet).toBeGreaterThan(trees * 4);
      expect(seen.rejected / seen.faulty).toBeGreaterThan(0.85);
    },
    600_000,
  );
});
