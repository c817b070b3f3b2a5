import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { deriveName, nameMistake, variablePrefix } from "../../src/create/project/names.ts";

test.each([
  ["my-app", "my-app"],
  ["a_b.c", "a_b.c"],
  ["My App", "my-app"],
  ["Café (2)", "cafe-2"],
  ["Straße Ørn", "strasse-orn"],
  ["it's", "its"],
  [".hidden", "hidden"],
  ["--flag", "flag"],
  ["日本語", "my-app"],
  ["node_modules", "node_modules-app"],
  ["TypeScript", "typescript-app"],
])("the folder %j gives the name %j", (folder, name) => {
  expect(deriveName(folder)).toBe(name);
});

test("any folder gives a valid name and valid variables", () => {
  const folders = fc.string({
    unit: fc.oneof(fc.string({ unit: "binary", maxLength: 1 }), fc.string()),
    maxLength: 80,
    size: "max",
  });
  const property = fc.property(folders, (folder) => {
    const name = deriveName(folder).replace(/^@.*\//, "");
    expect(nameMistake(name)).toBeUndefined();
    expect(variablePrefix(name)).toMatch(/^[A-Z_]\w*$/);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
