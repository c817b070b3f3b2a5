// Takes a release's tests from git, and runs them against today's code.
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import today from "../../package.json";
import { checkout } from "../support/package.ts";
import { exec, succeed, writeFiles } from "../support/sandbox.ts";
import { pruner } from "./prune.ts";

/** The source file behind one of the `exports` of a package.json. */
const sourceOf = (target) => target.types?.replace("lib/types", "src").replace(/\.d\.ts$/, ".ts") ?? target;

/** An old test gets one compiled binary, and no shell but bash. Today's own tests cover the other runtimes and shells. */
const machine = {
  "test/support/runtimes.ts": `
    import { compile } from "create-cheer/test";
    export const onEveryRuntime = async (source) => [["the binary", await compile(source)]];`,
  "test/support/tools.ts": readFileSync(join(checkout, "test/support/tools.ts")),
};

/**
 * What packs, installs or builds for other systems takes minutes. What drives a terminal waits for the look of a question,
 * which no release promises. But the tests of signals wait only for their own program's words.
 */
function mayUse(importer, helper) {
  if (helper.endsWith("/support/terminal.ts")) return importer.endsWith("/signals.test.ts");
  return !helper.endsWith("/support/package.ts");
}

/** Lays out the tests of a commit in the empty `root`. Gives the test files that can run, and those that are left out. */
export async function unpackTests(commit, root) {
  const wanted = ["test", "package.json", "bunfig.toml", "tsconfig.json"];
  await succeed(["git", "archive", "--output", join(root, "tests.tar"), commit, ...wanted], { cwd: checkout });
  await succeed(["tar", "-xf", "tests.tar"], { cwd: root });
  symlinkSync(join(checkout, "node_modules"), join(root, "node_modules"));

  const manifest = await Bun.file(join(root, "package.json")).json();
  const exports = {};
  for (const [entry, target] of Object.entries(manifest.exports)) {
    if (entry === "./package.json") continue;
    if (!today.exports[entry]) throw new Error(`the entry point ${entry} has gone`);
    const source = join(checkout, sourceOf(today.exports[entry]));
    const lists = ["*", ...("default" in (await import(source)) ? ["{ default }"] : [])];
    exports[entry] = sourceOf(target);
    writeFiles(root, {
      [exports[entry]]: lists.map((list) => `export ${list} from ${JSON.stringify(source)};\n`).join(""),
    });
  }
  writeFiles(root, { ...machine, "package.json": { name: manifest.name, type: "module", exports } });

  const prune = pruner(
    root,
    Object.values(exports).map((path) => join(root, path)),
    mayUse,
  );
  const files = { whole: [], part: [], leftOut: [] };
  for (const file of [...new Bun.Glob("**/*.test.ts").scanSync(join(root, "test"))].sort()) {
    const { usesCheer, hasTests, isWhole } = prune(join(root, "test", file));
    files[!usesCheer || !hasTests ? "leftOut" : isWhole ? "whole" : "part"].push(file);
  }
  return files;
}

const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function attribute(tag, name) {
  const text = new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1] ?? "";
  return text.replace(/&(#?)(\w+);/g, (_, hash, code) => (hash ? String.fromCodePoint(code) : ENTITIES[code]));
}

/** One case prints millions of lines to measure memory, which takes longer than all the others together. */
const NOT_MEASURING = "--test-name-pattern=^(?![^]*take no more memory)";

/** Runs some of the unpacked files. Gives each case that ran, with the message of its `failure` if it has one. */
export async function runTests(root, files, ...flags) {
  const report = join(root, `${crypto.randomUUID()}.xml`);
  const reporter = ["--reporter=junit", "--reporter-junit-suites=flat", `--reporter-outfile=${report}`];
  const { stderr } = await exec(
    [
      process.execPath,
      "test",
      "--timeout=60000",
      "--only-failures",
      NOT_MEASURING,
      ...reporter,
      ...flags,
      ...files.map((file) => `./test/${file}`),
    ],
    { cwd: root, env: { ...process.env, TEST_ALL: "" } },
  );
  // The report has nothing about a file that failed to load.
  if (stderr.includes("# Unhandled error") || !existsSync(report)) throw new Error(stderr);
  const tags = readFileSync(report, "utf8").split("<testcase").slice(1);
  return tags
    .filter((tag) => !tag.includes("<skipped"))
    .map((tag) => {
      const file = attribute(tag, "file").slice("test/".length);
      const failure = tag.includes("<failure") ? attribute(tag, "message") || attribute(tag, "type") : undefined;
      return { file, name: `${file.replace(".test.ts", "")}: ${attribute(tag, "name")}`, failure };
    });
}
