import { existsSync } from "node:fs";
import { basename, join, posix } from "node:path";
import ignore from "ignore";
import { CliError } from "../../index.ts";
import { programName, requireProject } from "../../ship/build/manifest.ts";
import { packageNameMistake } from "../../ship/build/package-name.ts";
import type { Entry } from "../../ship/release/archive/entry.ts";
import { isTypeScript } from "../add/source.ts";
import { commanderProgram, usesCommander } from "./commander-plan.ts";
import { setJson } from "./json-edit.ts";
import { addLocalBun } from "./local-bun.ts";
import { deriveName } from "./names.ts";
import { vendoredFramework } from "./own-package.ts";
import { existingProgram, findProgram, firstProgram, onlyBin, type Program } from "./program.ts";
import type { SpawnSettings, Toolchain } from "./toolchain.ts";
import { dependencyOn, editableText, fieldsOf, type PackageFields } from "./workspace.ts";

/** What `init` is going to do. */
export interface InitPlan {
  files: Entry[];
  /** A line for each change. */
  changes: string[];
  notes: string[];
  warnings: string[];
  /** What the author has to change by hand, as lines to print. */
  steps: string[];
  addsDependency: boolean;
  /** The commands that try it out, as a user of Bun would type them. */
  next: string[];
}

/** Works out what the project in `root` lacks. It writes nothing. */
export async function planInit(
  root: string,
  framework: string | undefined,
  toolchain: Toolchain,
  spawn: SpawnSettings,
): Promise<InitPlan> {
  const fields = usableFields(root);
  const before = editableText(join(root, "package.json"));
  const plan: InitPlan = {
    files: [],
    changes: [],
    notes: [],
    warnings: [],
    steps: [],
    addsDependency: false,
    next: [],
  };
  let text = before;

  const current = dependencyOn("create-cheer", fields);
  if (current === undefined) {
    if (framework === undefined) plan.files.push(await vendoredFramework(spawn));
    const spec = framework ?? `file:${plan.files[0]?.path}`;
    text = setJson(text, ["dependencies", "create-cheer"], spec);
    plan.changes.push(`Added the dependency create-cheer, from ${spec}`);
    plan.addsDependency = true;
    if (!fields.private && spec.startsWith("file:")) {
      plan.warnings.push(
        usesCommander(fields)
          ? "create-cheer is a local file that the program needs, so publish it bundled, as release --script does"
          : "before you publish this package, move create-cheer to devDependencies: it is a local file",
      );
    }
  } else if (framework !== undefined && framework !== current) {
    plan.warnings.push(`--framework was not used: the project already gets create-cheer from ${current}`);
  }

  // Users know the program by its `bin`, and a release must not rename it.
  const command = fields.cheer?.name === undefined ? onlyBin(fields)?.command : undefined;
  const binName = command && command !== binaryName(fields) ? binaryName({ cheer: { name: command } }) : undefined;
  if (binName) {
    text = setJson(text, ["cheer", "name"], binName);
    plan.changes.push(`Set cheer.name to ${binName}, the name of the package's bin`);
  }
  const ownName = binName ?? binaryName(fields);
  const name = ownName ?? deriveName(fields.cheer?.name || fields.name || basename(root));
  const found =
    findProgram(root, fields) ??
    (usesCommander(fields) ? commanderProgram(root, fields) : undefined) ??
    existingProgram(root, fields) ??
    firstProgram(root, toolchain.installRoot, fields, name);
  const program = "entry" in found ? found : existingProgram(root, fields);
  const files = program?.files ?? [];
  plan.files.push(...files);
  plan.changes.push(...(program?.changes ?? files.map(({ path }) => `Wrote ${path}`)));
  plan.steps = found.steps ?? [];
  if (program?.note && !found.steps) plan.notes.push(program.note);
  const published: unknown[] = Array.isArray(fields.files) ? fields.files : [];
  // npm publishes a `bin` whether it is listed or not, but not the file that its code has moved to.
  const moved = (program?.changes ?? program?.steps) && program?.rootFile;
  if (moved && published.length && !isPublished(moved, published)) {
    text = setJson(text, ["files"], [...published, moved]);
    plan.changes.push(`Added ${moved} to "files"`);
  }
  if (program?.loader && !("allowUnresolved" in Object(fields.cheer))) {
    text = setJson(text, ["cheer", "allowUnresolved"], [""]);
    plan.changes.push(`Set cheer.allowUnresolved, since ${program.loader} loads modules from the user's disk`);
  }

  const scripts = { ...(existsSync(join(root, "server.js")) && { start: "node server.js" }), ...fields.scripts };
  const missing = program ? missingScripts(scripts, program, toolchain, ownName ? undefined : name) : [];
  // A commander program has its own way to start.
  for (const [usual, command] of missing.filter(([job]) => job !== "start" || !usesCommander(fields))) {
    const key = [usual, `${usual}:cli`, `${usual}:cheer`].find((key) => !(key in scripts));
    if (key === undefined) continue;
    text = setJson(text, ["scripts", key], command);
    plan.changes.push(`Added the script ${key}: ${command}`);
    if (usual !== "release") plan.next.push(`bun run ${key}${usual === "start" ? " --help" : ""}`);
    if (usual === "build" && Array.isArray(fields.files) && fields.files.some((path) => /^[./]*dist\b/.test(path))) {
      const patterns = [name, `${name}-*`, "release*"].map((pattern) => `"!dist/${pattern}"`).join(", ");
      plan.warnings.push(`binaries and releases go to dist/, which this package publishes; add ${patterns} to "files"`);
    }
  }

  const manifests = [fields, fieldsOf(join(toolchain.installRoot, "package.json"))];
  if (!toolchain.hasBun && !manifests.some((manifest) => dependencyOn("bun", manifest))) {
    const [edited, others] = addLocalBun(root, text, toolchain);
    text = edited;
    plan.files.push(...others);
    plan.changes.push("Added the dev dependency bun, which builds the program, and let its install script run");
    plan.changes.push(...others.map(({ path }) => `Changed ${path} for that`));
    plan.addsDependency = true;
  }
  if (text !== before) plan.files.push({ path: "package.json", content: text });
  return plan;
}

/** Whether the `files` of a package cover a source. A TypeScript one is published as what it is compiled to. */
function isPublished(path: string, files: unknown[]): boolean {
  const patterns = files.map((pattern) => `${pattern}`.replace(/^\.\//, "/"));
  return isTypeScript(path) || ignore().add(patterns).ignores(path);
}

/** The name that `build` gives the binary, if package.json has one that a command can take too. */
function binaryName({ name, cheer }: PackageFields): string | undefined {
  if (cheer?.name === undefined) return name === undefined || packageNameMistake(name) ? undefined : programName(name);
  // The name goes into code and into scripts as it is.
  return /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.+@-]*$/u.test(cheer.name) ? cheer.name : undefined;
}

function usableFields(root: string): PackageFields {
  const fields: PackageFields = requireProject(root).manifest;
  if (fields.name === "create-cheer") throw new CliError("this project is create-cheer, so it cannot depend on it");
  for (const key of ["scripts", "dependencies", "devDependencies"] as const) {
    if (typeof (fields[key] ?? {}) !== "object" || Array.isArray(fields[key])) {
      throw new CliError(`cannot use ${join(root, "package.json")}: "${key}" must be an object`);
    }
  }
  return fields;
}

/** The name and the command of `start`, `build` and `release`, unless a script already runs that command. */
function missingScripts(
  scripts: Record<string, string>,
  { entry, rootFile }: Program,
  { manager }: Toolchain,
  name: string | undefined,
): [string, string][] {
  const word = (path: string): string => (path.includes(" ") ? `"${path}"` : path);
  const shared = `${entry === "src/main.ts" ? "" : ` ${word(entry)}`}${name ? ` --name ${name}` : ""}`;
  const root = rootFile && rootFile !== posix.join(entry, "../cli.ts") ? ` --root ${word(rootFile)}` : "";
  const wanted = {
    start: `${manager !== "bun" && entry.endsWith("js") ? "node" : "bun"} ${word(entry)}`,
    build: `create-cheer build${shared}`,
    release: `create-cheer release${shared}${root}`,
  };
  const does = (job: string, script: string): boolean =>
    job === "start"
      ? script.includes(entry) && !script.includes("create-cheer")
      : script.includes(`create-cheer ${job}`);
  return Object.entries(wanted).filter(([job]) => !Object.values(scripts).some((script) => does(job, `${script}`)));
}
