import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { sandbox } from "../support/sandbox.ts";
import { pruner } from "./prune.ts";

const folder = sandbox();
const imports = `
  import { command } from "../../src/index.ts";
  import { inner } from "../../src/inner.ts";
  import { plain, viaInner } from "../helper.ts";
  import { refused } from "../refused.ts";`;

test.each([
  ['test("a", () => command(plain)); test("b", () => inner());', "a"],
  ['test("a", () => command.inner); test("b", () => viaInner()); test("c", () => refused());', "a"],
  ['test("a", () => late()); function late() { inner(); } test("b", () => {});', "b"],
  [
    'test("a", () => join(import.meta.dir, "../..")); test("b", () => join(import.meta.dir, "../../src/index.ts"));',
    "b",
  ],
  ['describe("x", () => { test("a", () => inner()); test("b", () => {}); });', "b"],
  ['describe.each(inner)("x", () => { test("a", () => {}); }); test("b", () => {});', "b"],
  ['describe("x", () => { beforeAll(inner); test("a", () => {}); }); test("b", () => {});', "b"],
  ['beforeAll(inner); test("a", () => {});', ""],
])("of %s, it keeps %j", (body, kept) => {
  const root = folder({
    "test/x/a.test.ts": `${imports}\n${body}`,
    "test/helper.ts": 'import { inner } from "../src/inner.ts"; export const plain = 1; export const viaInner = inner;',
    "test/refused.ts": "export const refused = 1;",
  });
  const file = join(root, "test/x/a.test.ts");
  const { hasTests } = pruner(root, [join(root, "src/index.ts")], (_, path) => !path.endsWith("refused.ts"))(file);
  const text = readFileSync(file, "utf8");
  expect([[...text.matchAll(/test\("(\w)"/g)].map(([, name]) => name).join(""), hasTests]).toEqual([kept, kept !== ""]);
  expect(text).not.toMatch(/inner\.ts|refused\.ts/);
});
