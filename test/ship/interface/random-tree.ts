// Random programs as plain data, random changes to them, and random uses of them. Nothing here comes from `diff`.

import { childLevel } from "../../../src/core/command/children.ts";
import { rootLevel } from "../../../src/core/command/create-level.ts";
import { kebabCase } from "../../../src/core/command/input.ts";
import { resolveValue } from "../../../src/core/parse/resolve.ts";
import { command } from "../../../src/index.ts";
import { attempt } from "../../../src/platform/attempt.ts";

const OPTIONS = ["force", "dryRun", "level", "tags", "out", "noCache", "cache", "sync"];
const ARGUMENTS = ["file", "target", "rest"];
const COMMANDS = ["sync", "status", "start", "db", "add", "help", "a"];
const SHORTS = ["f", "n", "l", "h", "V", "1", "x"];
const LONGS = ["force", "dry-run", "old", "old_name", "json", "version", "no-force", "out-file"];
const TEXTS = [
  "a",
  "b",
  "A",
  "sync",
  "a,b",
  "x:y",
  "k=a",
  "k=2",
  "-x",
  "-1",
  "-12",
  ";",
  "0",
  "1",
  "2",
  "7",
  "1.5",
  "true",
  "false",
  "",
];

const valuesFor = ({ type, choices }) =>
  choices ??
  { integer: [0, 1, 2, 7, -1], count: [1, 2], float: [1, 1.5, -1], boolean: [true, false] }[type] ?? [
    "a",
    "b",
    "A",
    "sync",
  ];

function wholeValue(random, spec) {
  const item = () => random.pick(valuesFor(spec));
  if (spec.keyValue) return { k: item() };
  if (!(spec.multi || spec.numArgs || spec.valueDelimiter || spec.trailing || spec.last)) return item();
  const list = Array.from({ length: [spec.numArgs ?? 1].flat()[0] || 1 }, item);
  return spec.multi && spec.numArgs && !spec.flatten ? [list] : list;
}

const yes = () => true;
const others = (random, _, near) => random.some(near.map(([name]) => name));
const table = (make) => (random, _, near) =>
  Object.fromEntries(random.some(near).map(([name, spec]) => [name, make(random, spec)]));
const condition = table((random, spec) => random.pick(valuesFor(spec)));

const SHARED_KEYS = {
  type: (random) => random.pick(["string", "integer", "float", "boolean", "boolean", "count"]),
  required: yes,
  default: wholeValue,
  env: (random) => random.pick(["ONE", "TWO", "THREE"]),
  choices: (random, { type }) => random.some(valuesFor({ type }), 4),
  ignoreCase: yes,
  choiceAliases: (random, spec) => ({ [random.pick(["b", "B", "x:y"])]: random.pick(valuesFor(spec)) }),
  min: (random) => random.pick([-12, -1, 0, 1, 2]),
  max: (random) => random.pick([-1, 1, 2, 7]),
  multi: yes,
  numArgs: (random) => random.pick([1, 2, [0, 1], [1, 2], [2, 3], [1, Infinity]]),
  valueDelimiter: (random) => random.pick([",", ":"]),
  allowHyphenValues: yes,
  hide: yes,
};

export const ARGUMENT_KEYS = { ...SHARED_KEYS, trailing: yes, last: yes };

export const OPTION_KEYS = {
  ...SHARED_KEYS,
  short: (random) => random.pick(SHORTS),
  shortAliases: (random) => random.some(SHORTS),
  negativeShort: (random) => random.pick(SHORTS),
  long: (random) => random.pick([false, ...LONGS]),
  aliases: (random) => random.some(LONGS),
  hiddenAliases: (random) => random.some(LONGS),
  deprecatedAliases: (random) => random.some(LONGS),
  keyValue: yes,
  negatable: yes,
  flatten: yes,
  valueTerminator: (random) => random.pick([";", "a"]),
  global: (random) => random.chance(0.8),
  defaultMissingValue: (random, spec) => random.pick([true, ...valuesFor(spec)]),
  requireEquals: (random) => random.chance(0.2),
  fromFile: yes,
  action: yes,
  config: (random) => random.pick([false, "user"]),
  path: yes,
  merge: yes,
  implies: table(wholeValue),
  overrides: others,
  conflictsWith: others,
  requires: others,
  requiredUnless: others,
  requiredUnlessAll: others,
  requiredIf: condition,
  requiredIfAll: condition,
};

/** The argument of each method. */
export const METHODS = {
  aliases: (random) => random.some(["st", "s", "rm", ...COMMANDS]),
  hiddenAliases: (random) => random.some(["st", "s", "rm"]),
  deprecatedAliases: (random) => random.some(["st", "s", "rm"]),
  hide: yes,
  version: (random) => random.pick([{}, {}, { bare: true }, { short: "f" }, { short: false }]),
  propagateVersion: yes,
  config: (random) =>
    Object.fromEntries(
      random
        .some(
          [
            [],
            ["name", "tool"],
            ["files", random.some(["app", "other"])],
            ["upward", true],
            ["rc", true],
            ["packageJson", random.pick([true, "tool"])],
            ["short", "x"],
          ],
          3,
        )
        .filter(({ length }) => length),
    ),
  defaultSubcommand: (random, node) => random.pick(node.children)?.name,
  helpIfEmpty: yes,
  subcommandRequired: yes,
  inferSubcommands: yes,
  externalSubcommands: yes,
  standalone: yes,
  run: yes,
  output: yes,
  outputEach: yes,
};

function lineageOf(node, wanted) {
  const below = node.children.flatMap((child) => lineageOf(child, wanted));
  return node === wanted || below.length ? [node, ...below] : [];
}

const nodesOf = (node) => [node, ...node.children.flatMap(nodesOf)];
const newNode = (name) => ({ name, options: [], arguments: [], groups: [], children: [], methods: { run: true } });

function setKey(random, keys, spec, near) {
  const key = random.pick(Object.keys(spec).length && random.chance(0.3) ? Object.keys(spec) : Object.keys(keys));
  if (key in spec && random.chance(0.5)) delete spec[key];
  else spec[key] = keys[key](random, spec, near);
  // These keys are seldom allowed by chance.
  if (spec.flatten) Object.assign(spec, { multi: true, numArgs: spec.numArgs ?? 2 });
  if (spec.valueTerminator) spec.numArgs ??= [1, 2];
  if ("requireEquals" in spec) spec.defaultMissingValue ??= true;
  if (spec.merge && !spec.keyValue) spec.multi = true;
  if (spec.ignoreCase || spec.choiceAliases) spec.choices ??= valuesFor(spec).slice(0, 2);
  if ("min" in spec || "max" in spec) spec.type ??= "integer";
}

const takeOne = (random, list) => list.splice(random.below(list.length), 1)[0];
const insert = (random, list, item) => item && list.splice(random.below(list.length + 1), 0, item);

const CHANGES = {
  addOption({ random, node, near }) {
    const spec = random.chance(0.4) ? { type: "boolean" } : {};
    if (near.length && random.chance(0.6)) setKey(random, OPTION_KEYS, spec, near);
    node.options.push([random.pick(OPTIONS), spec]);
  },
  addArgument({ random, node, near }) {
    const spec = {};
    if (random.chance(0.6)) setKey(random, ARGUMENT_KEYS, spec, near);
    insert(random, node.arguments, [random.pick(ARGUMENTS), spec]);
  },
  addCommand: ({ random, node, above }) => above.length < 3 && node.children.push(newNode(random.pick(COMMANDS))),
  optionKey: ({ random, node, near }) =>
    node.options.length && setKey(random, OPTION_KEYS, random.pick(node.options)[1], near),
  argumentKey: ({ random, node, near }) =>
    node.arguments.length && setKey(random, ARGUMENT_KEYS, random.pick(node.arguments)[1], near),
  method({ random, node }) {
    const { methods } = node;
    const key = random.pick(Object.keys(random.chance(0.2) ? { ...methods, run: true } : METHODS));
    if (key in methods && random.chance(0.6)) delete methods[key];
    else methods[key] = METHODS[key](random, node);
    if (methods.defaultSubcommand) delete methods.run;
  },
  group({ random, node, near }) {
    const rules = random.some(["mutuallyExclusive", "coOccurring", "required"]).map((rule) => [rule, true]);
    if (node.groups.length && random.chance(0.5)) node.groups.pop();
    if (near.length && random.chance(0.7))
      node.groups.push({
        options: random.some(
          near.map(([name]) => name),
          3,
        ),
        ...Object.fromEntries(rules),
      });
  },
  remove: ({ random, node }) =>
    takeOne(random, random.pick([node.options, node.arguments, node.children, node.groups])),
  reorder({ random, node }) {
    const list = random.pick([node.options, node.arguments, node.children]);
    insert(random, list, takeOne(random, list));
  },
  moveOption({ random, node, root }) {
    const option = takeOne(random, node.options);
    if (option) random.pick(nodesOf(root)).options.push(option);
  },
  lazy: ({ random, node }) => (node.mount = random.pick([undefined, "lazy", "summary"])),
  renameCommand({ random, node, root }) {
    if (node === root || node.was) return;
    if (random.chance(0.8)) node.methods[random.pick(["aliases", "hiddenAliases", "deprecatedAliases"])] = [node.name];
    for (const { methods } of nodesOf(root))
      if (methods.defaultSubcommand === node.name) methods.defaultSubcommand = `z${node.name}`;
    Object.assign(node, { was: node.name, name: `z${node.name}` });
  },
  /** A new key in `args`, in the whole tree. */
  renameInput({ random, root }) {
    const name = random.pick([...OPTIONS, ...ARGUMENTS]);
    const kept = random.pick([
      { long: kebabCase(name) },
      { aliases: [name] },
      { hiddenAliases: [kebabCase(name)] },
      {},
    ]);
    const renamed = (one) => (one === name ? `${name}New` : one);
    for (const node of nodesOf(root)) {
      for (const group of node.groups) group.options = group.options.map(renamed);
      for (const input of [...node.options, ...node.arguments]) {
        const spec = input[1];
        if (input[0] === name && node.options.includes(input)) Object.assign(spec, structuredClone(kept));
        input[0] = renamed(input[0]);
        for (const [key, make] of Object.entries(OPTION_KEYS)) {
          if (spec[key] && make === others) spec[key] = spec[key].map(renamed);
          if (spec[key] && /^(implies|requiredIf)/.test(key))
            spec[key] = Object.fromEntries(Object.entries(spec[key]).map(([one, value]) => [renamed(one), value]));
        }
      }
    }
  },
};

const GROWTH =
  "addOption addOption addOption addArgument addCommand optionKey optionKey optionKey optionKey argumentKey method method group".split(
    " ",
  );
const EDITS = [...GROWTH, "optionKey", "optionKey", "argumentKey", ...Object.keys(CHANGES)];

/** A copy with one more change, which `check` accepts. */
async function changed(random, tree, kinds) {
  for (;;) {
    const root = structuredClone(tree);
    const node = random.pick(nodesOf(root));
    const above = lineageOf(root, node);
    const near = above.flatMap(({ options }) => options);
    CHANGES[random.pick(kinds)]({ random, root, node, above, near: near.length ? near : [["force", {}]] });
    if (JSON.stringify(root) !== JSON.stringify(tree) && (await isValid(rootLevel(build(root))))) return root;
  }
}

async function isValid(level) {
  // `check` lets a default pass that has the wrong number of items, though no run can then use it.
  const hasBadDefault = (input) => !attempt(() => resolveValue(input, undefined, {}));
  // A renamed input and a new one with its former name could not be told apart.
  const isReused = ({ name }) => level.inputs.some((other) => other.name === `${name}New`);
  if (level.mistakes.length || level.inputs.some(isReused) || level.inputs.some(hasBadDefault)) return false;
  for (const mount of level.definition.mounts) if (!(await isValid(await childLevel(level, mount)))) return false;
  return true;
}

export async function randomTrees(random) {
  let old = newNode("app");
  if (random.chance(0.4)) old.methods.config = {};
  for (let left = 4 + random.below(18); left > 0; left--) old = await changed(random, old, GROWTH);
  let now = old;
  for (let left = random.pick([1, 1, 1, 2, 3]); left > 0; left--) now = await changed(random, now, EDITS);
  return [old, now];
}

/** Each handler and action tells `seen` what it got. A command and an input go by the names that they had. */
export function build(node, seen = () => {}, path = []) {
  const { methods } = node;
  const former = (name) => name.replace(/(New)+$/, "");
  let built = command(node.name).about(`${path}`);
  for (const [name, spec] of node.options) {
    const action = (value) =>
      seen({ path, action: former(name), values: { [former(name)]: value }, given: [former(name)] });
    built = built.option(name, spec.action ? { ...spec, action } : spec);
  }
  for (const [name, spec] of node.arguments) built = built.argument(name, spec);
  for (const [at, group] of node.groups.entries()) built = built.group(`group${at}`, group);
  for (const [key, value] of Object.entries(methods)) {
    if (key === "version") built = built.version("1.0.0", value);
    else if (/^output/.test(key)) built = built[key](() => "");
    else if (key !== "run" && value !== undefined) built = built[key](...(value === true ? [] : [value].flat()));
  }
  for (const child of node.children) {
    const made = build(child, seen, [...path, child.was ?? child.name]);
    const { aliases, hiddenAliases, deprecatedAliases, hide } = child.methods;
    const summary = child.mount === "summary" ? { aliases, hiddenAliases, deprecatedAliases, hide } : undefined;
    built = child.mount
      ? built.subcommand(child.name, async () => ({ default: made }), summary)
      : built.subcommand(made);
  }
  const handler = (args, { source }) => {
    const given = Object.keys(args).filter((name) => (source(name) ?? "default") !== "default");
    if (args.externalSubcommand) given.push("externalSubcommand");
    const values = Object.fromEntries(Object.entries(args).map(([name, value]) => [former(name), value]));
    seen({ path, values, given: given.map(former) });
    return [1, 2];
  };
  return methods.run ? built.run(handler) : built;
}

function flagsOf([name, spec]) {
  const longs = [
    spec.long || kebabCase(name),
    ...(spec.aliases ?? []).map(kebabCase),
    ...(spec.hiddenAliases ?? []),
    ...(spec.deprecatedAliases ?? []),
  ];
  const shorts = [spec.short ?? [], spec.negativeShort ?? [], spec.shortAliases ?? []].flat();
  const off = spec.negatable || spec.type === "boolean" ? longs.map((long) => `--no-${long}`) : [];
  return [...longs.map((long) => `--${long}`), ...shorts.map((short) => `-${short}`), ...off];
}

/** A line with variables and config files, which may or may not work. */
export function randomExample(random, root) {
  const example = { argv: [], env: {}, files: {} };
  const { argv } = example;
  const nodes = lineageOf(root, random.pick(nodesOf(root)));
  const text = (spec) => {
    const value = random.chance(0.3) ? random.pick(TEXTS) : `${random.pick(valuesFor(spec))}`;
    return spec.keyValue ? `${random.pick(["k", "j"])}=${value}` : value;
  };
  const texts = (spec) =>
    Array.from({ length: spec.numArgs || spec.multi || spec.trailing || spec.last ? random.below(4) : 1 }, () =>
      text(spec),
    );
  const use = (option) => {
    const [flag, spec] = [random.pick(flagsOf(option)), option[1]];
    if (spec.fromFile && random.chance(0.3)) {
      example.files["value.txt"] = text(spec);
      return [`${flagsOf(option)[0]}-file`, "value.txt"];
    }
    if (random.chance(0.2)) return [flag + random.pick(flag[1] === "-" ? ["="] : ["=", ""]) + text(spec)];
    if (/boolean|count/.test(spec.type) && !spec.keyValue)
      return [flag[1] !== "-" && random.chance(0.2) ? flag + random.pick(SHORTS) : flag];
    if (flag.startsWith("--no-") && spec.negatable) return [flag];
    return [
      flag,
      ...(random.chance(0.1) ? [] : texts(spec)),
      ...(spec.valueTerminator && random.chance(0.7) ? [spec.valueTerminator] : []),
    ];
  };
  const odd = () =>
    random.pick([
      ...TEXTS,
      ...COMMANDS,
      "s",
      "st",
      "--",
      "--json",
      "--json",
      "-V",
      "--version",
      "-h",
      "--force",
      "--old",
      "--level",
      "-f",
      "-n",
    ]);

  for (const [depth, node] of nodes.entries()) {
    const { aliases = [], hiddenAliases = [], deprecatedAliases = [] } = node.methods;
    const names = [node.name, node.name, node.name, ...aliases, ...hiddenAliases, ...deprecatedAliases];
    const parent = nodes[depth - 1]?.methods;
    if (parent?.inferSubcommands) names.push(node.name.slice(0, 1 + random.below(3)));
    if (parent && !(parent.defaultSubcommand === node.name && random.chance(0.6))) argv.push(random.pick(names));
    const globals = nodes.slice(0, depth).flatMap(({ options }) => options.filter(([, spec]) => spec.global));
    const pieces =
      node === nodes.at(-1)
        ? node.arguments
            .filter(([, spec]) => spec.required || random.chance(0.6))
            .flatMap(([, spec]) => [spec.last ? ["--"] : [], ...texts(spec).map((word) => [word])])
        : [];
    for (const option of [...node.options, ...globals]) {
      for (let odds = option[1].required ? 0.8 : 0.35; random.chance(odds); odds = 0.15)
        insert(random, pieces, use(option));
    }
    if (random.chance(0.25)) insert(random, pieces, [odd()]);
    argv.push(...pieces.flat());
  }

  const own = nodes.slice(
    Math.max(
      nodes.findLastIndex(({ methods }) => methods.standalone),
      0,
    ),
  );
  for (const [, spec] of [...own.flatMap(({ options }) => options), ...nodes.at(-1).arguments])
    if (spec.env && random.chance(0.4)) example.env[spec.env] = text(spec);
  const { config } = root.methods;
  for (let count = 0; config && count < 2 && random.chance(0.5); count++) {
    const { name = "app", files = [name], rc, packageJson, upward } = config;
    const near = [
      ...files.map((stem) => `${stem}.json`),
      ...(rc ? [`.${name}rc`, `.config/${name}.json`] : []),
      ...(packageJson ? ["package.json"] : []),
    ];
    const path = random.pick([
      `~/.config/${name}/config.json`,
      ...near,
      ...(upward ? near.map((one) => `../${one}`) : []),
    ]);
    const data = {};
    let table = data;
    for (const node of nodes) {
      if (node !== root) table = table[node.name] = {};
      for (const [key, spec] of own.includes(node) ? node.options : []) {
        const value = random.chance(0.6) ? wholeValue(random, spec) : random.pick([text(spec), texts(spec), false]);
        const keys = [
          key,
          kebabCase(key),
          ...(spec.aliases ?? []),
          ...(spec.hiddenAliases ?? []),
          ...(spec.long ? [spec.long] : []),
        ];
        if (random.chance(0.5)) table[random.pick(keys)] = value;
      }
    }
    example.files[path] = JSON.stringify(
      path.endsWith("package.json") ? { [packageJson === true ? name : packageJson]: data } : data,
    );
  }
  return { ...example, path: nodes.slice(1).map(({ name }) => name) };
}
