// The keys and methods that let a program keep the spellings which its users already type.
import { describe, expect, spyOn, test } from "bun:test";
import { check, command, tree, UsageError } from "create-cheer";
import { complete } from "create-cheer/completion";
import { manPages, markdown } from "create-cheer/reference";
import { run } from "create-cheer/test";
import { app, cases, declare, echoing, prints, refused } from "../../support/cases.ts";

const flag = (spec) => ({ type: "boolean", ...spec });
const words = (line) => line.split(" ");
const offered = async (root, line) => (await complete(root, words(line))).map(({ value }) => value);

/** All that a program shows of itself without being asked for one thing by name. */
async function everythingShown(root, tabs) {
  const parts = [(await run(root, ["--help"])).stdout, await markdown(root), await manPages(root), await tree(root)];
  for (const line of tabs) parts.push(await offered(root, line));
  return JSON.stringify(parts);
}

describe("long", () => {
  const root = app({
    pointer: { long: "configPointer", fromFile: true },
    dot: flag({ long: "dot_files", default: true }),
    plain: { long: true },
  });
  cases(root, [
    ["--configPointer /a --no-dot_files --plain x", { pointer: "/a", dot: false, plain: "x" }],
    ["--pointer /a", refused("unknown-option")],
    ["--config-pointer /a", refused("unknown-option", "did you mean '--configPointer'?")],
    ["--configPointer", refused("missing-value", "--configPointer <pointer> needs a value")],
    ["-h", prints("--configPointer-file <file>")],
    ["-h", prints("--no-dot_files")],
  ]);

  test("Tab and tree have the spelling, and tree's long stays a boolean", async () => {
    expect(await offered(root, "--config")).toEqual(["--configPointer", "--configPointer-file"]);
    expect((await tree(root)).options[0]).toMatchObject({ name: "pointer", flag: "--configPointer", long: true });
  });
});

describe("an option's hidden and deprecated aliases", () => {
  const root = declare({
    jobs: { hiddenAliases: ["maxJobs", "max_jobs"], deprecatedAliases: ["workers"] },
    cache: flag({ deprecatedAliases: ["memo"], hiddenAliases: ["keepCache"] }),
  })
    .subcommand(echoing(command("sub")))
    .run((args) => args);
  cases(root, [
    ["--maxJobs 1 --no-keepCache", { jobs: "1", cache: false }],
    ["--max_jobs=2", { jobs: "2" }],
    ["--max-jobs 2", refused("unknown-option")],
  ]);

  test.each([
    ["--workers 1 --workers=2", { jobs: "2" }, "--workers is deprecated: use --jobs"],
    ["--workers 1 sub", { jobs: "1" }, "--workers is deprecated: use --jobs"],
    ["--no-memo", { cache: false }, "--no-memo is deprecated: use --no-cache"],
  ])("%s warns once", async (line, args, warning) => {
    expect(await run(root, words(line))).toMatchObject({ return: args, stderr: `warning: ${warning}\n` });
  });

  test("show nowhere", async () => {
    const typos = await Promise.all(["--maxJob", "--worker", "--no-mem"].map((typo) => run(root, [typo])));
    const hints = typos.map(({ error }) => error.hint).join();
    expect((await everythingShown(root, ["--", "--max", "--w", "--no-"])) + hints).not.toMatch(/max|workers|memo|keep/);
  });
});

describe("a command's hidden and deprecated aliases", () => {
  const remove = () => command("remove").aliases("rm").hiddenAliases("zap").deprecatedAliases("erase");
  const summary = { aliases: ["rm"], hiddenAliases: ["zap"], deprecatedAliases: ["erase"] };
  const load = () => ({ default: remove().run(() => "removed") });
  describe.each([
    ["eager", command("app").subcommand(load().default)],
    ["lazy", command("app").subcommand("remove", load)],
    ["lazy with a summary", command("app").subcommand("remove", load, summary)],
    ["beside an argument", command("app").argument("a").subcommand("remove", load, summary).run(String)],
  ])("%s", (_, root) => {
    test.each([
      ["rm", ""],
      ["zap", ""],
      ["erase", "warning: 'app erase' is deprecated: use 'app remove'\n"],
    ])("%s runs it", async (word, stderr) => {
      expect(await run(root, [word])).toMatchObject({ return: "removed", stderr });
    });

    test("show nowhere", async () => {
      const hint = (await run(root, ["erasr"])).stderr;
      expect((await everythingShown(root, ["", "z", "er"])) + hint).not.toMatch(/zap|erase/);
      expect(await offered(root, "rm")).toEqual(["rm"]);
    });
  });

  test("a summary must have those of its module, and no two commands share one", async () => {
    const short = command("app").subcommand("remove", load, { aliases: ["rm"], hiddenAliases: ["zap"] });
    await expect(check(short)).rejects.toThrow("its summary must have the deprecatedAliases of its module: erase");
    const twice = command("app").subcommand(load().default).subcommand(command("zap").run(String));
    await expect(check(twice)).rejects.toThrow("both go by 'zap'");
  });
});

describe("negativeShort", () => {
  const root = app({
    verify: flag({ default: true, negativeShort: "n", env: "VERIFY", help: "Run the hooks" }),
    proxy: { negatable: true, short: "p", negativeShort: "P" },
    all: flag({ short: "a" }),
    bare: flag({ long: false, default: true, negativeShort: "B" }),
  });
  cases(root, [
    ["-n", { verify: false }, { VERIFY: "1" }],
    ["-n --verify", { verify: true }],
    ["-nPaB", { verify: false, proxy: false, all: true, bare: false }],
    ["-Ppx", { proxy: "x" }],
    ["-n=true", refused("invalid-value", "--no-verify: this flag takes no value")],
    ["-h", prints("  -n, --no-verify ")],
    ["-h", prints("[turn off: -P, --no-proxy]")],
    ["-h", prints("  -B\n")],
  ]);

  test("Tab offers it until it is used", async () => {
    expect(await complete(root, ["-n"])).toEqual([{ value: "-n", description: "Turn off --verify" }]);
    expect(await offered(root, "-n -")).not.toContain("-n");
  });
});

describe("flatten", () => {
  cases(
    app({
      exclude: { short: "x", multi: true, numArgs: [1, Infinity], flatten: true, default: ["d"] },
      pair: { multi: true, numArgs: 2, flatten: true, type: "integer", valueDelimiter: ",", env: "PAIR" },
    }),
    [
      ["-x a b -x c", { exclude: ["a", "b", "c"] }],
      ["", { exclude: ["d"], pair: [] }],
      ["--pair 1 2 --pair 3 4", { pair: [1, 2, 3, 4] }],
      ["--pair 1 --pair 3 4", refused("wrong-value-count")],
      ["", { pair: [1, 2, 3, 4] }, { PAIR: "1,2,3,4" }],
      ["", refused("wrong-value-count"), { PAIR: "1,2,3" }],
    ],
  );
});

describe("valueTerminator", () => {
  const root = app(
    {
      exec: { short: "x", numArgs: [1, Infinity], multi: true, valueTerminator: ";" },
      two: { numArgs: 2, valueTerminator: "." },
      hidden: flag({ short: "H" }),
    },
    { rest: { multi: true } },
  );
  cases(root, [
    ["-x rm -- --help ; -H a", { exec: [["rm", "--", "--help"]], hidden: true, rest: ["a"] }],
    ["-x a ; -x b -H", { exec: [["a"], ["b", "-H"]], hidden: false }],
    ["--two a b . c", { two: ["a", "b"], rest: ["c"] }],
    [
      "--exec=a b ; -xc d ; e",
      {
        exec: [
          ["a", "b"],
          ["c", "d"],
        ],
        rest: ["e"],
      },
    ],
    ["--two=a b . c", { two: ["a", "b"], rest: ["c"] }],
    ["-x ;", refused("missing-value")],
    ["-x", refused("missing-value")],
    ["--two a .", refused("wrong-value-count", "takes 2 values, but got 1")],
    ["--two a b c .", refused("wrong-value-count", "end its values with '.'")],
    ["-h", prints("[ends at ';']")],
  ]);

  test("Tab offers no flag before it", async () => {
    expect(await offered(root, "-x rm --hid")).toEqual([]);
    expect(await offered(root, "-x rm ; --hid")).toEqual(["--hidden"]);
  });
});

describe("defaultMissingValue: true", () => {
  cases(
    app({
      color: { defaultMissingValue: true, choices: ["auto"], env: "COLOR" },
      port: { defaultMissingValue: true, requireEquals: false, type: "integer", min: 9, validate: () => "never" },
      url: { defaultMissingValue: true, parse: (text) => text.toUpperCase() },
      tag: { defaultMissingValue: true, multi: true },
      fancy: flag({ implies: { color: true } }),
    }),
    [
      ["--color --port --url --tag --tag=a", { color: true, port: true, url: true, tag: [true, "a"] }],
      ["--url=true", { url: "TRUE", color: undefined }],
      ["--fancy", { color: true }],
      ["--color=true", refused("invalid-value")],
      ["", refused("invalid-value"), { COLOR: "true" }],
      ["--port 10", refused("invalid-value", "never")],
      ["-h", prints("--url[=<url>]\n")],
    ],
  );
});

describe("choiceAliases", () => {
  const root = app(
    {
      type: {
        choices: ["file", "dir"],
        choiceAliases: { f: "file", F: "dir", Folder: "dir" },
        ignoreCase: true,
        env: "T",
      },
      level: { type: "integer", choices: [1, 9], choiceAliases: { fast: 1 }, valueDelimiter: "," },
    },
    { mode: { choices: ["read"], choiceAliases: { r: "read" } } },
  );
  cases(root, [
    ["--type f --level fast,9 r", { type: "file", level: [1, 9], mode: "read" }],
    ["--type F", { type: "dir" }],
    ["--type FOLDER", { type: "dir" }],
    ["", { type: "file" }, { T: "f" }],
    ["R", refused("invalid-value", "must be one of read")],
    ["constructor", refused("invalid-value")],
    ["-h", prints("[choices: read] [also: r for read]")],
  ]);

  test("Tab offers only the choices, and those of a secret show nowhere", async () => {
    expect(await offered(root, "--type ")).toEqual(["file", "dir"]);
    const secret = app({ pin: { secret: true, choices: ["hunter"], choiceAliases: { chaser: "hunter" } } });
    expect(await everythingShown(secret, ["--pin "])).not.toMatch(/hunter|chaser/);
  });
});

test("longHelpOnly and afterLongHelp are for long help, Tab and the reference pages", async () => {
  const root = app({ rare: { longHelpOnly: true, fromFile: true } })
    .afterHelp("In short.")
    .afterLongHelp((prog) => `${prog} at length.`);
  const { stdout } = await run(root, ["-h"]);
  expect(stdout).toMatch(/more with --help\)\n\nIn short\.\n$/);
  expect(stdout).not.toContain("rare");
  for (const text of [(await run(root, ["--help"])).stdout, await markdown(root), (await manPages(root))["app.1"]]) {
    expect(text).toMatch(/rare.*app at length/s);
    expect(text).not.toContain("In short");
  }
  expect(await offered(root, "--rare")).toEqual(["--rare", "--rare-file"]);
});

test("a bare version is printed without the name, by subcommands too", async () => {
  const root = command("app")
    .version("1.2.3", { bare: true })
    .propagateVersion()
    .subcommand(echoing(command("sub")));
  for (const line of ["-V", "sub --version"]) expect((await run(root, words(line))).stdout).toBe("1.2.3\n");
});

describe("usageExitCode", () => {
  const refuse = () => {
    throw new UsageError("no");
  };
  const root = command("app")
    .usageExitCode(64)
    .helpIfEmpty()
    .subcommand(command("own").run(refuse).output(String))
    .subcommand(command("bug").run(() => Promise.reject(new Error("bug"))));

  test.each([[[]], [["--odd"]], [["odd"]], [["own"]]])("is the exit code of %j", async (argv) => {
    expect(await run(root, argv)).toMatchObject({ exitCode: 64, error: { exitCode: 2 } });
  });

  test("is in a JSON error and in tree, and changes no other failure", async () => {
    expect(JSON.parse((await run(root, ["own", "--json"])).stderr).exitCode).toBe(64);
    expect((await tree(root)).usageExitCode).toBe(64);
    expect((await run(root, ["bug"])).exitCode).toBe(1);
  });

  test.each([0, 256, 1.5])("cannot be %d", async (code) => {
    await expect(check(app().usageExitCode(code))).rejects.toThrow("a whole number from 1 to 255");
  });

  test("belongs on the root", async () => {
    await expect(check(command("top").subcommand(app().usageExitCode(1)))).rejects.toThrow("belongs on the root");
  });
});

describe("two options with one spelling", () => {
  const below = echoing(command("below"));
  const under = (name, options) => echoing(declare(options, {}, name).subcommand(below));
  const root = declare({
    force: flag({ global: true, short: "f", aliases: ["hard"], env: "FORCE", help: "The root's" }),
    noForce: flag({ global: true }),
    jobs: { hide: true, default: "1" },
  })
    .subcommand(under("local", { own: flag({ long: "force", short: "f", default: true, help: "Its own" }) }))
    .subcommand(under("wide", { own: { long: "force", global: true, type: "integer" } }))
    .subcommand(under("work", { workJobs: { long: "jobs", type: "integer" } }));
  cases(root, [
    ["local", { force: true, own: true }, { FORCE: "1" }],
    ["local --no-force", { force: false, own: false, noForce: false }],
    ["--force local --no-force -f --hard", { force: true, own: true }],
    ["local -f", { force: false }],
    ["local below --force", { force: true }],
    ["wide --force 3 -f", { force: true, own: 3 }],
    ["wide below --force 3", { force: false, own: 3 }],
    ["--jobs a work --jobs 2", { jobs: "a", workJobs: 2 }],
    ["work -h", prints("--jobs <jobs>")],
  ]);

  test("help lists each option under the flags that mean it", async () => {
    const rows = async (name) => (await run(root, [name, "-h"])).stdout.replace(/ +/g, " ");
    expect(await rows("local")).toContain(" --no-force Turn off: Its own [turn on: -f]\n");
    expect(await rows("local")).toContain(" --hard The root's");
    expect(await rows("wide")).toContain(" -f The root's");
  });

  test.each([
    [{ own: { aliases: ["force"] } }, "both use --force"],
    [{ own: { long: "other", short: "f" } }, "both use -f"],
    [{ own: { long: "force" }, two: { long: "force" } }, "the options 'own' and 'two' both use --force"],
  ])("%j is still a clash", async (options, message) => {
    const parent = declare({ force: flag({ global: true, short: "f" }) });
    await expect(check(parent.subcommand(app(options)))).rejects.toThrow(message);
  });
});

describe("overrides goes by the value, and not by the flag", () => {
  cases(
    app({
      ask: flag({ overrides: ["force", "tag", "proxy"], env: "ASK" }),
      force: flag(),
      tag: { multi: true },
      proxy: { negatable: true },
      calm: flag({ implies: { ask: false } }),
      shy: flag({ implies: { ask: true } }),
    }),
    [
      ["--force --no-ask", { force: true, ask: false }],
      ["--force --ask=false", { force: true, ask: false }],
      ["--force --ask --ask=off", { force: true, ask: false }],
      ["--no-ask --force", { force: true, ask: false }, { ASK: "1" }],
      ["--ask --no-force --no-proxy", { ask: true, force: false, proxy: false }],
      ["--force --calm", { force: true, ask: false }],
      ["--shy --no-force", { ask: true }],
      ["--tag a --ask --tag b", { tag: ["b"], ask: false }],
    ],
  );
});

test.each([
  [{ a: { long: "--a" } }, "needs a long with no space"],
  [{ a: { long: "" } }, "needs a long with no space"],
  [{ a: { long: "b" }, b: {} }, "both use --b"],
  [{ a: { hiddenAliases: ["x=y"] } }, "needs a list of hiddenAliases"],
  [{ a: { deprecatedAliases: ["b"] }, b: {} }, "both use --b"],
  [{ a: { negativeShort: "n" } }, "must be a boolean or negatable"],
  [{ a: flag({ negativeShort: "no" }) }, "one character as its negativeShort"],
  [{ a: flag({ negativeShort: "n", short: "n" }) }, "both use -n"],
  [{ a: { flatten: true, multi: true } }, "needs multi and numArgs"],
  [{ a: { valueTerminator: ";" } }, "needs numArgs"],
  [{ a: { valueTerminator: "", numArgs: 2 } }, "needs a word"],
  [{ a: flag({ defaultMissingValue: true }) }, "cannot have defaultMissingValue"],
  [{ a: { choiceAliases: { f: "file" } } }, "needs choices"],
  [{ a: { choices: ["x"], choiceAliases: { f: "file" } } }, "leads to none of its choices"],
  [{ a: { choices: ["x", "y"], choiceAliases: { x: "y" } } }, "is a choice itself"],
])("%j is a mistake", async (options, message) => {
  await expect(check(app(options))).rejects.toThrow(message);
});

describe("check warns", () => {
  async function warningsOf(root) {
    using warn = spyOn(console, "warn").mockImplementation(() => {});
    await check(root);
    return warn.mock.calls.flat();
  }
  const again = (above, below) =>
    declare({ force: flag(above) }).subcommand(echoing(declare({ force: flag(below) }, {}, "rm")));

  test.each([
    [
      again({ hide: true, env: "F" }),
      'takes on its hide and env; repeat them, or give it an option of its own: option("forceRm", { long: "force" })',
    ],
    [again({ short: "f", requires: ["force"] }, { short: "F" }), "takes on its requires;"],
    [app({ verify: flag({ default: true, short: "n" }) }), 'use negativeShort: "n"'],
    [declare({}, { file: {} }).subcommand(app()).defaultSubcommand("app"), "the argument 'file' is never filled"],
  ])("of doubt %#", async (root, text) => {
    expect(await warningsOf(root)).toEqual([expect.stringContaining(text)]);
  });

  test.each([
    [again({ hide: true, global: true })],
    [again({ hide: true, env: "F" }, { hide: false, env: "F" })],
    [again({ help: "Only text" })],
    [app({ verify: flag({ default: true, short: "v", negativeShort: "n" }) })],
  ])("not of sound tree %#", async (root) => {
    expect(await warningsOf(root)).toEqual([]);
  });
});
