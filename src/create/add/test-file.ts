// Writes a new command's test, for the runner that the project uses and beside its other tests.
import { basename, dirname, join, relative } from "node:path";
import type { AnyNode } from "acorn";
import { projectFiles } from "../project/first-command.ts";
import { withSlashes } from "../project/paths.ts";
import { typeScriptUse } from "../project/typescript.ts";
import { dependencyOn, type PackageFields } from "../project/workspace.ts";
import type { Call, Chain } from "./chain.ts";
import { freeFile, kebabCase } from "./layout.ts";
import {
  importOf,
  isTypeScript,
  nameOf,
  nodesIn,
  type Source,
  type SourceReader,
  sourceExtension,
  specifiersIn,
  stringOf,
} from "./source.ts";
import { braces, fileText, importLine, literal, type Style, specifierFor, styleOf } from "./style.ts";
import type { Contents } from "./tree.ts";

/** For each runner: the module that tests import, what shows it in a script, and the command that starts it. */
const runners = {
  bun: { module: "bun:test", inScript: /\bbun test\b/, command: "bun test" },
  vitest: { module: "vitest", inScript: /\bvitest\b/, command: "npx vitest run" },
  jest: { module: "@jest/globals", inScript: /\bjest\b/, command: "npx jest" },
  mocha: { module: "mocha", inScript: /\bmocha\b/, command: "npx mocha" },
  ava: { module: "ava", inScript: /\bava\b/, command: "npx ava" },
  node: { module: "node:test", inScript: /\s--test\b/, command: "node --test" },
};
type Runner = keyof typeof runners;
const runnerNames = Object.keys(runners) as Runner[];

/** The project that a test is for. */
export interface TestSetting {
  read: SourceReader;
  root: string;
  top: string;
  fields: PackageFields;
  usesBun: boolean;
  entry: Source;
  rootChain: Chain;
  /** The files whose style counts where no test shows one. */
  sources: Source[];
}

/** What a test checks: that these words print `stdout`, or without it, that they have help. */
export interface Expectation {
  words: string[];
  commandFile: string;
  stdout: string | undefined;
}

const testSuffix = /[._-](test|spec)(?=\.[cm]?[jt]sx?$)/;
const testFolder = /(^|\/)(tests?|__tests__|spec)\//;
const notTests = /^(\..*|node_modules|dist|build|out|coverage|vendor|examples?|fixtures|helpers|support)$/;
const maxTestsRead = 30;

/** The test's absolute path and text, and the command that runs it, as a user of Bun would type it. */
export function planTest(setting: TestSetting, expected: Expectation): { file: string; text: string; command: string } {
  const { root, top, fields, entry, rootChain, sources } = setting;
  const example = exampleTest(setting);
  const script = `${fields.scripts?.["test"] ?? ""}`;
  const runner = runnerOf(setting, example, script);

  const typeScript = typeScriptUse(root, top);
  const hasTypes = runner === "vitest" || (runner === "bun" && typeScript?.hasBunTypes);
  // A first test is JavaScript if the compiler would lack its runner's types, or refuse a file outside `rootDir`.
  const isTyped = example ? isTypeScript(example.file) : isTypeScript(entry.file) && hasTypes && !typeScript?.rootDir;
  const isModule = fields.type === "module";
  const needsRequire = runner === "jest" && !isTyped && !script.includes("vm-modules");
  const usesRequire = example
    ? !example.body.some(({ type }) => type === "ImportDeclaration") && !isTyped
    : needsRequire;
  const usual = `.${usesRequire === isModule ? (isModule ? "c" : "m") : ""}${isTyped ? "ts" : "js"}`;
  const extension = example ? (sourceExtension.exec(example.file)?.[0].replace("x", "") ?? usual) : usual;

  const stem = expected.commandFile.replace(sourceExtension, "");
  const folder = example ? dirname(example.file) : join(root, "test");
  const isBeside = example && folder !== root && !testFolder.test(`${withSlashes(relative(root, folder))}/`);
  const suffix = example ? (testSuffix.exec(basename(example.file))?.[0] ?? "") : ".test";
  const file = freeFile(isBeside ? stem : join(folder, kebabCase(expected.words)), suffix + extension, []);

  // Only Bun and Vitest load every kind of source. Elsewhere the test may have to start the program instead.
  const loadsSource =
    runner === "bun" ||
    runner === "vitest" ||
    (example !== undefined && imports(example, "create-cheer/test")) ||
    (runner !== "jest" && !isTypeScript(entry.file));
  const last = rootChain.steps.at(-1);
  const cli = last?.kind === "use" && last.binding.source !== entry ? last.binding : undefined;
  const style = styleOf([...(example ? [example] : []), ...sources]);
  const load = (name: string, local: string, from: string): string =>
    usesRequire
      ? `const ${name === "default" ? local : braces(name, style)} = require(${literal(from, style)});`
      : `${importLine(name, local, from, style)};`;

  const argv = [...expected.words, ...(expected.stdout === undefined ? ["--help"] : [])];
  const list = (words: string[]): string => `[${words.map((word) => literal(word, style)).join(", ")}]`;
  const program = isTypeScript(entry.file) ? literal("bun", style) : "process.execPath";
  const spawnWords = list([withSlashes(relative(root, entry.file)), ...argv]);
  const start: Start =
    cli?.exported && loadsSource && !usesRequire
      ? {
          imports: [
            load("run", "run", "create-cheer/test"),
            load(cli.exported, "cli", specifierFor(file, cli.source.file, style)),
          ],
          call: `await run(cli, ${list(argv)})`,
          code: "exitCode",
        }
      : {
          imports: [load("spawnSync", "spawnSync", "node:child_process")],
          call: `spawnSync(${program}, ${spawnWords}, ${braces(`encoding: ${literal("utf8", style)}`, style)})`,
          code: "status",
        };

  const usesGlobals =
    (runner === "jest" || runner === "mocha") && !(example && imports(example, runners[runner].module));
  const lines = testLines(runner, start, expected, style, load, usesGlobals);
  const hasScript = runners[runner].inScript.test(script);
  return {
    file,
    text: fileText(lines, style),
    command: hasScript && runner !== "bun" ? "bun run test" : runners[runner].command,
  };
}

/** How a test starts the program. */
interface Start {
  imports: string[];
  call: string;
  /** The result's key for the exit code. */
  code: string;
}

function testLines(
  runner: Runner,
  start: Start,
  { words, stdout }: Expectation,
  style: Style,
  load: (name: string, local: string, from: string) => string,
  usesGlobals: boolean,
): string[] {
  const hasExpect = runner === "bun" || runner === "vitest" || runner === "jest";
  const test = runner === "mocha" ? "it" : "test";
  const names = hasExpect ? "expect, test" : test;
  const asserter = runner === "ava" ? "t" : "assert";
  const equal = (actual: string, value: string): string =>
    hasExpect
      ? `expect(${actual}).toBe(${value})`
      : `${asserter}.${runner === "ava" ? "is" : "equal"}(${actual}, ${value})`;
  const line = literal(words.join(" "), style);
  const hasUsage = hasExpect
    ? `expect(result.stdout).toContain(${line})`
    : equal(`result.stdout.includes(${line})`, "true");
  const title = literal(`${words.join(" ")} ${stdout === undefined ? "has help" : "runs"}`, style);
  return [
    ...(hasExpect || runner === "ava" ? [] : [load("default", "assert", "node:assert/strict")]),
    ...(usesGlobals ? [] : [load(runner === "ava" ? "default" : names, names, runners[runner].module)]),
    ...start.imports,
    "",
    `${test}(${title}, ${start.call.startsWith("await") ? "async " : ""}(${runner === "ava" ? "t" : ""}) => {`,
    `\tconst result = ${start.call};`,
    `\t${stdout === undefined ? hasUsage : equal("result.stdout", literal(stdout, style))};`,
    `\t${equal(`result.${start.code}`, "0")};`,
    "});",
  ];
}

const imports = (source: Source, module: string): boolean =>
  specifiersIn(source).some((node) => stringOf(node) === module);

/** The test to imitate: one that tests the program if there is one, from the folder that has the most. */
function exampleTest({ read, root }: TestSetting): Source | undefined {
  const paths = projectFiles(root, "", notTests).filter((path) => sourceExtension.test(path));
  const named = paths.filter((path) => testSuffix.test(path));
  const tests = (named.length > 0 ? named : paths.filter((path) => /^tests?\/[^/.]+\.\w+$/.test(path)))
    .slice(0, maxTestsRead)
    .map((path) => read(join(root, path)))
    .filter(({ body }) => body.length > 0);
  const ofProgram = tests.filter((test) => imports(test, "create-cheer/test"));
  const candidates = ofProgram.length > 0 ? ofProgram : tests;
  const neighbours = ({ file }: Source): number => candidates.filter((it) => dirname(it.file) === dirname(file)).length;
  return candidates.toSorted((a, b) => neighbours(b) - neighbours(a))[0];
}

function runnerOf({ fields, usesBun, entry }: TestSetting, example: Source | undefined, script: string): Runner {
  return (
    runnerNames.find((name) => example && imports(example, runners[name].module)) ??
    runnerNames.find((name) => runners[name].inScript.test(script)) ??
    runnerNames.find((name) => name !== "bun" && name !== "node" && dependencyOn(name, fields)) ??
    // A program in TypeScript is started by Bun, whatever the package manager.
    (usesBun || isTypeScript(entry.file) ? "bun" : "node")
  );
}

/** Whether a new command under these parents is sure to run with no options, and without doing anything else. */
export function runsBare(parents: Contents[]): boolean {
  return parents.every(({ calls, doubt }) => !doubt && calls.every(isHarmless));
}

function isHarmless({ source, node, method }: Call): boolean {
  const [first, spec] = node.arguments;
  if (method === "validate" || method === "group") return false;
  if (method === "persistentBeforeRun") return first !== undefined && isPlainHook(source, first);
  if (method !== "option" || !spec) return true;
  const isPlain = (it: AnyNode): boolean => it.type === "Property" && !/^(required|prompt)/.test(`${nameOf(it.key)}`);
  return spec.type === "ObjectExpression" && spec.properties.every(isPlain);
}

/** Whether a hook only works out values. One that throws, waits or calls the project's code may need a login. */
function isPlainHook(source: Source, hook: AnyNode): boolean {
  if (hook.type !== "ArrowFunctionExpression" || hook.async) return false;
  const nodes = nodesIn(hook);
  const own = nodes.flatMap((node) => (node.type === "VariableDeclarator" ? nameOf(node.id) : []));
  return nodes.every((node) => {
    if (node.type === "ThrowStatement" || node.type === "NewExpression") return false;
    if (node.type !== "CallExpression") return true;
    const { callee } = node;
    if (callee.type === "MemberExpression") return /^(write|debug|to[A-Z]\w+|trim)$/.test(`${nameOf(callee.property)}`);
    const name = `${nameOf(callee)}`;
    const imported = importOf(source, name);
    return (
      own.includes(name) ||
      imported?.from === "node:path" ||
      (imported?.from === "create-cheer/kit" && imported.name === "logger")
    );
  });
}
