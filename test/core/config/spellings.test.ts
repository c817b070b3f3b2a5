// The other names of options, commands and choices, as keys and values of a config file.
import { expect, test } from "bun:test";
import Ajv from "ajv";
import { command } from "create-cheer";
import { configSchema } from "create-cheer/reference";
import { run } from "create-cheer/test";
import { declare, echoing } from "../../support/cases.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const lazy = echoing(declare({ depth: {} }, {}, "fetch").hiddenAliases("get").deprecatedAliases("pull"));
const root = echoing(
  declare({
    pointer: { long: "configPointer", hiddenAliases: ["config_ptr"], deprecatedAliases: ["old-name"] },
    logLevel: { deprecatedAliases: ["logLevel"] },
    force: { type: "boolean", global: true },
    kind: { choices: ["file", "dir"], choiceAliases: { f: "file" }, ignoreCase: true },
    size: { type: "integer", choices: [1, 9], choiceAliases: { max: 9 } },
    exclude: { multi: true, numArgs: [1, Infinity], flatten: true },
    color: { defaultMissingValue: true },
    port: { type: "integer", defaultMissingValue: true },
    token: { secret: true },
  }).config(),
)
  .subcommand(
    echoing(
      declare({ forceDelete: { long: "force" } }, {}, "remove")
        .hiddenAliases("del")
        .deprecatedAliases("erase"),
    ).subcommand(echoing(command("all"))),
  )
  .subcommand("fetch", async () => ({ default: lazy }));
const isValid = new Ajv({ strict: true }).compile(await configSchema(root));
const runWith = (file, line, env) =>
  run(root, line.split(" ").filter(Boolean), { cwd: folder({ "app.json": file }), env });

test.each([
  [{ pointer: "a" }, "", { pointer: "a" }],
  [{ configPointer: "a" }, "", { pointer: "a" }],
  [{ config_ptr: "a" }, "", { pointer: "a" }],
  [{ logLevel: "a" }, "", { logLevel: "a" }],
  [{ kind: "F", size: "max" }, "", { kind: "file", size: 9 }],
  [{ exclude: ["a", "b"] }, "", { exclude: ["a", "b"] }],
  [{ exclude: [["a", "b"], ["c"]] }, "", { exclude: ["a", "b", "c"] }],
  [{ color: true, port: true }, "", { color: true, port: true }],
  [{ color: "true", port: 1 }, "", { color: "true", port: 1 }],
  [{ force: true, remove: { force: "a" } }, "remove", { force: true, forceDelete: "a" }],
  [{ del: { "force-delete": "a" } }, "remove", { force: false, forceDelete: "a" }],
  [{ remove: { all: { force: true } } }, "remove all", { force: true, forceDelete: undefined }],
  [{ get: { depth: "a" } }, "fetch", { depth: "a" }],
])("%j is read by '%s'", async (file, line, args) => {
  expect(await runWith(file, line)).toMatchObject({ stderr: "", return: args });
  expect(isValid(file)).toBe(true);
});

test.each([
  [{ "old-name": "a" }, "", { pointer: "a" }, "'old-name'", "'configPointer', the key for --configPointer"],
  [{ erase: { force: "a" } }, "remove", { forceDelete: "a" }, "'erase'", "'remove'"],
  [{ pull: { depth: "a" } }, "fetch", { depth: "a" }, "'pull'", "'fetch'"],
])("%j is read by '%s' with one warning", async (file, line, args, key, use) => {
  const result = await runWith(file, line);
  expect(result.return).toMatchObject(args);
  expect(result.stderr.replace(/\/\S+/, "FILE")).toBe(`warning: the key ${key} in FILE is deprecated: use ${use}\n`);
});

test.each([
  [{ "config-pointer": "a" }, "", "unknown key 'config-pointer'"],
  [{ configPtr: "a" }, "", "unknown key 'configPtr'"],
  [{ remove: { force: ["a"] } }, "remove", "takes one value"],
  [{ kind: "d" }, "", "must be one of"],
])("%j is a mistake to '%s' and to the schema", async (file, line, message) => {
  expect((await runWith(file, line)).stderr).toContain(message);
  expect(isValid(file)).toBe(false);
});

test("two names of one option are refused", async () => {
  expect((await runWith({ pointer: "a", "old-name": "b" }, "")).stderr).toContain("mean the same");
});

test("the explanation tells two options with one flag apart", async () => {
  const file = '{"force": true,\n"del": {\n"force": "a"},\n"config_ptr": "p", "kind": "f"}';
  const { stderr } = await runWith(file, "remove", { CHEER_EXPLAIN: "1" });
  for (const line of [
    /force = true from \S+:1/,
    /forceDelete = "a" from \S+:3/,
    /pointer = "p" from \S+:4/,
    /kind = "file"/,
  ])
    expect(stderr).toMatch(line);
});

test.each(["token hunter2", "token=hunter2", "Token:hunter2"])(
  "the unknown key %j does not show its secret",
  async (key) => {
    expect((await runWith({ [key]: 1 }, "")).stderr).toContain(`unknown key '${key.slice(0, 6)}***'`);
  },
);
