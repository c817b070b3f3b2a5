import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";

const src = join(import.meta.dir, "../../src");
const transpiler = new Bun.Transpiler({ loader: "ts" });

const under = (top, folders) => folders.split(" ").map((folder) => `${top}/${folder}`);
const core = under("core", "text command parse help errors config prompt completion run");
const features = under("features", "reference repl kit mcp update commander");
/** Lowest first. A folder imports only from those before it. */
const layers = ["platform", ...core, ...features, "ship/build", "testing", "index.ts", "ship/interface"];
layers.push("ship/release", "ship/pack", "create", "main.ts");
const layerOf = (file) => layers.findIndex((layer) => `${file}/`.startsWith(`${layer}/`));

const sources = new Map(
  [...new Bun.Glob("**/*.ts").scanSync(src)].map((file) => [file, readFileSync(join(src, file), "utf8")]),
);

/** The files that each file imports, for their types too. */
const imports = new Map(
  [...sources].map(([file, text]) => {
    const found = text.matchAll(/(?:^(?:import|export) [^;]*?from |(import\())"(\.[^"]*\.ts|#platform\/\w+)"/gm);
    const targets = [...found].flatMap(([, lazy, path]) =>
      (path.startsWith("#")
        ? ["bun", "node"].map((runtime) => `platform/${runtime}/${path.split("/")[1]}.ts`)
        : [normalize(join(dirname(file), path))]
      ).map((to) => ({ to, lazy })),
    );
    return [file, targets.filter(({ to }) => sources.has(to))];
  }),
);

/** `file: match` for the code, without its types and comments, of the files that `isChosen`. */
function mentions(pattern, isChosen) {
  return [...sources]
    .filter(([file]) => isChosen(file))
    .flatMap(([file, text]) =>
      [...transpiler.transformSync(text.replace(/^#!.*/, "")).matchAll(pattern)].map(([match]) => `${file}: ${match}`),
    );
}

test("imports go one way between folders, those of types too", () => {
  const upward = [...imports].flatMap(([file, found]) =>
    found.filter(({ to }) => layerOf(file) < 0 || layerOf(to) > layerOf(file)).map(({ to }) => `${file} -> ${to}`),
  );
  expect([...imports.values()].flat().length).toBeGreaterThan(500);
  expect(upward).toEqual([]);
});

test("no file imports itself through others", () => {
  const cycles = [];
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" -> "));
    if (path.includes(file) || done.has(file)) return;
    for (const { to } of imports.get(file)) visit(to, [...path, file]);
    done.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  expect(cycles).toEqual([]);
});

test("core/ reaches the runtime only through platform/", () => {
  const edge = /\bBun\.\w+|(?<!\/)\bprocess\.\w+|"(?:node|bun):[^"]+"/g;
  expect(mentions(edge, (file) => file.startsWith("platform/"))).not.toEqual([]);
  expect(mentions(edge, (file) => file.startsWith("core/"))).toEqual([]);
});

test("of all that an app may load, only platform/ names Bun", () => {
  const bun = /\bBun\b\??\.\w+|typeof Bun\b|(?:from |import\()"bun(?::[^"]+)?"/g;
  expect(mentions(bun, (file) => file.startsWith("platform/"))).not.toEqual([]);
  expect(mentions(bun, (file) => /^(core|features)\//.test(file))).toEqual([]);
});

test("a file in platform/ serves the core, or more than one other folder", () => {
  const usersOf = (file) =>
    [...imports]
      .filter(([, found]) => found.some(({ to }) => to === file))
      .flatMap(([user]) => (user.startsWith("platform/") ? usersOf(user) : layers[layerOf(user)]));
  const hasOneUser = (file) => new Set(usersOf(file)).size === 1 && !core.includes(usersOf(file)[0]);
  // Those in a folder differ between the runtimes.
  expect([...sources.keys()].filter((file) => /^platform\/[^/]+$/.test(file) && hasOneUser(file))).toEqual([]);
});

test("all that runs on Node keeps to what Node 20 has", () => {
  const newer =
    /\bBun\.\w+|Promise\.(?:withResolvers|try)|RegExp\.escape|JSON\.rawJSON|(?:Map|Object)\.groupBy|Array\.fromAsync|import\.meta\.(?:dir|path|main|require)\b/g;
  const isPortable = (file) => !/^(create|ship\/pack)\/|\bbun\/|^ship\/build\/flags/.test(file);
  // Those are text: advice in a message, code for a binary, and code to look for.
  expect(mentions(newer, isPortable).sort()).toEqual([
    "ship/build/adapt/on-disk.ts: Bun.pathToFileURL",
    "ship/build/differences.ts: import.meta.main",
    "ship/build/syntax/loads.ts: import.meta.require",
  ]);
});
