import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { stripAnsi } from "#platform/text";
import { devDependencies } from "../../../package.json";
import { CliError } from "../../index.ts";
import { which } from "../../platform/which.ts";
import { runBun } from "../../ship/build/bun.ts";
import { type ChildOptions, type ChildResult, runChild } from "../../ship/build/child.ts";
import { type Choice, chosenManager, type Manager } from "./manager.ts";
import { foldersUpFrom } from "./paths.ts";
import { textOf, yamlFieldsOf } from "./workspace.ts";

/** The environment variables and the abort signal for child processes. */
export interface SpawnSettings extends Omit<ChildOptions, "cwd"> {
  env: NonNullable<ChildOptions["env"]>;
}

/** The package manager of a project, and how its user types commands. */
export interface Toolchain {
  manager: Manager;
  /** The manager's major version. It is looked up only for pnpm and Yarn, whose versions behave differently. */
  major: number | undefined;
  /** Where the manager runs: the workspace's root, or else the project's. */
  installRoot: string;
  /** Without Bun on the machine, the project gets it as a dev dependency. */
  hasBun: boolean;
  /** The version of Bun to pin. */
  bunVersion: string;
  /** Why the manager is not Bun, if it is not. */
  reason: string | undefined;
  /** Rewrites the Bun commands in `text` for this project: `bun test` may become `npm test`. */
  adaptCommands(text: string): string;
  /** Throws unless `install` can work. */
  requireManager(): void;
  /** Installs the project's dependencies. Returns the error output if that fails. */
  install(): Promise<string | undefined>;
}

const maxLinesShown = 12;

/** In CI, pnpm and Yarn would refuse to change the lockfile. */
const installFlags: Record<Manager, string[]> = {
  bun: [],
  npm: ["--no-audit", "--no-fund"],
  pnpm: ["--no-frozen-lockfile", "--config.confirm-modules-purge=false"],
  yarn: [],
};
const installEnv = {
  YARN_ENABLE_IMMUTABLE_INSTALLS: "false",
  // With "production", the dev dependencies would be left out.
  NODE_ENV: undefined,
};

/** The package manager of the project in `root`. If it has none yet: Bun, else the one that started this, else npm. */
export async function findToolchain(root: string, spawn: SpawnSettings): Promise<Toolchain> {
  const { env } = spawn;
  // Ignore the folders that `npx` and `npm run` add to PATH: the project will not have them later.
  const folders = (env["PATH"] ?? env["Path"] ?? "").split(delimiter);
  const PATH = folders.filter((folder) => !/node_modules[\\/]\.bin[\\/]?$|bun-node-/.test(folder)).join(delimiter);
  const installed = (name: string): string | undefined => which(name, { ...env, PATH });
  const bun = installed("bun");

  const choice = chosenManager(root);
  const { installRoot } = choice;
  const manager =
    choice.manager ?? (["bun", ...startedBy(env), "npm", "pnpm", "yarn"] as const).find(installed) ?? "bun";
  const program = installed(manager) ?? (manager === "bun" ? undefined : which(manager, env));
  const cwd = foldersUpFrom(installRoot).find((folder) => existsSync(folder)) ?? installRoot;
  const versionOf = async (path: string | undefined): Promise<string | undefined> =>
    path && /^\d+\.\d+\.\d+/m.exec((await runProgram([path, "--version"], { ...spawn, cwd })).stdout)?.[0];
  const version = manager === "pnpm" || manager === "yarn" ? await versionOf(program) : undefined;
  const major = version ? Number.parseInt(version, 10) : undefined;

  return {
    ...{ manager, major, installRoot },
    hasBun: bun !== undefined,
    bunVersion: process.versions.bun ?? (await versionOf(bun)) ?? devDependencies.bun,
    reason: manager === "bun" ? undefined : reasonFor(manager, choice),
    adaptCommands: (text) => (manager !== "bun" ? forManager(manager, text) : bun ? text : forLocalBun(text)),
    requireManager() {
      if (!program && manager !== "bun") {
        throw new CliError(`the project uses ${manager} (see ${choice.evidence}), which is not on PATH`, {
          hint: `Install ${manager}, then run this again. Nothing was changed.`,
        });
      }
      if (manager === "yarn") checkYarnVersion(installRoot, major);
    },
    async install() {
      const options = { ...spawn, cwd: installRoot, env: { ...env, ...installEnv } };
      const words = ["install", ...installFlags[manager]];
      return failureOf(await (program ? runProgram([program, ...words], options) : runBun(words, options)));
    },
  };
}

/** Yarn 2 and later do not count: they would set a new project up for Plug'n'Play, which Bun cannot use. */
function startedBy(env: SpawnSettings["env"]): Manager[] {
  const agent = env["npm_config_user_agent"] ?? "";
  return agent.startsWith("pnpm") ? ["pnpm"] : agent.startsWith("yarn/1.") ? ["yarn"] : [];
}

/**
 * On Windows most package managers are batch files, which only cmd.exe starts. No argument here needs quoting for it.
 */
function runProgram(argv: [string, ...string[]], options: ChildOptions): Promise<ChildResult> {
  const shell = /\.(cmd|bat)$/.test(argv[0]) ? [process.env["ComSpec"] ?? "cmd.exe", "/d", "/c", "call"] : [];
  return runChild([...shell, ...argv], options);
}

/** With no evidence from the project, another manager is chosen only if Bun is not installed. */
function reasonFor(manager: Manager, { evidence }: Choice): string {
  return evidence
    ? `Using ${manager}, as ${evidence} shows that the project does`
    : `Using ${manager}, with Bun as a dev dependency, since Bun is not on your PATH`;
}

/** Yarn 1 and later Yarns have different lockfiles, and each would rewrite the other's. */
function checkYarnVersion(installRoot: string, major: number | undefined): void {
  const lockfile = textOf(join(installRoot, "yarn.lock"));
  const isClassic = lockfile.includes("# yarn lockfile v1");
  if (major === undefined || !(major === 1 ? /^__metadata:/m.test(lockfile) : isClassic)) return;
  const wanted = isClassic ? "Yarn 1" : "Yarn 2 or later";
  throw new CliError(`yarn.lock was written by ${wanted}, but the yarn on PATH is Yarn ${major}`, {
    hint: `Put ${wanted} on PATH, then run this again. Nothing was changed.`,
  });
}

/** Bun compiles a program from node_modules, which Yarn's Plug'n'Play does not make. */
export function refusePlugAndPlay({ manager, major, installRoot }: Toolchain, env: SpawnSettings["env"]): void {
  if (manager !== "yarn" || (major === undefined ? !existsSync(join(installRoot, ".pnp.cjs")) : major < 2)) return;
  const folders = [...foldersUpFrom(installRoot), env["HOME"] ?? installRoot];
  const settings = folders.map((folder) => yamlFieldsOf(join(folder, ".yarnrc.yml"))["nodeLinker"]);
  if ((env["YARN_NODE_LINKER"] ?? settings.find(Boolean) ?? "pnp") !== "pnp") return;
  throw new CliError("the project uses Yarn's Plug'n'Play, from which Bun cannot run or compile a program", {
    hint: "Nothing was changed. Run this again after:\nyarn config set nodeLinker node-modules",
  });
}

function failureOf({ ok, stdout, stderr }: ChildResult): string | undefined {
  // pnpm and Yarn 4 print their errors on stdout.
  return ok ? undefined : stripAnsi(`${stdout.trim()}\n${stderr}`).trim().split("\n").slice(-maxLinesShown).join("\n");
}

function forManager(manager: Manager, text: string): string {
  // npm keeps the options for itself unless they follow `--`.
  const parted = manager === "npm" ? text.replace(/\bbun (run [a-z:]+|start) (?=[^ #&])/g, "$&-- ") : text;
  const commands = parted.replace(/(?<!bunx )\bbun (?=install\b|test\b|run |start\b)/g, `${manager} `);
  return commands.replace(/\bbunx /g, manager === "npm" ? "npx " : `${manager} `);
}

function forLocalBun(text: string): string {
  return text.replace(/\bbunx /g, "bun run ").replace(/\bbun (?=test\b|run |start\b)/g, "node_modules/.bin/bun ");
}

/** Installs, and throws if that fails, so that the whole change is rolled back. */
export async function installOrFail(install: Toolchain["install"]): Promise<void> {
  const failure = await install();
  if (failure === undefined) return;
  throw new CliError(`the install failed, so the project was left as it was\n${failure}`, {
    hint: "Fix the cause, then run this again.",
  });
}
