// Writes a new command's test, for the runner that the project uses and beside its other tests.
import { basename, dirname, extname, join, relative, resolve } from "node:path";
import { withSlashes } from "../project/paths.ts";
import { projectFiles } from "../project/program.ts";
import { typeScriptUse } from "../project/typescript.ts";
import { dependencyOn } from "../project/workspace.ts";
import { freeFile, kebabCase } from "./layout.ts";
import type { ParsedProgram } from "./parent.ts";
import { isTypeScript, type Source, sourceExtension } from "./source.ts";
import { braces, fileText, importLine, literal, type Style, specifierFor, styleOf } from "./style.ts";

/** For each runner: the module that tests import, what shows it in a script, and the command that starts it. */
const runners = {
  bun: { module: "bun:test", inScript: /\bbun test\b/, command: "bun test" },
  vitest: { module: "vitest", inScript: /\bvitest\b/, command: "bunx vitest run" },
  jest: { module: "@jest/globals", inScript: /\bjest\b/, command: "bunx jest" },
  mocha: { module: "mocha", inScript: /\bmocha\b/, command: "bunx mocha" },
  ava: { module: "ava", inScript: /\bava\b/, command: "bunx ava" },
  node: { module: "node:test", inScript: /\s--test\b/, command: "node --test" },
};
type Runner = keyof typeof runners;
const runnerNames = Object.keys(runners) as Runner[];

/** The program that a test is for. */
interface TestSetting extends ParsedProgram {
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

/** A new command's test. */
export interface PlannedTest {
  /** Absolute. */
  file: string;
  text: string;
  /** What runs it, as a user of Bun would type it. */
  command: string;
}

export function planTest(setting: TestSetting, expected: Expectation): PlannedTest {
  const example = exampleTest(setting);
  const script = `${setting.fields.scripts?.["test"] ?? ""}`;
  const runner = runnerOf(setting, example, script);
  const extension = example ? extname(example.file).replace("x", "") : firstExtension(setting, runner, script);
  const file = testPath(setting.root, example, expected, extension);

  const isCommonJs = extension === ".cjs" || (extension === ".js" && setting.fields.type !== "module");
  const form: Form = {
    runner,
    style: styleOf([...(example ? [example] : []), ...setting.sources]),
    usesRequire: isCommonJs && !example?.body.some(({ type }) => type === "ImportDeclaration"),
    usesGlobals: (runner === "jest" || runner === "mocha") && !example?.specifiers.includes(runners[runner].module),
  };
  const argv = [...expected.words, ...(expected.stdout === undefined ? ["--help"] : [])];
  const start = startInProcess(setting, example, form, file, argv) ?? startAsProcess(setting, form, argv);
  return {
    file,
    text: fileText(testLines(form, start, expected), form.style),
    command: testCommand(setting, runner, script),
  };
}

/** A first test is JavaScript if the compiler would lack its runner's types, or refuse a file outside `rootDir`. */
function firstExtension({ root, installRoot, fields, entry }: TestSetting, runner: Runner, script: string): string {
  const typeScript = typeScriptUse(root, installRoot);
  const hasTypes = runner === "vitest" || (runner === "bun" && typeScript?.hasBunTypes);
  const language = isTypeScript(entry.file) && hasTypes && !typeScript?.rootDir ? "ts" : "js";
  const isModule = fields.type === "module";
  // Jest loads ES modules only with Node's --experimental-vm-modules.
  if (runner === "jest" && !script.includes("vm-modules")) return isModule ? ".cjs" : ".js";
  return `.${isModule ? "" : "m"}${language}`;
}

function testPath(root: string, example: Source | undefined, expected: Expectation, extension: string): string {
  const folder = example ? dirname(example.file) : join(root, "test");
  const isBesideSource = folder !== root && !testFolder.test(`${withSlashes(relative(root, folder))}/`);
  const path = isBesideSource
    ? expected.commandFile.replace(sourceExtension, "")
    : join(folder, kebabCase(expected.words));
  const suffix = example ? (testSuffix.exec(basename(example.file))?.[0] ?? "") : ".test";
  return resolve(freeFile(path, suffix + extension, []));
}

function testCommand({ usesBun }: TestSetting, runner: Runner, script: string): string {
  const { inScript, command } = runners[runner];
  if (inScript.test(script)) return usesBun && runner !== "bun" ? "bun run test" : "bun test";
  return runner === "bun" && !usesBun ? `bunx ${command}` : command;
}

/** How a test is written. */
interface Form {
  runner: Runner;
  style: Style;
  usesRequire: boolean;
  /** Whether `test` and `expect` need no import. */
  usesGlobals: boolean;
}

function loadLine(name: string, local: string, from: string, { style, usesRequire }: Form): string {
  if (!usesRequire) return `${importLine(name, local, from, style)};`;
  return `const ${name === "default" ? local : braces(name, style)} = require(${literal(from, style)});`;
}

const list = (words: string[], style: Style): string => `[${words.map((word) => literal(word, style)).join(", ")}]`;

/** How a test starts the program. */
interface Start {
  imports: string[];
  call: string;
  /** The result's key for the exit code. */
  code: string;
}

/** Calls the root command through `run`, if a file exports it and the runner can import that file. */
function startInProcess(
  { entry, rootChain }: TestSetting,
  example: Source | undefined,
  form: Form,
  file: string,
  argv: string[],
): Start | undefined {
  const { runner, style, usesRequire } = form;
  const loadsAnySource = runner === "bun" || runner === "vitest" || example?.specifiers.includes("create-cheer/test");
  if (usesRequire || !(loadsAnySource || (runner !== "jest" && !isTypeScript(entry.file)))) return undefined;
  const last = rootChain.steps.at(-1);
  // To import the entry would be to run the program.
  if (last?.kind !== "use" || last.binding.source === entry || !last.binding.exported) return undefined;
  const specifier = specifierFor(file, last.binding.source.file, style);
  return {
    imports: [
      loadLine("run", "run", "create-cheer/test", form),
      loadLine(last.binding.exported, "cli", specifier, form),
    ],
    call: `await run(cli, ${list(argv, style)})`,
    code: "exitCode",
  };
}

function startAsProcess({ root, entry }: TestSetting, form: Form, argv: string[]): Start {
  const { style } = form;
  const runtime = isTypeScript(entry.file) ? literal("bun", style) : "process.execPath";
  const words = list([withSlashes(relative(root, entry.file)), ...argv], style);
  return {
    imports: [loadLine("spawnSync", "spawnSync", "node:child_process", form)],
    call: `spawnSync(${runtime}, ${words}, ${braces(`encoding: ${literal("utf8", style)}`, style)})`,
    code: "status",
  };
}

function testLines(form: Form, start: Start, { words, stdout }: Expectation): string[] {
  const { runner, style, usesGlobals } = form;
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
    ...(hasExpect || runner === "ava" ? [] : [loadLine("default", "assert", "node:assert/strict", form)]),
    ...(usesGlobals ? [] : [loadLine(runner === "ava" ? "default" : names, names, runners[runner].module, form)]),
    ...start.imports,
    "",
    `${test}(${title}, ${start.call.startsWith("await") ? "async " : ""}(${runner === "ava" ? "t" : ""}) => {`,
    `\tconst result = ${start.call};`,
    `\t${stdout === undefined ? hasUsage : equal("result.stdout", literal(stdout, style))};`,
    `\t${equal(`result.${start.code}`, "0")};`,
    "});",
  ];
}

/** The test to imitate: one that tests the program if there is one, from the folder that has the most. */
function exampleTest({ read, root }: TestSetting): Source | undefined {
  const paths = projectFiles(root, "", notTests).filter((path) => sourceExtension.test(path));
  const named = paths.filter((path) => testSuffix.test(path));
  const tests = (named.length > 0 ? named : paths.filter((path) => /^tests?\/[^/.]+\.\w+$/.test(path)))
    .slice(0, maxTestsRead)
    .map((path) => read(join(root, path)))
    .filter(({ body }) => body.length > 0);
  const ofProgram = tests.filter((test) => test.specifiers.includes("create-cheer/test"));
  const candidates = ofProgram.length > 0 ? ofProgram : tests;
  const neighbours = ({ file }: Source): number => candidates.filter((it) => dirname(it.file) === dirname(file)).length;
  return candidates.toSorted((a, b) => neighbours(b) - neighbours(a))[0];
}

function runnerOf({ fields, usesBun, entry }: TestSetting, example: Source | undefined, script: string): Runner {
  return (
    runnerNames.find((name) => example?.specifiers.includes(runners[name].module)) ??
    runnerNames.find((name) => runners[name].inScript.test(script)) ??
    runnerNames.find((name) => name !== "bun" && name !== "node" && dependencyOn(name, fields)) ??
    // A program in TypeScript is started by Bun, whatever the package manager.
    (usesBun || isTypeScript(entry.file) ? "bun" : "node")
  );
}
