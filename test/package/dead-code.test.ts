// The compiler finds unused locals and parameters. This finds what is unused across files.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bin } from "../../package.json";

const root = join(import.meta.dir, "../..");
const filesIn = (pattern) => [...new Bun.Glob(pattern).scanSync(root)];
const read = (file) => readFileSync(join(root, file), "utf8");

/** The files that a specifier may name. */
function resolve(specifier, importer) {
  if (!specifier.startsWith("#platform/")) return [join(dirname(importer), specifier)];
  return ["bun", "node"].map((runtime) => `src/platform/${runtime}/${specifier.split("/")[1]}.ts`);
}

/** For each file that the files matching `patterns` import, every word of its importers. */
function importersWords(...patterns) {
  const words = new Map();
  for (const importer of patterns.flatMap(filesIn)) {
    const text = read(importer);
    const own = text.match(/\w+/g) ?? [];
    for (const [, specifier] of text.matchAll(/(?:from |import[ (])"((?:\.|#platform\/)[^"]*)"/g)) {
      for (const file of resolve(specifier, importer)) words.set(file, new Set([...(words.get(file) ?? []), ...own]));
    }
  }
  return words;
}

const product = ["src/**/*.{ts,js,cjs}", "lib/*/*.ts"];

test("every file in src/ is imported, or is a program", () => {
  const imported = importersWords(...product);
  const programs = [...Object.values(bin), "src/main.ts", "src/create/main.ts", "src/ship/pack/main.ts"];
  const unused = filesIn("src/**/*.{ts,js,cjs,txt}").filter((file) => !imported.has(file) && !file.endsWith(".d.ts"));
  expect(unused.filter((file) => !programs.includes(file))).toEqual([]);
});

test("every exported value is imported, and every exported type is used", () => {
  const imported = importersWords(...product, "test/{core,features,ship}/*/*.ts", "test/*/*.ts");
  const declaration = /^export (?:async )?(function\*?|const|let|class|interface|type) (\w+)/gm;
  const exported = filesIn("src/**/*.ts")
    // exports.test.ts pins the entry points.
    .filter((file) => !/^src\/(\w+\/)*index\.ts$/.test(file))
    .flatMap((file) => [...read(file).matchAll(declaration)].map(([, kind, name]) => ({ file, kind, name })));
  const unused = exported.filter(({ file, kind, name }) => {
    if (imported.get(file)?.has(name)) return false;
    // A type may be exported only because the signatures in its own file name it.
    return !/^(interface|type)$/.test(kind) || read(file).split(new RegExp(`\\b${name}\\b`)).length <= 2;
  });
  expect(exported.length).toBeGreaterThan(500);
  expect(unused.map(({ file, name }) => `${file}: ${name}`)).toEqual([]);
});
