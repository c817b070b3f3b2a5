// A quick look decides whether a run searches for config files at all. It must never hide what the search would find.
import { expect, test } from "bun:test";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { command } from "create-cheer";
import * as fc from "fast-check";
import { rootLevel } from "../../../src/core/command/create-level.ts";
import { findFiles } from "../../../src/core/config/find.ts";
import { loadConfig } from "../../../src/core/config/load.ts";
import { placesOf } from "../../../src/core/config/locate.ts";
import { attempt } from "../../../src/platform/attempt.ts";
import * as onBun from "../../../src/platform/bun/probe.ts";
import * as onNode from "../../../src/platform/node/probe.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const files = ["app", ".app/config"];
const makers = [
  (path) => writeFileSync(path, ""),
  (path) => mkdirSync(path),
  (path) => symlinkSync("gone", path),
  (path) => symlinkSync(path, path),
];
const entry = fc.tuple(
  fc.constantFrom(".", "home", "home/repo", "home/repo/src"),
  fc.constantFrom(
    ...["app.toml", "app.yml", ".app", ".app/config.json", ".config", ".config/app", ".git", "other"],
    ...[".apprc", ".apprc.json", ".config/app.yml", "package.json"],
  ),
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
async function searchSees(places, surroundings) {
  const warnings = [];
  const found = await findFiles(places, surroundings, warnings).catch((error) => {
    expect(error.problem.kind).toBe("invalid-config");
    return [error];
  });
  return found.length + warnings.length > 0;
}

test("a run skips the search only where it would see nothing", async () => {
  let skipped = 0;
  const property = fc.asyncProperty(
    fc.array(entry, { maxLength: 3 }),
    fc.record({ upward: fc.boolean(), rc: fc.boolean(), packageJson: fc.boolean() }),
    fc.constantFrom("home", "elsewhere"),
    async (entries, spec, home) => {
      const root = treeOf(entries);
      const surroundings = { cwd: join(root, "home/repo/src"), env: { HOME: join(root, home) } };
      const level = rootLevel(command("app").config({ files, ...spec }));
      const reading = loadConfig(level, undefined, surroundings, []);
      if (reading) return void (await reading.catch(() => {}));
      skipped++;
      expect(await searchSees(placesOf(level.root), surroundings)).toBe(false);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300 });
  expect(skipped).toBeGreaterThan(100);
});

test.each([
  ["Bun", onBun],
  ["Node", onNode],
])("the look on %s misses nothing in one folder", async (_, { mayHold }) => {
  let empty = 0;
  const places = placesOf({ name: "app", config: { files, rc: true } });
  const names = fc.constantFrom(...places.files);
  const property = fc.asyncProperty(fc.array(entry, { maxLength: 6 }), names, async (entries, name) => {
    const cwd = join(treeOf(entries), "home");
    if (mayHold(cwd, name.stem, name.extensions)) return;
    empty++;
    expect(await searchSees({ ...places, files: [name] }, { cwd, env: {} })).toBe(false);
  });
  await fc.assert(property, { seed: 2, numRuns: 200 });
  expect(empty).toBeGreaterThan(100);
});
