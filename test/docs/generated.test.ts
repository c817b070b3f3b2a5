import { expect, setDefaultTimeout, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkout, slow } from "../support/package.ts";
import { pageOf } from "./api-pages.ts";
import { generators } from "./generate.ts";
import { publicNames } from "./public-names.ts";

setDefaultTimeout(slow);
const read = (path) => readFileSync(join(checkout, path), "utf8");

const entryPoints = await publicNames();
const names = entryPoints.flatMap(({ specifier, exports }) =>
  exports.flatMap((exported) => [
    { ...exported, keys: [exported.name, `${specifier.split("/")[1]}/${exported.name}`] },
    ...exported.members.map((member) => ({ ...member, isMember: true, keys: [`${exported.name}.${member.name}`] })),
  ]),
);

test.each(Object.keys(generators))("%s is current; `bun run docs` writes it", async (path) => {
  expect(read(path)).toBe(await generators[path]());
});

test("every public name has JSDoc", () => {
  const bare = names.filter(({ forms }) => !forms.length || forms.some(({ comment }) => !comment));
  expect(bare.map(({ keys }) => keys[0])).toEqual([]);
});

test.each(entryPoints)("the index has all that $specifier exports at run time", async ({ specifier, exports }) => {
  const values = exports.filter(({ isValue }) => isValue).map(({ name }) => name);
  expect(values.sort()).toEqual(Object.keys(await import(specifier)).sort());
});

test("a function, method or key links to a page that names it", () => {
  const wrong = [...pageOf].filter(([key, link]) => {
    const found = names.find(({ keys }) => keys.includes(key));
    if (!found) return true;
    // A page need not name the type of a function's options, nor a default export.
    if (!(found.isValue || found.isMember) || found.name === "default") return false;
    const asCode = new RegExp(`[\`.(]${found.name}\\b| ${found.name}[:(]`);
    return !asCode.test(read(`docs/${link.split("#")[0]}`));
  });
  expect(wrong).toEqual([]);
});
