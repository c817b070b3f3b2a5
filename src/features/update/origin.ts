// Finds how a program was installed. A package manager's copy must not replace itself behind that manager's back.

import { printable } from "../../core/text/escape.ts";
import { shellWord } from "../../core/text/shell.ts";
import type { OwnProgram } from "./own-program.ts";
import { type Exists, ownerOf, systemOwnerOf } from "./owners.ts";

/** Why a program cannot replace itself, and what to do instead. */
export interface Origin {
  /** Follows the program's name: "was installed by Homebrew". */
  readonly reason: string;
  /** An instruction: "run 'brew upgrade tool'". */
  readonly remedy: string;
}

const TARGET_ENDING = /-(linux|darwin|windows)-(x64|arm64)(-musl)?$/;

const SCOOP_MARKS = ["scoop-install.json", "install.json"];

/** Each manager's global folder, its lock files, and its commands to add a global and a local package. */
const MANAGERS = [
  {
    name: "pnpm",
    home: /\/pnpm\/global\//i,
    locks: ["pnpm-lock.yaml"],
    global: "pnpm add --global",
    local: "pnpm add",
  },
  {
    name: "Bun",
    home: /\/install\/global\//,
    locks: ["bun.lock", "bun.lockb"],
    global: "bun add --global",
    local: "bun add",
  },
  {
    name: "Yarn",
    home: /\/yarn\/(data\/)?global\//i,
    locks: ["yarn.lock"],
    global: "yarn global add",
    local: "yarn add",
  },
];

/** The caches of the commands that fetch a package just to run it. */
const RUNNERS = [
  { home: /\/_npx\//, command: "npx" },
  { home: /\/bunx-[^/]*\//, command: "bunx" },
  { home: /\/pnpm(-cache)?\/dlx\//, command: "pnpm dlx" },
];

function managed(manager: string, command: string, advice = ""): Origin {
  const action = command ? `run '${command}'` : "update it with that";
  return { reason: `was installed by ${manager}`, remedy: printable(action + advice) };
}

function npmOrigin(path: string, exists: Exists, version: string): Origin | undefined {
  const cached = /\/deno\/npm\/[^/]+\/((?:@[^/]+\/)?[^/]+)\//.exec(path)?.[1];
  const installed = /.*\/node_modules\/((?:@[^/]+\/)?[^/.][^/]*)\//.exec(path)?.[1];
  const name = installed ?? cached;
  if (name === undefined) return undefined;
  // The binary is in a platform package such as `tool-linux-x64`, but users install `tool`.
  const spec = shellWord(`${name.replace(TARGET_ENDING, "")}@${version}`);
  if (!installed) return managed("Deno", `deno install --global --force --reload --allow-all npm:${spec}`);
  const runner = RUNNERS.find(({ home }) => home.test(path));
  if (runner) return managed(runner.command, `${runner.command} ${spec}`);
  const owner = MANAGERS.find(({ home }) => home.test(path));
  if (owner) return managed(owner.name, `${owner.global} ${spec}`);
  const project = path.slice(0, path.indexOf("/node_modules/")).replace(/\/\.yarn\/.*/, "");
  if (!exists(`${project}/package.json`)) return managed("npm", `npm install --global ${spec}`);
  const local = MANAGERS.find(({ locks }) => locks.some((lock) => exists(`${project}/${lock}`)));
  return managed(local?.name ?? "npm", `${local?.local ?? "npm install"} ${spec}`, ` in ${project}`);
}

/** `undefined` for a binary that may replace itself. `version` is the one that the user wants. */
export function originOf(program: OwnProgram, name: string, exists: Exists, version = "latest"): Origin | undefined {
  const path = program.path.replaceAll("\\", "/");
  const folder = path.slice(0, path.lastIndexOf("/"));
  const copy = { path, name, version };
  const owner = ownerOf(copy, exists);
  if (owner) return managed(...owner);
  const npm = npmOrigin(path, exists, version);
  if (npm) return npm;
  // Scoop's root can have any name, but it leaves one of these files beside each app.
  const app = /\/apps\/([^/]+)\/[^/]+$/.exec(folder)?.[1];
  if (app && (/\/scoop\/apps\//i.test(path) || SCOOP_MARKS.some((mark) => exists(`${folder}/${mark}`)))) {
    return managed("Scoop", `scoop update ${app}`);
  }
  const system = systemOwnerOf(copy, exists);
  if (system) return managed(...system);
  if (program.isBinary) return undefined;
  if (!path.endsWith("/cheer-main.js")) {
    return { reason: "is running from its source", remedy: "update the source, as with 'git pull'" };
  }
  const install = `npm install --global ${shellWord(`${name}@${version}`)}`;
  return {
    reason: "is running as a script",
    remedy: printable(`replace ${folder}, or if it is on npm run '${install}'`),
  };
}
