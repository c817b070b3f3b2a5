import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { compareInterfaces } from "../../../src/ship/interface/compare.ts";
import { describeInterface } from "../../../src/ship/interface/describe.ts";
import declarations from "../../../src/ship/interface/in-bun/declarations.ts";

import { isTestAll } from "../../support/tools.ts";

const throughJson = (value) => JSON.parse(JSON.stringify(value));

/** As the file would hold it. */
export async function interfaceOf(root) {
  return throughJson(describeInterface(throughJson(await declarations(undefined, { loadRoot: async () => root }))));
}

export async function findingsOf(old, now) {
  return compareInterfaces(await interfaceOf(old), await interfaceOf(now));
}

/** Calls `work` with the example's files in a home folder, and with its `env` and `cwd`. */
export async function withExample(home, { env, files }, work) {
  const cwd = join(home, "work", "here");
  if (Object.keys(files).length) mkdirSync(cwd, { recursive: true });
  const paths = Object.entries(files).map(([name, text]) => {
    const path = name.startsWith("~/") ? join(home, name.slice(2)) : join(cwd, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    return path;
  });
  try {
    return await work({ cwd, env: { HOME: home, XDG_CONFIG_HOME: join(home, ".config"), ...env } });
  } finally {
    for (const path of paths) rmSync(path);
  }
}

/** A seeded source of choices. */
export function randomFrom(seed) {
  let state = seed;
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    const again = (mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61)) ^ mixed;
    return ((again ^ (again >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  const pick = (items) => items[below(items.length)];
  const some = (items, most = 2) => [...new Set(Array.from({ length: 1 + below(most) }, () => pick(items)))];
  return { below, pick, some, chance: (odds) => next() < odds };
}

/** The seeds of a property test. `DIFF_SEEDS=1000-5000` runs others than the usual sample. */
export function seeds(count) {
  const [first, last] = (process.env["DIFF_SEEDS"] ?? `1-${isTestAll ? 10 * count : count}`).split("-").map(Number);
  return Array.from({ length: (last ?? first) - first + 1 }, (_, at) => first + at);
}
