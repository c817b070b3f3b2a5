import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { machineWith } from "../support/package.ts";
import { node20, packedProject, tool } from "../support/runtimes.ts";
import { exec, succeed } from "../support/sandbox.ts";
import { lastingFolder, once } from "../support/shared.ts";
import { has, isTestAll } from "../support/tools.ts";

/** The packed and installed package. A clone would build its own JavaScript each time that it vendors itself. */
export const packed = join(await packedProject(), "node_modules/create-cheer");
export const launcher = join(packed, "src/create/launcher.js");

/** Runs it on Bun, whatever is on the `PATH` of `options.env`. */
export const run = (args, options) => exec([process.execPath, launcher, ...args], options);

const managers = {
  pnpm: ["pnpm", tool("pnpm/bin/pnpm.cjs")],
  "Yarn 1": ["yarn", tool("yarn-1/bin/yarn.js")],
  "Yarn 4": ["yarn", tool("@yarnpkg/cli-dist/bin/yarn.js")],
};

/**
 * The environment of a machine with a shell and `tools`. "node" is Node 20 in test:all, and otherwise Bun under that
 * name. Only test:all has `managers`.
 */
export function machine(...tools) {
  const folder = lastingFolder("machine");
  const own = { ...managers, node: ["node", isTestAll ? node20 : process.execPath] };
  for (const [name, path] of tools.flatMap((name) => (own[name] ? [own[name]] : []))) {
    symlinkSync(path, join(folder, name));
  }
  // The scripts with which pnpm starts a program need the last three.
  const basics = ["sh", "git", "dirname", "sed", "uname"];
  const env = machineWith(folder, [...basics, ...tools.filter((name) => !own[name])]);
  return {
    ...env,
    // Yarn does not read npm's settings.
    ...(registry && { YARN_REGISTRY: registry, YARN_NPM_REGISTRY_SERVER: registry }),
    YARN_ENABLE_TELEMETRY: "false",
    // pnpm would hash Bun's binaries after every install.
    npm_config_side_effects_cache: "false",
    // Test servers speak plain HTTP.
    YARN_UNSAFE_HTTP_WHITELIST: "127.0.0.1",
    // A dependency may have been released this very day.
    YARN_NPM_MINIMAL_AGE_GATE: "0",
  };
}

const registry =
  has("npm") && (await once("registry", () => succeed(["npm", "config", "get", "registry"]))).trim().replace(/\/$/, "");
