// The judge here is the real program: both trees run with their real handlers, defaults and files.
import { expect, test } from "bun:test";
import { Refusal } from "../../../src/core/parse/problem.ts";
import { dispatch } from "../../../src/core/run/dispatch.ts";
import { execute } from "../../../src/core/run/execute.ts";
import { hostOf } from "../../../src/core/run/run.ts";
import { createRun } from "../../../src/core/run/state.ts";
import { COMMAND_RULES, INPUT_RULES } from "../../../src/ship/interface/rules.ts";
import { sandbox } from "../../support/sandbox.ts";
import { ARGUMENT_KEYS, build, METHODS, OPTION_KEYS, randomExample, randomTrees } from "./random-tree.ts";
import { findingsOf, randomFrom, seeds, withExample } from "./support.ts";

const home = sandbox()();

function programOf(tree) {
  let seen = {};
  const root = build(tree, (what) => (seen = what));
  async function outcome(argv, surroundings) {
    const text = { stdout: "", stderr: "" };
    const writer = (name) => ({ write: (data) => (text[name] += data) });
    const run = createRun(
      root,
      argv,
      hostOf({ ...surroundings, stdin: "", stdout: writer("stdout"), stderr: writer("stderr") }),
    );
    seen = undefined;
    let fails = false;
    // Wording each refusal would take most of the time.
    const refuse = (error) => {
      if (!(error instanceof Refusal)) throw error;
      fails = true;
    };
    const { failure } = await execute(run, () => dispatch(run).catch(refuse));
    if (failure) throw failure.error;
    // Help also ends a line that has a mistake, and a file can have keys that the program does not know.
    const isSound = !run.line.problem && !/unknown key|is ignored|not implied|may not set/.test(text.stderr);
    const isHelp = !seen && typeof run.line.request !== "object";
    const stdout = isHelp ? "help" : text.stdout;
    return { ...seen, path: run.line.level.definition.about, fails, isSound, isHelp, stdout };
  }
  return { root, outcome };
}

function differs(old, now) {
  if (now.fails || `${old.path}` !== `${now.path}` || old.action !== now.action || old.stdout !== now.stdout)
    return true;
  return Object.entries(old.values ?? {}).some(([name, value]) =>
    name in now.values ? !Bun.deepEquals(value, now.values[name]) : old.given.includes(name),
  );
}

test("each key and method that decides how a line is read is among the random changes", () => {
  const deciding = (rules) => Object.keys(rules).filter((key) => !["unread", "by hand", "parts"].includes(rules[key]));
  const keys = { ...OPTION_KEYS, ...ARGUMENT_KEYS };
  expect(deciding(INPUT_RULES).filter((key) => !(key in keys))).toEqual(["flags", "order", "sets", "negates"]);
  expect(deciding(COMMAND_RULES).filter((key) => !(key in METHODS))).toEqual(["handler", "hostsCalls"]);
});

test("a change that breaks any line is called breaking, and each example does break", async () => {
  const counts = { breaking: 0, harmless: 0, working: 0, examples: 0 };
  const wrong = [];
  for (const seed of seeds(20)) {
    const random = randomFrom(seed);
    const trees = await randomTrees(random);
    const [old, now] = trees.map(programOf);
    const both = (example) =>
      withExample(home, example, async (surroundings) => {
        const before = await old.outcome(example.argv, surroundings);
        return [before, before.fails ? undefined : await now.outcome(example.argv, surroundings)];
      });
    const note = (problem, example) => wrong.push(JSON.stringify({ seed, problem, example, trees }));

    const breaking = (await findingsOf(old.root, now.root)).filter(({ kind }) => kind === "breaking");
    counts[breaking.length ? "breaking" : "harmless"]++;
    for (const finding of breaking) {
      const [before, after] = await both(finding);
      counts.examples++;
      if (!after || !differs(before, after)) note("the example does not break", finding);
    }
    for (let left = breaking.length ? 0 : process.env["DIFF_SEEDS"] ? 250 : 40; left > 0; left--) {
      const example = randomExample(random, trees[0]);
      const [before, after] = await both(example);
      // Variables are those of the command that the line was made for.
      const isKnown = `${before.path}` === `${example.path}` || !Object.keys(example.env).length;
      // Help passes over the words around it, so only a plain request counts.
      const isPlain = before.values || example.argv.length <= `${before.path}`.split(",").filter(Boolean).length + 1;
      if (!after || !before.isSound || !isKnown || !isPlain) continue;
      counts.working++;
      if (!differs(before, after)) continue;
      note("a break was missed", example);
      break;
    }
  }
  if (process.env["DIFF_SEEDS"]) console.log(counts);
  expect(wrong).toEqual([]);
  expect(Math.min(counts.breaking, counts.harmless, counts.working / 10)).toBeGreaterThan(4);
}, 3_600_000);
