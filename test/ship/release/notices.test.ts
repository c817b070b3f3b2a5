import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { noticesFor } from "../../../src/ship/release/notices.ts";
import { checkout } from "../../support/package.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const bun = { version: "1.5.0", webkit: "abc123" };

/** The notices of a program in `app/` that has bundled `sources`. */
function notices(files, sources, kind = "ofScript") {
  const top = folder({ "app/package.json": { name: "app" }, "app/LICENSE": "The app's terms", ...files });
  const warnings = [];
  const made = noticesFor("app", join(top, "app"), (message) => warnings.push(message));
  return { text: made[kind]({ sources: sources.map((path) => join(top, path)), bun }).content, warnings };
}

const grant = "Copyright 2020 Dep\n\nPermission is hereby granted.";

test.each([
  ["LICENSE", {}, { LICENSE: "Terms\r\nhere\r\n" }, "dep 1.0.0\n\nTerms\nhere\n"],
  ["two licences", {}, { "LICENSE-MIT": "One", "LICENSE-APACHE.txt": "Two" }, "Two\n\nOne"],
  ["a notice too", {}, { "licence.md": "Terms", NOTICE: "Credit" }, "Credit\n\nTerms"],
  ["a name with a prefix", {}, { "MIT-LICENSE.txt": "Terms" }, "Terms"],
  ["a folder of licences", {}, { "LICENSES/MIT.txt": "Terms" }, "Terms"],
  ["a file that it names", { license: "SEE LICENSE IN terms.md" }, { "terms.md": "Terms" }, "\nTerms"],
  ["a part of its README", {}, { "README.md": `# dep\n## License\n${grant}\n## More\nx` }, `\n\n${grant}\n`],
  ["only the name of a common one", { license: "Apache-2.0" }, {}, "TERMS AND CONDITIONS FOR USE"],
  ["an old list", { licenses: [{ type: "MIT" }], author: { name: "Dep" } }, {}, "Author: Dep\nLicence: MIT\n"],
  ["a short repository", { license: "ISC", repository: "a/b" }, {}, "Source: https://github.com/a/b\n"],
  ["a token in its address", { license: "ISC", repository: "git+https://t@x.test/b" }, {}, "Source: https://x.test/b"],
])("a package with %s", (_, fields, files, expected) => {
  const all = { "package.json": { name: "dep", version: "1.0.0", ...fields }, ...files };
  const installed = Object.entries(all).map(([path, content]) => [`app/node_modules/dep/${path}`, content]);
  expect(notices(Object.fromEntries(installed), ["app/node_modules/dep/index.js"])).toEqual({
    text: expect.stringContaining(expected),
    warnings: [],
  });
});

test.each([
  [{}, "has no licence"],
  [{ license: "UNLICENSED" }, "has no licence"],
  [{ license: "EUPL-1.2" }, "has no text of its licence (EUPL-1.2)"],
  [{ license: "SEE LICENSE IN ../../LICENSE" }, "has no text of its licence"],
])("a package with %j and no text is listed, with a warning", (fields, warning) => {
  const files = {
    "app/node_modules/dep/package.json": { name: "dep", version: "1.0.0", ...fields },
    "app/node_modules/dep/license.js": "code",
  };
  const { text, warnings } = notices(files, ["app/node_modules/dep/license.js"]);
  expect(text).toMatch(/dep 1\.0\.0\n(Licence: .*\n)?\nThe package has no licence text\.\n$/);
  expect(warnings).toEqual([expect.stringContaining(`dep 1.0.0 is bundled, but ${warning}`)]);
});

test("each version of each package is listed once, wherever it lies, and the author's own are not", () => {
  const packages = {
    "app/node_modules/@scope/b": { name: "@scope/b", version: "1.0.0" },
    "app/node_modules/a": { name: "a", version: "1.0.0" },
    "app/node_modules/a/esm": { name: "a-esm", type: "module" },
    "app/node_modules/a/node_modules/c": { name: "c", version: "2.0.0" },
    "app/node_modules/c": { name: "c", version: "1.0.0" },
    "node_modules/.pnpm/c@1.0.0/node_modules/c": { name: "c", version: "1.0.0" },
    linked: { name: "linked", version: "1.0.0" },
    sibling: { name: "sibling", version: "1.0.0", private: true },
    "app/src": { type: "module" },
  };
  const files = Object.entries(packages).map(([path, fields]) => [`${path}/package.json`, fields]);
  const sources = Object.keys(packages).map((path) => `${path}/lib/index.js`);
  const { text } = notices(Object.fromEntries(files), sources);
  const titles = [...text.matchAll(/^={80}\n(.*)/gm)].map(([, title]) => title);
  expect(titles).toEqual(["@scope/b 1.0.0", "a 1.0.0", "c 1.0.0", "c 2.0.0", "linked 1.0.0"]);
});

test.each([
  ["a dependency", "app/node_modules/dep", { name: "dep", license: "ISC" }, []],
  ["a dependency with no licence", "app/node_modules/dep", { name: "dep" }, [expect.stringContaining("no licence")]],
  ["a private package", "sibling", { name: "sibling", private: true }, []],
  ["the project", "app", { name: "app" }, []],
])("code that %s has copied in brings its licence", (_, top, manifest, expected) => {
  const wanted = ["vendor/COPYING", "vendor/p/LICENSE", "vendor/p/NOTICE", "vendor/p/lib/a.min.js.LICENSE.txt"];
  const unwanted = ["vendor/unused/LICENSE", "vendor/p/notice.js", "vendor/p/copyright.svg", "vendor/notice/a.txt"];
  const files = [...wanted, ...unwanted].map((path) => [`${top}/${path}`, `<${path}>`]);
  const { text, warnings } = notices(
    { ...Object.fromEntries(files), [`${top}/package.json`]: manifest },
    ["a.min.js", "b.js"].map((file) => `${top}/vendor/p/lib/${file}`),
  );
  expect([...text.matchAll(/<(vendor.*)>/g)].map(([, path]) => path)).toEqual(wanted);
  expect(text).not.toContain("The app's terms");
  expect(warnings).toEqual(expected);
});

test("a copy of a package's own licence is given once", () => {
  const files = { "app/node_modules/dep/LICENSE": "Terms", "app/node_modules/dep/dist/LICENSE": "Terms" };
  expect(notices(files, ["app/node_modules/dep/dist/index.js"]).text.match(/Terms/g)).toHaveLength(1);
});

test("a binary's notices name all that Bun's documentation lists, with its source", () => {
  const page = readFileSync(join(checkout, "node_modules/bun-types/docs/project/license.mdx"), "utf8");
  const listed = [...page.matchAll(/^\| [^|[]*\[`([^`]+)`\]/gm)].map(([, name]) => name.replace("libicu", "icu"));
  expect(listed.length).toBeGreaterThan(40);
  const { text } = notices({}, [], "ofBinary");
  const titles = [...text.matchAll(/^-{80}\n(.*)\nLicence: .*\nSource: https:/gm)].map(([, title]) => title);
  expect(listed.filter((name) => !titles.some((title) => title.toLowerCase().includes(name.toLowerCase())))).toEqual(
    [],
  );
  for (const part of ["bun-v1.5.0", "abc123", "GNU LIBRARY GENERAL PUBLIC LICENSE", "GNU LESSER GENERAL PUBLIC"]) {
    expect(text).toContain(part);
  }
});
