// Random commander programs and lines. A program is a function of its seed, so two copies are alike.
import * as newest from "commander";
import * as oldest from "commander-9";

export const versions = [
  ["commander 9", oldest],
  ["commander 15", newest],
];

export function dice(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const below = (count) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % count;
  };
  const times = (most, make) => Array.from({ length: below(most + 1) }, make);
  return { below, times, one: (items) => items[below(items.length)], percent: (share) => below(100) < share };
}

const loop = {};
loop.self = loop;
const usual = {
  longs: "--output --dry-run --configPointer --tag --cache --no-cache --no-color --level --json --snake_case".split(
    " ",
  ),
  shorts: "-o -d -c -t -n -l -q".split(" "),
  commands: ["build", "serve", "db", "list"],
  aliases: ["b", "s", "ls", "up"],
  arguments: ["file", "dest", "tag"],
  defaults: ["fast", 8, true, false, ["a"]],
  texts: ["Does a thing", "", "Two\nlines"],
};
const odd = {
  longs: [
    ...usual.longs,
    ..."--help --version --config --no-help --no-no-x --__proto__ --constructor --a.b --é --1 --a=b --x-file --URL".split(
      " ",
    ),
    ..."--update-notice-fetch --dryRun --o".split(" "),
  ],
  shorts: [...usual.shorts, ..."-h -V -1 -? -= -ws -é -🙂 --ws --Two".split(" ")],
  commands: [
    ...usual.commands,
    ..."* help completion __complete __proto__ -x --y a:b ../up é 'q' Build extra".split(" "),
  ],
  aliases: [...usual.aliases, "", "help", "build", "-a", "two words"],
  arguments: [...usual.arguments, "", "output", "args", "a b", "a=b", "-x", "__proto__", "a|b"],
  defaults: [
    ...usual.defaults,
    null,
    Number.NaN,
    1n,
    Symbol("s"),
    loop,
    () => 1,
    new Date(0),
    new Set(),
    /x/,
    [{}],
    Object.create(null),
  ],
  texts: [...usual.texts, ".SH 'x' \\fB", "\x1b[1mbold\x1b[0m", undefined, 7],
};

/** Declares a program. Whatever commander refuses is left out. `report` gets what each hook and action sees. */
export function randomProgram({ Command, Option, Argument, InvalidArgumentError }, seed, { isOdd, report } = {}) {
  const { below, times, one, percent } = dice(seed);
  const words = isOdd ? odd : usual;
  const maybe = (share, declare) => {
    try {
      if (percent(share)) declare();
    } catch {}
  };
  const whole = (text) => {
    if (!/^-?\d+$/.test(text)) throw new InvalidArgumentError("Not whole.");
    return Number(text);
  };

  function addOption(command) {
    const flags = one([[0, 1], [0, 1], [1], [1], [0]]).map((kind) => one(kind ? words.longs : words.shorts));
    const value = /--no-/.test(flags) && !isOdd ? "" : one(["", "", " <v>", " <v>", " [v]", " <v...>", " [v...]"]);
    const option = new Option(flags.join(", ") + value, one(words.texts));
    maybe(value ? 20 : 0, () => option.choices(isOdd ? one([[], [1, 2], [{}, null], ["a", "a", ""]]) : ["a", "b"]));
    maybe(value ? 15 : 0, () => option.argParser(one([whole, (text, all) => [all ?? [], text].flat()])));
    maybe(25, () => option.default(one(words.defaults), one([undefined, undefined, "as usual"])));
    maybe(10, () => option.preset(one(words.defaults)));
    maybe(15, () => option.env(one(["APP_A", "APP_B"])));
    maybe(4, () => option.makeOptionMandatory());
    maybe(8, () => option.hideHelp());
    maybe(12, () => option.conflicts(one(["output", "cache", "tag", "nothing"])));
    maybe(12, () => option.implies({ [one(["cache", "level", "color", "nothing"])]: one(words.defaults) }));
    maybe(8, () => option.helpGroup("Other options:"));
    command.addOption(option);
  }

  function addArgument(command) {
    const argument = new Argument(one(["<%>", "[%]", "[%]", "[%...]", "<%...>"]).replace("%", one(words.arguments)));
    maybe(20, () => argument.choices(["a", "b"]));
    maybe(20, () => argument.default(one(words.defaults)));
    command.addArgument(argument);
  }

  function fill(command, depth) {
    maybe(80, () => command.description(one(words.texts)));
    maybe(25, () => command.enablePositionalOptions());
    maybe(12, () => command.passThroughOptions());
    maybe(10, () => command.allowUnknownOption());
    maybe(30, () => command.allowExcessArguments(percent(50)));
    maybe(8, () => command.combineFlagAndOptionalValue(false));
    maybe(10, () => command.showHelpAfterError());
    maybe(10, () => command.addHelpText(one(["before", "after", "afterAll"]), "More to read"));
    maybe(10, () => command.usage("[options] <things>"));
    maybe(10, () => command.helpOption(one([false, "-H, --HELP", "--usage", ...(isOdd ? ["-?"] : [])])));
    maybe(command.parent ? 5 : 60, () => command.version("1.2.3", one([undefined, "-v, --vers", "-v"])));
    times(5, () => maybe(100, () => addOption(command)));
    const children = times(depth ? 3 : 0, () => maybe(100, () => addChild(command, depth))).length;
    maybe(children ? 15 : 0, () => command.addHelpCommand(one([false, true, "assist [topic]"])));
    maybe(children ? 6 : 0, () => command.on("command:*", (operands) => report?.(["unknown", operands])));
    times(children ? below(2) : 2, () => maybe(100, () => addArgument(command)));
    maybe(15, () => command.hook("preAction", (_, acting) => report?.(["hook", acting.name()])));
    maybe(children ? 25 : 92, () =>
      command.action(async () =>
        report?.([command.name(), command.optsWithGlobals(), command.processedArgs, command.args], command),
      ),
    );
  }

  function addChild(parent, depth) {
    const settings = { isDefault: percent(10), hidden: percent(10) };
    if (isOdd && percent(10)) return parent.command(`${one(words.commands)} [x]`, "Another program", settings);
    const child = parent.command(percent(5) ? "*" : one(words.commands), settings);
    times(1, () => maybe(100, () => child.alias(one(words.aliases))));
    fill(child, below(depth));
  }

  const program = new Command("app");
  fill(program, below(3));
  return program;
}

const values = ["a", "b", "a", "12", "-3", "two words", "x=y", "é", ""];
const strays = "-- - --help -h -V --version help assist --nope -z -oq --no-tag extra --json __complete".split(" ");

/** A line that mostly fits a program, with some variables. */
export function randomLine(program, seed) {
  const { below, times, one, percent } = dice(seed);
  const spell = ({ short, long, required, optional, variadic }) => {
    const flag = one([short ?? long, long ?? short]);
    if (!(required || (optional && percent(60)))) return [flag];
    if (percent(25)) return [flag + (flag[1] === "-" ? "=" : "") + one(values)];
    return [flag, one(values), ...times(variadic ? 2 : 0, () => one(values))];
  };
  const argv = [];
  const options = [];
  for (let command = program; command; ) {
    options.push(...command.options);
    const next = command.commands.length && percent(85) ? one(command.commands) : undefined;
    const parts = times(options.length ? 2 : 0, () => spell(one(options)));
    if (!next) for (const _ of command._args) parts.splice(below(parts.length + 1), 0, [one(values)]);
    argv.push(...parts.flat(), ...(next ? [one([next.name(), ...next.aliases()])] : []));
    command = next;
  }
  if (percent(25)) argv.splice(below(argv.length + 1), 0, one(strays));
  if (percent(10)) argv.splice(below(argv.length + 1), 1);
  return { argv, env: percent(25) ? { [one(["APP_A", "APP_B"])]: one(values) } : {} };
}
