import { expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../package.json";

const root = join(import.meta.dir, "../..");
const changelog = readFileSync(join(root, "CHANGELOG.md"), "utf8");

test("the changelog's newest release is the package's version", () => {
  expect(/^## (.*)/m.exec(changelog)[1]).toBe(version);
});

test("the pages that it links to exist", () => {
  const pages = [...changelog.matchAll(/\]\(([^)#]+)/g)].map(([, path]) => path);
  expect(pages).not.toEqual([]);
  expect(pages.filter((path) => !existsSync(join(root, path)))).toEqual([]);
});
