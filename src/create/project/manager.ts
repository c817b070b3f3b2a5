import { existsSync } from "node:fs";
import { join } from "node:path";
import { quote } from "../../core/text/escape.ts";
import { CliError } from "../../index.ts";
import { fieldsOf, workspaceRoot } from "./workspace.ts";

const managers = ["bun", "npm", "pnpm", "yarn"] as const;

export type Manager = (typeof managers)[number];

/** Each lockfile's package manager. The first one found wins; Bun's come late, as they are often left by accident. */
export const lockfiles: Record<string, Manager> = {
  "pnpm-lock.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
  "package-lock.json": "npm",
  "npm-shrinkwrap.json": "npm",
};

/** Other files that show which package manager a project uses. */
const traces: Record<string, Manager> = {
  "node_modules/.modules.yaml": "pnpm",
  "node_modules/.yarn-state.yml": "yarn",
  "node_modules/.yarn-integrity": "yarn",
  "node_modules/.package-lock.json": "npm",
  "pnpm-workspace.yaml": "pnpm",
  ".yarnrc.yml": "yarn",
};

/** How a project is installed. */
export interface Choice {
  /** Where the package manager runs and the lockfile is: the workspace's root, or else the project's. */
  installRoot: string;
  /** Absent if the project has not chosen one. */
  manager?: Manager;
  /** The file that shows that choice. */
  evidence?: string;
}

/** The package manager that the project in `root`, or its workspace, uses. */
export function chosenManager(root: string): Choice {
  const found = (folder: string, table: Record<string, Manager>): [string, Manager][] =>
    Object.entries(table).filter(([path]) => existsSync(join(folder, path)));
  const workspace = workspaceRoot(root);
  const standsAlone = found(root, lockfiles).length > 0 && found(workspace, lockfiles).length === 0;
  const installRoot = standsAlone ? root : workspace;

  const named = namedManager(installRoot) ?? namedManager(root);
  if (named) return { installRoot, manager: named, evidence: "package.json" };
  const [locks, others] = [found(installRoot, lockfiles), found(installRoot, traces)];
  const first = locks.find(([, owner]) => others.some(([, other]) => other === owner)) ?? locks[0] ?? others[0];
  return first ? { installRoot, manager: first[1], evidence: first[0] } : { installRoot };
}

function namedManager(folder: string): Manager | undefined {
  const { packageManager, devEngines } = fieldsOf(join(folder, "package.json"));
  const name =
    typeof packageManager === "string" ? packageManager.split("@")[0] : [devEngines?.packageManager].flat()[0]?.name;
  const manager = managers.find((manager) => manager === name);
  if (manager || !name) return manager;
  throw new CliError(`package.json names the package manager ${quote(name)}`, {
    hint: "create-cheer works with Bun, npm, pnpm and Yarn.",
  });
}
