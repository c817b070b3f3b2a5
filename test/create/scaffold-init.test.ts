import { expect, setDefaultTimeout, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { lockfiles } from "../../src/create/project/manager.ts";
import { slow } from "../support/package.ts";
import { node20 } from "../support/runtimes.ts";
import { sandbox, snapshot, succeed } from "../support/sandbox.ts";
import { inAll } from "../support/tools.ts";
import { launcher, machine } from "./packed.ts";

setDefaultTimeout(slow);
const folder = sandbox();

const managers = {
  bun: { program: "bun", frozen: ["install", "--frozen-lockfile"] },
  npm: { program: "npm", frozen: ["ci"] },
  pnpm: {
    program: "pnpm",
    frozen: ["install", "--frozen-lockfile"],
    files: { "pnpm-workspace.yaml": "packages: [packages/*]" },
  },
  "Yarn 1": { program: "yarn", frozen: ["install", "--frozen-lockfile"] },
  "Yarn 4": {
    program: "yarn",
    frozen: ["install", "--immutable"],
    files: { ".yarnrc.yml": "nodeLinker: node-modules" },
  },
};

const typed = (type, typescript, compilerOptions) => ({
  fields: { type, scripts: { build: "tsc", test: "tsc && node out/index.js" }, devDependencies: { typescript } },
  files: {
    "tsconfig.json": { compilerOptions: { strict: true, outDir: "out", ...compilerOptions } },
    "src/index.ts": "export const one = 1;",
  },
});
const plain = (type) => ({ fields: { type, scripts: { test: "node index.js" } }, files: { "index.js": "" } });
const kinds = {
  "ESM in TypeScript 7": typed("module", "^7", { module: "nodenext", rootDir: "src" }),
  "ESM in TypeScript 5": typed("module", "^5", { module: "nodenext", target: "es2022" }),
  "CommonJS in TypeScript 5": typed(undefined, "^5", { module: "commonjs", target: "es2016", skipLibCheck: true }),
  "CommonJS with NodeNext": typed("commonjs", "^5", { module: "nodenext", declaration: true }),
  "ESM in JavaScript": plain("module"),
  "CommonJS in JavaScript": plain(undefined),
};

test.each([
  ["bun", "project", "ESM in TypeScript 7", ["bun"]],
  ...inAll(["bun", "workspace member", "CommonJS in JavaScript", ["bun"]]),
  ...inAll(
    ["npm", "project", "CommonJS in TypeScript 5", ["node"]],
    ["npm", "workspace member", "ESM in JavaScript", ["node", "bun"]],
    ["pnpm", "workspace member", "CommonJS with NodeNext", ["node"]],
    ["Yarn 1", "workspace member", "ESM in TypeScript 5", ["node", "bun"]],
    ["Yarn 4", "workspace member", "CommonJS in TypeScript 5", ["node"]],
  ),
])("%s: a %s, %s, on a machine with %j", async (manager, place, kind, runtimes) => {
  const { program, frozen, files: settings } = managers[manager];
  const { fields, files } = kinds[kind];
  const env = machine(...new Set([...runtimes, manager]));
  const prefix = place === "project" ? "" : "packages/tool/";
  const own = { ...files, "package.json": { name: "tool", version: "1.0.0", private: true, ...fields } };
  const top = folder({
    ...settings,
    "package.json": { private: true, workspaces: ["packages/*"] },
    ...Object.fromEntries(Object.entries(own).map(([path, content]) => [prefix + path, content])),
  });
  const cwd = join(top, prefix);
  const use = (...words) => succeed([program, ...words], { cwd, env });
  const start = runtimes.includes("node") ? node20 : process.execPath;
  // In CI, pnpm and Yarn freeze the lockfile unless told not to.
  const init = () => succeed([start, launcher, "init"], { cwd, env: { ...env, CI: "true" } });
  const locks = () => [top, cwd].flatMap((folder) => readdirSync(folder).filter((name) => name in lockfiles));
  const manifest = join(cwd, "package.json");

  await succeed([program, "install"], { cwd: top, env: { ...env, YARN_ENABLE_IMMUTABLE_INSTALLS: "false" } });
  // Bun writes no lockfile for a project with no packages.
  const locksBefore = locks();
  await Bun.write(manifest, JSON.stringify(own["package.json"], null, "\t").replaceAll("\n", "\r\n"));
  expect(await init()).toContain(`Installed the dependencies with ${program}\n`);
  expect(locks()).toEqual(locksBefore.length > 0 ? locksBefore : ["bun.lock"]);
  expect(readFileSync(manifest, "utf8")).toMatch(/^\{\r\n\t"name": "tool",\r\n\t"version".*\r\n\}$/s);

  await use("run", "test");
  expect(await use("run", "start", "you")).toContain("Hello, you!\n");
  await use("run", fields.scripts.build ? "build:cli" : "build");
  expect(await succeed(["./dist/tool", "--loud"], { cwd, env: {} })).toBe("HELLO, WORLD!\n");

  const before = [readFileSync(manifest, "utf8"), snapshot(join(cwd, "src"))];
  expect(await init()).toContain("Nothing was changed");
  expect([readFileSync(manifest, "utf8"), snapshot(join(cwd, "src"))]).toEqual(before);
  await succeed([program, ...frozen], { cwd: top, env });
});
