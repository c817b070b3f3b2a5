// Holds each row of the page's commander tables against commander itself. A case's key is the first cell of its row.
import { describe, expect, test } from "bun:test";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { CliError, command } from "create-cheer";
import { declare } from "../support/cases.ts";
import { checkout, slow } from "../support/package.ts";
import { exec, sandbox } from "../support/sandbox.ts";
import { onCheer, onCommander, ported, runnable } from "./beside-commander.ts";

const page = readFileSync(join(checkout, "docs/coming-from.md"), "utf8");
const [pairRows, differenceRows, ...otherTables] = page
  .split(/^## /m)
  .find((section) => section.startsWith("commander\n"))
  .match(/(^\|.*\n)+/gm)
  .map((table) =>
    table
      .trimEnd()
      .split("\n")
      .slice(2)
      .map((row) => row.slice(2, -2).split(" | ")),
  );

const on = { type: "boolean" };
const list = (least) => ({ multi: true, flatten: true, numArgs: [least, Infinity] });
const optional = { requireEquals: false, defaultMissingValue: true };
const port = (options, args = {}, change = undefined) => ported(declare(options, args), change);
const db = (options = {}, args = {}) => ported(declare(options, args, "db"));
const passesOn = (program) => program.allowUnknownOption().argument("[words...]");
const passedOn = { words: { multi: true, allowHyphenValues: true } };
const REFUSED = { exitCode: 1 };

function toNumber(text) {
  if (Number.isNaN(Number(text))) throw new InvalidArgumentError("Not a number.");
  return Number(text);
}

/** Both run each of `lines` alike, refuse each of `refuses`, and have each text of `help` in their help. */
const PAIRS = {
  '`new Command("app").description(text)`': {
    theirs: (program) => program.description("Does things"),
    ours: () => ported(command("app").about("Does things").usageExitCode(1)),
    lines: [""],
    refuses: ["--nope", "extra"],
    help: ["Does things"],
  },
  '`.version(text, "-v, --version")`': {
    theirs: (program) => program.version("1.2.3", "-v, --version").command("db"),
    ours: () => command("app").version("1.2.3", { short: "v", bare: true }).propagateVersion().subcommand(db()),
    lines: ["-v", "--version", "db --version", "db -v"],
    refuses: ["-V"],
  },
  "`<file>`, `[files...]`": {
    theirs: (program) => program.argument("<file>").argument("[files...]"),
    ours: () => ported(command("app").argument("file", { required: true }).argument("files", { multi: true })),
    lines: ["a", "a b c", "-5 -", "-- -x --help"],
    refuses: ["", "a -x"],
  },
  "`-p, --port <n>`": {
    theirs: (program) => program.option("-p, --port <n>"),
    ours: () => ported(command("app").option("port", { short: "p", allowHyphenValues: true })),
    lines: ["", "-p 1", "-p1", "--port=1", "--port=", "-p 1 -p 2", "-p -x", "-p --", "-p --help"],
    refuses: ["-p", "--por 1"],
  },
  "`--force`": {
    theirs: (program) => program.option("-f, --force").option("-n, --dry-run"),
    ours: () => port({ force: { type: "boolean", short: "f" }, dryRun: { type: "boolean", short: "n" } }),
    lines: ["", "--force --dry-run", "-fn", "-ff"],
    refuses: ["--force true", "--dryRun"],
  },
  "`--configPointer`, `-n` alone": {
    theirs: (program) => program.option("--configPointer <path>").option("-n <lines>"),
    ours: () => port({ configPointer: { long: "configPointer" }, n: { short: "n", long: false } }),
    lines: ["--configPointer /a -n 5"],
    refuses: ["--config-pointer /a", "--n 5"],
  },
  "`-n, --no-verify`": {
    theirs: (program) => program.option("-n, --no-verify"),
    ours: () => ported(command("app").option("verify", { type: "boolean", default: true, negativeShort: "n" })),
    lines: ["", "-n", "--no-verify"],
  },
  "`--no-verify` with `.env()` or `.implies()`": {
    theirs: (program) =>
      program.option("--fast").addOption(new Option("-n, --no-verify").env("APP_SKIP").implies({ fast: true })),
    ours: () =>
      ported(
        declare({ fast: on, noVerify: { ...on, short: "n", env: "APP_SKIP", implies: { fast: true } } }),
        ({ noVerify }) => ({ verify: !noVerify, noVerify: undefined }),
      ),
    lines: ["", "-n", "--no-verify", "APP_SKIP=1"],
  },
  "`--proxy <url>` with `--no-proxy`": {
    theirs: (program) => program.option("--proxy <url>").option("--no-proxy"),
    ours: () => port({ proxy: { negatable: true } }),
    lines: ["", "--proxy a", "--no-proxy", "--proxy a --no-proxy", "--no-proxy --proxy a"],
  },
  "`--color [when]`, `.preset()`": {
    theirs: (program) => program.option("-c, --color [when]").addOption(new Option("--pager [name]").preset("less")),
    ours: () =>
      port({
        color: { short: "c", requireEquals: false, defaultMissingValue: true },
        pager: { requireEquals: false, defaultMissingValue: "less" },
      }),
    lines: ["", "--color", "--color never", "-cnever", "--color --pager", "--pager more", "-c a -c", "-c -5"],
  },
  "`--exclude <globs...>`": {
    theirs: (program) => program.option("-x, --exclude <globs...>").argument("[file]"),
    ours: () => port({ exclude: { short: "x", multi: true, flatten: true, numArgs: [1, Infinity] } }, { file: {} }),
    lines: ["-x a b", "-x a b -x c", "-x a -- b", "--exclude=a b", "-xa b"],
    refuses: ["-x"],
  },
  "`--only [names...]`": {
    theirs: (program) => program.option("--only [names...]"),
    ours: () =>
      port({ only: { multi: true, flatten: true, numArgs: [0, Infinity] } }, {}, ({ only }, context) =>
        context.source("only") && !only.length ? { only: true } : {},
      ),
    lines: ["", "--only", "--only a b --only c", "--only --only a"],
  },
  "A parser that converts or counts": {
    theirs: (program) =>
      program
        .option("--name <text>", "", (text) => text.toUpperCase())
        .option("--ratio <n>", "", toNumber)
        .option("-v", "", (_, count = 0) => count + 1),
    ours: () =>
      port({
        name: { parse: (text) => text.toUpperCase() },
        ratio: { type: "float" },
        v: { type: "count", short: "v", long: false },
      }),
    lines: ["--name a --ratio -2.5 -vv -v", "--ratio 1e3"],
    refuses: ["--ratio x"],
  },
  "A parser that collects": {
    theirs: (program) => program.option("--tag <name>", "", (tag, tags) => [...tags, tag], ["base"]),
    ours: () => port({ tag: { multi: true } }, {}, ({ tag }) => ({ tag: ["base", ...tag] })),
    lines: ["", "--tag a --tag b"],
    refuses: ["--tag a b"],
  },
  "`.default(value, text)`, `.choices()`, `.env()`": {
    theirs: (program) =>
      program.addOption(new Option("--size <s>").default("s", "the least").choices(["s", "m", "l"]).env("APP_SIZE")),
    ours: () => port({ size: { default: "s", defaultHelp: "the least", choices: ["s", "m", "l"], env: "APP_SIZE" } }),
    lines: ["", "--size m", "APP_SIZE=m", "APP_SIZE=m --size l"],
    refuses: ["--size xl", "APP_SIZE=xl"],
    help: ["the least", "APP_SIZE"],
  },
  "`.requiredOption()`, `.conflicts()`, `.implies()`": {
    theirs: (program) =>
      program
        .requiredOption("--to <file>")
        .option("--level <n>")
        .option("--fast")
        .addOption(new Option("--best").conflicts("fast").implies({ level: "9" })),
    ours: () =>
      port({
        to: { required: true },
        level: {},
        fast: on,
        best: { ...on, conflictsWith: ["fast"], implies: { level: "9" } },
      }),
    lines: ["--to a", "--to a --best", "--to a --level 1 --best"],
    refuses: ["", "--to a --fast --best"],
  },
  '`.on("option:list")` that exits': {
    theirs: (program, print) =>
      program
        .argument("<file>")
        .option("--list")
        .on("option:list", () => {
          print("a b");
          throw new CommanderError(0, "listed", "");
        }),
    ours: () => port({ list: { ...on, action: (_, { print }) => print("a b") } }, { file: { required: true } }),
    lines: ["--list", "x --list", "x"],
  },
  "`.addCommand()`, `.alias()`, `.action()`": {
    theirs: (program) => program.addCommand(new Command("db").alias("d")),
    ours: () =>
      command("app")
        .subcommandRequired()
        .subcommand(
          command("db")
            .aliases("d")
            .run(() => ({ command: "db" })),
        ),
    lines: ["db", "d"],
    refuses: ["", "nope"],
  },
  "`isDefault`": {
    theirs: (program) => program.command("db", { isDefault: true }).option("--all").argument("[name]"),
    ours: () =>
      command("app")
        .subcommand(db({ all: on }, { name: {} }))
        .defaultSubcommand("db"),
    lines: ["", "db", "--all", "x --all", "-- x"],
  },
  "A parent's option, `.optsWithGlobals()`": {
    theirs: (program) => program.option("--profile <name>").command("db"),
    ours: () => declare({ profile: { global: true } }).subcommand(ported(command("db").inherits())),
    lines: ["--profile a db", "db --profile a", "--profile a db --profile b"],
  },
  "`.enablePositionalOptions()`": {
    theirs: (program) => {
      program.enablePositionalOptions().option("--quiet").option("--force");
      const own = Object.assign(new Option("--force <what>"), { attributeName: () => "forced" });
      program.command("db").addOption(own);
    },
    ours: () => declare({ quiet: { ...on, global: false }, force: on }).subcommand(db({ forced: { long: "force" } })),
    lines: ["--quiet db", "--force db", "db --force a", "--force db --force a"],
    refuses: ["db --quiet", "db --force"],
  },
  "`.allowExcessArguments()`": {
    theirs: (program) => program.argument("<file>").allowExcessArguments(),
    ours: () => port({}, { file: { required: true }, rest: { multi: true } }),
    lines: ["a", "a b c"],
    refuses: ["a -x"],
  },
  "`.allowUnknownOption()`": {
    theirs: (program) => program.allowUnknownOption().option("--force").argument("<first>").argument("[words...]"),
    ours: () => port({ force: on }, { first: { required: true, allowHyphenValues: true }, ...passedOn }),
    lines: ["--nope", "a --nope=1 --force -Z b"],
  },
  "`.passThroughOptions()`": {
    theirs: (program) => program.passThroughOptions().option("--force").argument("<tool>").argument("[words...]"),
    ours: () =>
      port({ force: on }, { words: { trailing: true, required: true } }, ({ words: [tool, ...words] }) => ({
        tool,
        words: words.length ? words : undefined,
      })),
    lines: ["--force ls", "ls --force -l", "ls -- a", "-- ls --help"],
    refuses: ["", "--nope ls"],
  },
  "`preAction`, `postAction`": {
    theirs: (program, print) =>
      program
        .hook("preAction", () => void print("before"))
        .hook("postAction", () => void print("after"))
        .command("db"),
    ours: () =>
      command("app")
        .persistentBeforeRun((args, { print }) => {
          print("before");
          return { ...args };
        })
        .subcommand(
          db().afterRun((result, { print }) => {
            print("after");
            return result;
          }),
        ),
    lines: ["db"],
  },
  "`.error(message, { exitCode })`": {
    theirs: (program) => program.hook("preAction", () => program.error("no", { exitCode: 7 })),
    ours: () =>
      command("app").run(() => {
        throw new CliError("no", { exitCode: 7 });
      }),
    refuses: [""],
    exitCode: 7,
  },
};

/** On `line`, commander gives `theirs` and the port `ours`. The `remedy`, another port or line, gives `theirs` too. */
const DIFFERENCES = {
  "An absent switch or list": {
    program: (program) => program.option("--force").option("--tags <names...>"),
    port: () => declare({ force: on, tags: list(1) }).run((args) => args),
    line: "",
    theirs: {},
    ours: { force: false, tags: [] },
    remedy: () =>
      declare({ force: on, tags: list(1) }).run(({ force, tags }, context) => ({
        force: context.source("force") && force,
        tags: context.source("tags") && tags,
      })),
  },
  "A switch's variable": [
    ["APP_FORCE=0", { force: false }],
    ["APP_FORCE=", {}],
    ["APP_FORCE=foo", REFUSED],
  ].map(([line, ours]) => ({
    program: (program) => program.addOption(new Option("--force").env("APP_FORCE")),
    port: () => port({ force: { ...on, env: "APP_FORCE" } }),
    line,
    theirs: { force: true },
    ours,
    remedy: () => port({ force: { ...on, default: ({ env }) => "APP_FORCE" in env } }),
  })),
  "An empty variable": {
    program: (program) => program.addOption(new Option("--tag <name>").env("APP_TAG")),
    port: () => port({ tag: { env: "APP_TAG" } }),
    line: "APP_TAG=",
    theirs: { tag: "" },
    ours: {},
    remedy: () => port({ tag: { default: ({ env }) => env.APP_TAG } }),
  },
  "A variable against a typed flag's `implies`": {
    program: (program) =>
      program
        .addOption(new Option("--level <n>").env("APP_LEVEL"))
        .addOption(new Option("--best").implies({ level: "9" })),
    port: () => port({ level: { env: "APP_LEVEL" }, best: { ...on, implies: { level: "9" } } }),
    line: "APP_LEVEL=1 --best",
    theirs: { best: true, level: "1" },
    ours: { best: true, level: "9" },
    remedy: () =>
      declare({ level: { env: "APP_LEVEL" }, best: on })
        .beforeRun((args) => ({ ...args, level: args.level ?? (args.best ? "9" : undefined) }))
        .run((args) => args),
  },
  "Two flags imply different values": {
    program: (program) =>
      program
        .option("--level <n>")
        .addOption(new Option("--fast").implies({ level: "1" }))
        .addOption(new Option("--best").implies({ level: "9" })),
    port: () => port({ level: {}, fast: { ...on, implies: { level: "1" } }, best: { ...on, implies: { level: "9" } } }),
    line: "--best --fast",
    theirs: { fast: true, best: true, level: "9" },
    ours: { fast: true, best: true, level: "1" },
    remedy: () =>
      declare({ level: {}, fast: on, best: on })
        .beforeRun((args) => ({ ...args, level: args.level ?? (args.best ? "9" : args.fast ? "1" : undefined) }))
        .run((args) => args),
  },
  "A default": {
    program: (program) => program.option("--wait <seconds>", "", (text) => text * 1000, 5000),
    port: () => port({ wait: { type: "float", default: 5000, parse: (seconds) => seconds * 1000 } }),
    line: "",
    theirs: { wait: 5000 },
    ours: { wait: 5_000_000 },
    remedy: () => port({ wait: { type: "float", default: 5, parse: (seconds) => seconds * 1000 } }),
  },
  "A required option with a conflict or `--no-` form": [
    [{ conflictsWith: ["quiet"] }, "--to a", "a"],
    [{ negatable: true }, "--no-to", false],
  ].map(([keys, line, to]) => ({
    program: (program) =>
      program
        .option("--quiet")
        .addOption(new Option("--to <file>").makeOptionMandatory().conflicts("quiet"))
        .option("--no-to"),
    port: () => port({ quiet: on, to: { ...keys, required: true } }),
    line,
    theirs: { to },
    ours: "DefinitionError",
    remedy: () =>
      ported(declare({ quiet: on, to: keys }).validate(({ to }) => (to === undefined ? "--to is needed" : undefined))),
    refuses: [""],
  })),
  "`-t=a`": {
    program: (program) => program.option("-t, --tag <name>"),
    port: () => port({ tag: { short: "t", allowHyphenValues: true } }),
    line: "-t=a",
    theirs: { tag: "=a" },
    ours: { tag: "a" },
    remedy: "--tag==a",
  },
  "`--exclude -x`": {
    program: (program) => program.option("--exclude <globs...>"),
    port: () => port({ exclude: list(1) }),
    line: "--exclude -x",
    theirs: { exclude: ["-x"] },
    ours: REFUSED,
    remedy: "--exclude=-x",
  },
  "`--color -5px`": {
    program: (program) => passesOn(program).option("--color [when]"),
    port: () => port({ color: optional }, passedOn),
    line: "--color -5px",
    theirs: { color: true, words: ["-5px"] },
    ours: { color: "-5px" },
    remedy: "-5px --color",
  },
  "`--only a --only`": {
    program: (program) => program.option("--only [names...]"),
    port: PAIRS["`--only [names...]`"].ours,
    line: "--only a --only",
    theirs: { only: true },
    ours: { only: ["a"] },
    remedy: "--only",
  },
  "A parent's flag between a flag and its value": [
    ["--tag [name]", optional, { command: "db", quiet: true, tag: true, file: "a" }],
    ["--tag <name>", { allowHyphenValues: true }, { command: "db", tag: "--quiet", file: "a" }],
  ].map(([flags, tag, ours]) => ({
    program: (program) => program.option("--quiet").command("db").option(flags).argument("[file]"),
    port: () => declare({ quiet: { ...on, global: true } }).subcommand(db({ tag }, { file: {} })),
    line: "db --tag --quiet a",
    theirs: { command: "db", quiet: true, tag: "a" },
    ours,
    remedy: "db --quiet --tag a",
  })),
  "`app -- db`": {
    program: (program) => runnable(program).argument("[file]").command("db"),
    port: () => ported(declare({}, { file: {} }).subcommand(db())),
    line: "-- db",
    theirs: { command: "db" },
    ours: { file: "db" },
    remedy: "db",
  },
  "`app help`, with a handler and subcommands": {
    program: (program) => runnable(program).argument("[file]").command("db"),
    port: () => ported(declare({}, { file: {} }).subcommand(db())),
    line: "help",
    theirs: { file: "help" },
    ours: { prints: expect.stringContaining("Usage:") },
    remedy: "-- help",
  },
  "`--` after an unknown option": {
    program: passesOn,
    port: () => port({}, passedOn),
    line: "-Z -- a",
    theirs: { words: ["-Z", "--", "a"] },
    ours: { words: ["-Z", "a"] },
    remedy: "-Z -- -- a",
  },
  "`-fZ`, `-f=a`, with only the switch `-f` known": [
    ["Z", { words: ["-fZ"] }],
    ["=a", REFUSED],
  ].map(([rest, ours]) => ({
    program: (program) => passesOn(program).option("-f, --force"),
    port: () => port({ force: { ...on, short: "f" } }, passedOn),
    line: `-f${rest}`,
    theirs: { force: true, words: [`-${rest}`] },
    ours,
    remedy: `-f -${rest}`,
  })),
  "`--no-force`, `--force=false` or `--verify`, undeclared": [
    ["--no-force", { force: false }],
    ["--force=false", { force: false }],
    ["--verify", {}],
  ].map(([line, set]) => ({
    program: (program) => passesOn(program).option("--force").option("--no-verify"),
    port: () => port({ force: on, verify: { ...on, default: true } }, passedOn),
    line,
    theirs: { verify: true, words: [line] },
    ours: { verify: true, ...set },
    remedy: `-- ${line}`,
  })),
};

const ENTRY_POINTS = "`.parseAsync()`, `.exitOverride()`";

test("the page's rows are those that are tested", () => {
  expect(pairRows.map(([first]) => first)).toEqual([...Object.keys(PAIRS), ENTRY_POINTS]);
  expect(differenceRows.map(([first]) => first)).toEqual(Object.keys(DIFFERENCES));
  expect(otherTables).toEqual([]);
});

/** The names in the code of a row's last cell that a port does not use. */
function namesNotUsed(rows, first, port) {
  const advice = rows.find(([cell]) => cell === first).at(-1);
  const code = (advice.match(/`[^`]*`/g) ?? []).join().replace(/"[^"]*"/g, "");
  const names = code.match(/\b(?!true|false|text|message)[a-z]\w*/g) ?? [];
  return names.filter((name) => !new RegExp(`\\b${name}\\b`).test(String(port)));
}

describe("a port by the table", () => {
  test.each(Object.entries(PAIRS))("%s", async (first, pair) => {
    const { theirs, ours, lines = [], refuses = [], help = [], exitCode = 1 } = pair;
    expect(namesNotUsed(pairRows, first, ours)).toEqual([]);
    for (const line of [...lines, ...refuses]) {
      const expected = onCommander(theirs, line);
      expect({ line, exitCode: expected.exitCode ?? 0 }).toEqual({
        line,
        exitCode: lines.includes(line) ? 0 : exitCode,
      });
      expect({ line, ...(await onCheer(ours(), line)) }).toEqual({ line, ...expected });
    }
    for (const text of help) {
      expect(onCommander(theirs, "--help").prints).toContain(text);
      expect((await onCheer(ours(), "--help")).prints).toContain(text);
    }
  });

  const folder = sandbox();
  test(
    ENTRY_POINTS,
    async () => {
      // Each survives a bad line of its own, and then ends at the bad line of the process.
      const cwd = folder({
        "theirs.ts": `import { Command } from "commander";
        await new Command("app").exitOverride().parseAsync(["--own"], { from: "user" }).catch(() => console.log("on"));
        await new Command("app").parseAsync();`,
        "ours.ts": `import { command, main, run } from "create-cheer";
        const root = command("app").usageExitCode(1).run(() => {});
        await run(root, ["--own"]).then(() => console.log("on"));
        await main(root);`,
        "node_modules/.keep": "",
      });
      symlinkSync(checkout, join(cwd, "node_modules/create-cheer"));
      symlinkSync(join(checkout, "node_modules/commander"), join(cwd, "node_modules/commander"));
      for (const file of ["theirs.ts", "ours.ts"]) {
        expect(await exec([process.execPath, file, "--typed"], { cwd })).toEqual({
          stdout: "on\n",
          stderr: expect.stringMatching(/--own.*--typed/s),
          exitCode: 1,
        });
      }
    },
    slow,
  );
});

describe("a difference that is left", () => {
  const outcome = (expected) => (expected.exitCode || expected.prints ? expected : { values: expected });
  const cases = Object.entries(DIFFERENCES).flatMap(([first, all]) =>
    [all].flat().map((one) => [first, one.line, one]),
  );

  test.each(cases)("%s: %s", async (first, line, { program, port, theirs, ours, remedy, refuses = [] }) => {
    expect(onCommander(program, line)).toEqual({ values: theirs });
    if (typeof ours === "string") await expect(onCheer(port(), line)).rejects.toMatchObject({ name: ours });
    else expect(await onCheer(port(), line)).toEqual(outcome(ours));

    if (typeof remedy === "string") return expect(await onCheer(port(), remedy)).toEqual({ values: theirs });
    expect(namesNotUsed(differenceRows, first, remedy)).toEqual([]);
    expect(await onCheer(remedy(), line)).toEqual({ values: theirs });
    for (const bad of refuses)
      expect([onCommander(program, bad), await onCheer(remedy(), bad)]).toEqual([REFUSED, REFUSED]);
  });
});
