import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";

const src = join(import.meta.dir, "../../src");
const transpiler = new Bun.Transpiler({ loader: "ts" });

/** Lowest first. A folder's static imports reach only those before it. */
const layers = "command parse help config prompt reference completion run repl build testing index.ts create".split(
  " ",
);
const layerOf = (file) => layers.indexOf(file.split("/")[0]);

const imports = new Map(
  [...new Bun.Glob("**/*.ts").scanSync(src)].map((file) => {
    const found = transpiler.scan(readFileSync(join(src, file), "utf8").replace(/^#!.*/, "")).imports;
    const own = found.filter(({ path }) => path.startsWith(".") && path.endsWith(".ts"));
    return [file, own.map(({ path, kind }) => ({ to: normalize(join(dirname(file), path)), kind }))];
  }),
);

test("imports go one way between folders", () => {
  const upward = [...imports].flatMap(([file, found]) =>
    found.filter(({ to }) => layerOf(file) < 0 || layerOf(to) > layerOf(file)).map(({ to }) => `${file} -> ${to}`),
  );
  expect(imports.size).toBeGreaterThan(100);
  expect(upward).toEqual([]);
});

test("no file imports itself through others", () => {
  const cycles = [];
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" -> "));
    if (path.includes(file) || done.has(file)) return;
    for (const { to, kind } of imports.get(file)) if (kind === "import-statement") visit(to, [...path, file]);
    done.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  expect(cycles).toEqual([]);
});
