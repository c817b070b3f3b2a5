// A quick look decides whether a run searches for config files at all. It must never hide what the search would find.
import { expect, test } from "bun:test";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { command } from "create-cheer";
import * as fc from "fast-check";
import { rootLevel } from "../../../src/core/command/create-level.ts";
import { findFiles } from "../../../src/core/config/find.ts";
import { loadConfig } from "../../../src/core/config/load.ts";
import { attempt } from "../../../src/platform/attempt.ts";
import * as onBun from "../../../src/platform/bun/probe.ts";
import * as onNode from "../../../src/platform/node/probe.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const extensions = ["toml", "json", "jsonc", "yaml", "yml"];
const files = ["app", ".app/config"];
const makers = [
  (path) => writeFileSync(path, ""),
  (path) => mkdirSync(path),
  (path) => symlinkSync("gone", path),
  (path) => symlinkSync(path, path),
];
const entry = fc.tuple(
  fc.constantFrom(".", "home", "home/repo", "home/repo/src"),
  fc.constantFrom("app.toml", "app.yml", ".app", ".app/config.json", ".config", ".config/app", ".git", "other"),
  fc.constantFrom(...makers),
);

function treeOf(entries) {
  const root = folder();
  mkdirSync(join(root, "home/repo/src"), { recursive: true });
  // The search goes no further than this.
  mkdirSync(join(root, ".git"));
  for (const [place, name, make] of entries) {
    const path = join(root, place, name);
    attempt(() => mkdirSync(dirname(path), { recursive: true }));
    attempt(() => make(path));
  }
  return root;
}

/** Whether the search finds, refuses or warns of anything. */
function searchSees(places) {
  const warnings = [];
  return (
    attempt(() => findFiles({ userFile: "app/config", extensions, ...places }, warnings).length + warnings.length) !== 0
  );
}

test("a run skips the search only where it would see nothing", async () => {
  let skipped = 0;
  const property = fc.asyncProperty(
    fc.array(entry, { maxLength: 3 }),
    fc.boolean(),
    fc.constantFrom("home", "elsewhere"),
    async (entries, upward, home) => {
      const root = treeOf(entries);
      const [cwd, env] = [join(root, "home/repo/src"), { HOME: join(root, home) }];
      const reading = loadConfig(rootLevel(command("app").config({ files, upward })), undefined, { cwd, env }, []);
      if (reading) return void (await reading.catch(() => {}));
      skipped++;
      expect(searchSees({ cwd, env, configHome: join(env.HOME, ".config"), files, upward })).toBe(false);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300 });
  expect(skipped).toBeGreaterThan(100);
});

test.each([
  ["Bun", onBun],
  ["Node", onNode],
])("the look on %s misses nothing in one folder", (_, { mayHold }) => {
  let empty = 0;
  const property = fc.property(fc.array(entry, { maxLength: 6 }), fc.constantFrom(...files), (entries, file) => {
    const cwd = join(treeOf(entries), "home");
    if (mayHold(cwd, file, extensions)) return;
    empty++;
    expect(searchSees({ cwd, env: {}, files: [file], upward: false })).toBe(false);
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
  expect(empty).toBeGreaterThan(100);
});
