// `diff` has its own reading of commander's lines. The judge here is commander itself.
import { describe, expect, test } from "bun:test";
import * as newest from "commander";
import * as oldest from "commander-9";
import { command } from "create-cheer";
import { fromCommander } from "create-cheer/commander";
import { findingsOf, randomFrom, seeds } from "./support.ts";

const FLAGS = [
  "-f, --force",
  "--force",
  "--no-force",
  "-n, --no-cache",
  "--cache",
  "-o, --out <file>",
  "--out [file]",
  "-t, --tags <tag...>",
  "--tags [tag...]",
  "-1, --one",
  "-h, --host <name>",
  "-f <file>",
];
const ARGUMENTS = ["<file>", "[file]", "[target]", "[rest...]", "<rest...>"];
const WORDS = ["a", "b", "sync", "db", "s", "help", "-1", "-x", "--", "-fn", "-fa", "--out=a", "-oa"];
const SETTINGS = ["enablePositionalOptions", "passThroughOptions", "allowUnknownOption", "allowExcessArguments"];
const keyIn = (flags) => /--(?:no-)?(\w+)/.exec(flags)?.[1] ?? flags[1];
const newNode = (name) => ({ name, options: [], arguments: [], children: [], action: true });
const nodesOf = (node) => [node, ...node.children.flatMap(nodesOf)];

function change(random, root) {
  const node = random.pick(nodesOf(root));
  const toggle = (owner, key, value) =>
    owner && Object.assign(owner, { [key]: owner[key] === undefined || random.chance(0.3) ? value : undefined });
  const [option, other, argument] = [node.options, node.options, node.arguments].map(random.pick);
  const addOption = () => node.options.push({ flags: random.pick(FLAGS) });
  const list = random.pick([node.options, node.arguments, node.children]);
  random.pick([
    addOption,
    addOption,
    addOption,
    () => node.arguments.push({ text: random.pick(ARGUMENTS) }),
    () => node.children.push(newNode(random.pick(["sync", "db", "a"]))),
    () => list.splice(random.below(list.length), 1),
    () => option && Object.assign(option, { flags: random.pick(FLAGS) }),
    () => toggle(random.pick([option, argument]), "choices", random.some(["a", "b", "sync"])),
    () => toggle(random.pick([option, argument]), "default", random.pick(["a", "b"])),
    () =>
      toggle(
        option,
        ...random.pick([
          ["env", "ONE"],
          ["preset", "b"],
          ["makeOptionMandatory", true],
        ]),
      ),
    () =>
      other !== option &&
      toggle(
        option,
        ...random.pick([
          ["conflicts", keyIn(other.flags)],
          ["implies", { [keyIn(other.flags)]: "a" }],
        ]),
      ),
    () => toggle(node, random.pick(SETTINGS), random.chance(0.8)),
    () =>
      toggle(
        node,
        ...random.pick([
          ["action", true],
          ["isDefault", true],
          ["alias", "s"],
          ["version", true],
        ]),
      ),
  ])();
}

function build({ Command, Option, Argument }, node, seen, path = []) {
  const built = new Command(node.name).exitOverride().configureOutput({ writeOut() {}, writeErr() {} });
  built.helpInformation = () => {
    seen({ help: path });
    return "";
  };
  const configured = (input, keys) =>
    Object.entries(keys).reduce((one, [key, value]) => (value === undefined ? one : one[key](value)), input);
  for (const key of SETTINGS) if (node[key] !== undefined) built[key](node[key]);
  if (node.version) built.version(`version of ${path}`);
  if (node.alias && path.length) built.alias(node.alias);
  for (const { flags, ...keys } of node.options) built.addOption(configured(new Option(flags), keys));
  for (const { text, ...keys } of node.arguments) built.addArgument(configured(new Argument(text), keys));
  for (const child of node.children)
    built.addCommand(build({ Command, Option, Argument }, child, seen, [...path, child.name]), {
      isDefault: child.isDefault,
    });
  const unique = (names) => new Set(names).size === names.length;
  const inputs = built.registeredArguments ?? built._args;
  const flags = built.options.flatMap(({ long, short }) => [long ?? [], short ?? []].flat());
  if (
    ![flags, inputs.map((one) => one.name()), built.commands.flatMap((one) => [one.name(), ...one.aliases()])].every(
      unique,
    )
  )
    throw new Error("twice");
  if (!node.action && node.children.length) return built;
  return built.action(() => {
    const [values, given] = [{}, []];
    for (let at = built, depth = path.length; at; at = at.parent, depth--) {
      for (const key of at.options.map((option) => option.attributeName())) {
        values[`${depth} ${key}`] = at.getOptionValue(key);
        if (/cli|env/.test(at.getOptionValueSource(key))) given.push(`${depth} ${key}`);
      }
    }
    for (const [at, input] of inputs.entries()) values[input.name()] = built.processedArgs[at];
    seen({ path, values, given, words: built.args, names: inputs.map((input) => input.name()) });
  });
}

function outcome(library, tree, { argv, env }) {
  let seen = {};
  Object.assign(process.env, env);
  try {
    build(library, tree, (what) => (seen = what)).parse(argv, { from: "user" });
    return seen;
  } catch (error) {
    if (error.name !== "CommanderError") throw error;
    return error.exitCode
      ? undefined
      : { path: `${error.code === "commander.version" ? error.message : `help ${seen.help}`}` };
  } finally {
    for (const name in env) delete process.env[name];
  }
}

/** With `isStrict`, a value may not move to another key either. */
function differs(old, now, isStrict) {
  if (!now || `${old.path}` !== `${now.path}` || !Bun.deepEquals(old.words, now.words)) return true;
  const moved = (name) => isStrict && (old.given.includes(name) || old.names.includes(name));
  return Object.entries(old.values ?? {}).some(([name, value]) =>
    name in now.values ? !Bun.deepEquals(value, now.values[name]) : moved(name),
  );
}

function randomLine(random, root) {
  const example = { argv: [], env: random.chance(0.3) ? { ONE: "a" } : {}, known: [] };
  for (let node = root; node; node = random.chance(0.7) && random.pick(node.children)) {
    if (node !== root && !(node.isDefault && random.chance(0.5)))
      example.argv.push(node.alias && random.chance(0.3) ? node.alias : node.name);
    example.known.push(...node.options);
    for (const { flags } of example.known.filter(() => random.chance(0.3)))
      example.argv.push(
        random.pick(flags.match(/(?<=^| )-[\w-]+/g)),
        ...(/[<[]/.test(flags) && random.chance(0.8) ? [random.pick(["a", "b", "sync"])] : []),
      );
    while (random.chance(0.35)) example.argv.push(random.pick(WORDS));
  }
  return example.known.some(({ env }) => env) ? example : { ...example, env: {} };
}

describe.each([
  ["the newest commander", newest],
  ["commander 9", oldest],
])("%s", (_, library) => {
  function changed(random, tree) {
    for (;;) {
      const next = structuredClone(tree);
      try {
        change(random, next);
        build(library, next, () => {});
        if (JSON.stringify(next) !== JSON.stringify(tree)) return next;
      } catch {}
    }
  }

  test("a change that breaks any line is called breaking, and each example does break", async () => {
    const counts = { breaking: 0, harmless: 0, working: 0 };
    const wrong = [];
    for (const seed of seeds(25)) {
      const random = randomFrom(seed);
      let old = newNode("app");
      for (let left = 3 + random.below(14); left > 0; left--) old = changed(random, old);
      const trees = [old, changed(random, old)];
      const findings = await findingsOf(...trees.map((tree) => fromCommander(build(library, tree, () => {}))));
      const breaking = findings.filter(({ kind }) => kind === "breaking");
      const note = (problem, example) => wrong.push(JSON.stringify({ seed, problem, example, trees }));
      counts[breaking.length ? "breaking" : "harmless"]++;
      for (const finding of breaking) {
        const [before, after] = trees.map((tree) => outcome(library, tree, finding));
        if (!before || !differs(before, after, true)) note("the example does not break", finding);
      }
      for (let left = breaking.length ? 0 : process.env["DIFF_SEEDS"] ? 150 : 30; left > 0; left--) {
        const { argv, env } = randomLine(random, old);
        const before = outcome(library, old, { argv, env });
        // A parent's new flag takes even the value of a subcommand's option, if the two look alike.
        const hasFlagAsValue = Object.entries(before?.values ?? {}).some(
          ([key, value]) => /^\d/.test(key) && /(^|,)-\D/.test(`${value}`),
        );
        if (!before?.values || hasFlagAsValue) continue;
        counts.working++;
        if (!differs(before, outcome(library, trees[1], { argv, env }), false)) continue;
        note("a break was missed", { argv, env });
        break;
      }
    }
    if (process.env["DIFF_SEEDS"]) console.log(counts);
    expect(wrong).toEqual([]);
    expect(Math.min(counts.breaking, counts.harmless, counts.working / 10)).toBeGreaterThan(3);
  }, 3_600_000);

  const program = (declare = (sync) => sync) => {
    const root = new library.Command("app").option("-v, --verbose");
    declare(root.command("sync").option("--out <file>").allowExcessArguments(false), root).action(() => {});
    return fromCommander(root);
  };
  const summary = async (old, now) =>
    (await findingsOf(old, now)).map(({ kind, example, message }) => `${kind}: ${example ?? message}`);

  test.each([
    ["a new option", (sync) => sync.option("--force"), "added: the option --force"],
    ["a new option of the root", (sync, root) => root.option("--quiet") && sync, "added: the option --quiet"],
    ["a new command", (sync, root) => root.command("db") && sync, "added: the command 'db'"],
    [
      "a root's option that hides a subcommand's",
      (sync, root) => root.option("--out <dir>") && sync,
      "breaking: app sync --out out",
    ],
    ["positional options", (sync, root) => root.enablePositionalOptions() && sync, "breaking: app sync --verbose"],
  ])("%s", async (_, declare, expected) => {
    expect(await summary(program(), program(declare))).toEqual([expected]);
  });

  test("a command that moves to Cheer loses the root's options, and nothing else", async () => {
    const moved = program().subcommand(
      command("sync")
        .option("out", { allowHyphenValues: true })
        .run(() => {}),
    );
    expect((await summary(program(), moved)).filter((line) => line.startsWith("breaking"))).toEqual([
      "breaking: app sync --verbose",
    ]);
  });
});
