import { expect, test } from "bun:test";
import { command } from "create-cheer";
import { run } from "create-cheer/test";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const app = command("app")
  .config()
  .option("name", { secret: true })
  .option("size", { type: "integer" })
  .option("tags", { multi: true })
  .option("labels", { keyValue: true })
  .run((args) => args);

const read = (text) => run(app, [], { cwd: folder({ "app.yaml": text }) });

test.each([
  ["name: &a ~", { name: undefined }],
  ["name: &a null", { name: undefined }],
  ["size: &a 8", { size: 8 }],
  ["name: &a x\ntags: [*a]", { name: "x", tags: ["x"] }],
])("%j is read with no warning", async (text, args) => {
  expect(await read(text)).toMatchObject({ stderr: "", return: args });
});

test.each([
  ["name: &hunter2 app.sqlite", { name: "app.sqlite" }],
  ["name: &hunter2\n  text", { name: "text" }],
  ["name: &hunter2 12", { name: "12" }],
  ["name: !!str &hunter2 1.10", { name: "1.10" }],
  ["tags: [&hunter2 a, &other b]", { tags: ["a", "b"] }],
  ["labels: {a: &hunter2 b}", { labels: { a: "b" } }],
])("%j is read as YAML defines it, with one warning", async (text, args) => {
  const result = await read(text);
  expect(result).toMatchObject({ exitCode: 0, return: args });
  expect(result.stderr).toMatch(/^warning: the key '\w+' in \S+ starts with &, .*in quotes\n$/);
  expect(result.stderr).not.toContain("hunter2");
});

test("an anchor with nothing after it is refused", async () => {
  expect(await read("name: &hunter2")).toMatchObject({ stderr: expect.stringContaining("in quotes"), exitCode: 2 });
});
