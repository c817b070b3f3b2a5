// The keys that real command lines need beyond the basic ones.
import { describe, expect, test } from "bun:test";
import { run as runQuietly, tree } from "create-cheer";
import { complete } from "create-cheer/completion";
import { markdown } from "create-cheer/reference";
import { run } from "create-cheer/test";
import { app, cases, declare, echoing, prints, refused } from "../../support/cases.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const flag = (spec) => ({ type: "boolean", ...spec });

describe("keyValue", () => {
  cases(
    app({
      define: { keyValue: true, short: "D" },
      limit: { keyValue: true, type: "integer", min: 0, valueDelimiter: ",", env: "LIMIT", default: { cpu: 1 } },
      feature: { keyValue: true, type: "boolean" },
      size: {
        keyValue: true,
        choices: ["s", "l"],
        parse: (text) => text.toUpperCase(),
        validate: (size) => (size === "L" ? "too large" : undefined),
      },
    }),
    [
      ["", { define: {}, limit: { cpu: 1 } }],
      ["-Da=1 -D b=x=y --define=a=2 -D c=", { define: { a: "2", b: "x=y", c: "" } }],
      ["-D __proto__=x", { define: JSON.parse('{"__proto__":"x"}') }],
      ["--limit mem=4,io=2 --limit io=3", { limit: { mem: 4, io: 3 } }],
      ["", { limit: { a: 1, b: 2 } }, { LIMIT: "a=1,b=2" }],
      ["--feature a=on --feature b=no", { feature: { a: true, b: false } }],
      ["--size a=s", { size: { a: "S" } }],
      ["-D a", refused("invalid-value", "'a' for --define: must be KEY=VALUE")],
      ["-D =a", refused("invalid-value", "put a key before")],
      ["--limit a=-1 --limit a=1", refused("invalid-value", "'-1' for --limit a: must be at least 0")],
      ["--size hat=l", refused("invalid-value", "--size hat: too large")],
      ["--no-feature", refused("unknown-option")],
      ["-h", prints("--limit <key=value>    [default: cpu=1] [range: at least 0] [repeatable]")],
    ],
  );
});

describe("allowHyphenValues on an argument", () => {
  const options = { verbose: flag({ short: "v" }), out: { short: "o" } };
  const any = { allowHyphenValues: true };
  cases(app(options, { name: {}, rest: { multi: true, ...any } }), [
    ["a --odd=1 -v -vz --no-verbose -ofile", { name: "a", rest: ["--odd=1", "-vz"], verbose: false, out: "file" }],
    ["a -- -v", { rest: ["-v"] }],
    ["--odd", refused("unknown-option", "'--odd'")],
    ["a --odd --help", prints("Usage")],
  ]);
  cases(app(options, { pattern: any, file: {} }), [
    ["-x a", { pattern: "-x", file: "a" }],
    ["-x -y", refused("unknown-option", "'-y'")],
  ]);
  cases(app(options, { files: { multi: true }, mode: { required: true, ...any } }), [
    ["a b -x", { files: ["a", "b"], mode: "-x" }],
    ["a -x b", refused("unknown-option", "'-x'")],
  ]);
  cases(app(options, { rest: { trailing: true, ...any } }), [
    ["-v --odd -v", { verbose: true, rest: ["--odd", "-v"] }],
  ]);
});

describe("requireEquals: false", () => {
  const optional = { defaultMissingValue: "next", requireEquals: false };
  cases(
    app(
      { tag: { short: "t", ...optional }, pair: { numArgs: 2, ...optional }, force: flag({ short: "f" }) },
      { dir: {} },
    ),
    [
      ["--tag", { tag: "next" }],
      ["--tag a b", { tag: "a", dir: "b" }],
      ["-ftab", { tag: "ab", force: true }],
      ["-t -f", { tag: "next", force: true }],
      ["--tag -- a", { tag: "next", dir: "a" }],
      ["--tag -5", { tag: "-5" }],
      ["--pair", { pair: ["next"] }],
      ["--pair a b c", { pair: ["a", "b"], dir: "c" }],
      ["--pair a", refused("wrong-value-count")],
      ["-h", prints("-t, --tag [<tag>]")],
    ],
  );
});

describe("negatable", () => {
  const retry = { type: "integer", default: 3, min: 1, negatable: true, env: "RETRY", parse: (count) => ({ count }) };
  cases(
    app({ retry, proxy: { negatable: true }, fast: flag({ conflictsWith: ["retry"] }), user: { requires: ["proxy"] } }),
    [
      ["--no-retry", { retry: false }, { RETRY: "5" }],
      ["--no-retry --retry 2", { retry: { count: 2 } }],
      ["--retry 2 --no-retry --fast", { retry: false, fast: true }],
      ["--proxy false", { proxy: "false" }],
      ["--retry x --no-retry", refused("invalid-value")],
      ["--no-retry=1", refused("invalid-value", "takes no value")],
      ["--user me --no-proxy", refused("missing-required", "--proxy")],
      ["-h", prints("[turn off: --no-retry]")],
    ],
  );
});

describe("short flags", () => {
  cases(app({ deep: flag({ short: "r", shortAliases: ["R"] }), lines: { type: "integer", short: "n", long: false } }), [
    ["-Rn2", { deep: true, lines: 2 }],
    ["--lines 2", refused("unknown-option", "did you mean '-n'?")],
    ["-n x", refused("invalid-value", "for -n:")],
    ["-h", prints("-r, --deep  [aliases: -R]\n  -n <lines>\n")],
  ]);
  const base = app({ verbose: flag({ short: "V" }) });
  cases(base.version("1", { short: "v" }), [
    ["-v", prints("app 1")],
    ["-h", prints("-v, --version")],
  ]);
  cases(app().version("1", { short: false }), [
    ["-V", refused("unknown-option")],
    ["--version", prints("app 1")],
  ]);
});

describe("choices", () => {
  const level = {
    choices: ["Debug", "info", "INFO"],
    ignoreCase: true,
    env: "LEVEL",
    choiceHelp: { info: "The usual" },
    help: "How much",
  };
  cases(app({ level }), [
    ["--level dEBUG", { level: "Debug" }],
    ["--level INFO", { level: "INFO" }],
    ["", { level: "info" }, { LEVEL: "Info" }],
    ["--level Warn", refused("invalid-value", "'Warn'")],
    ["-h", prints("How much [choices: Debug, info, INFO] [any case]")],
    ["--help", prints("How much\n                       - Debug\n                       - info: The usual\n")],
  ]);
});

describe("implies", () => {
  cases(
    app({
      release: flag({ implies: { level: 3, strip: true }, env: "RELEASE", conflictsWith: ["debug"] }),
      small: flag({ implies: { level: 2 } }),
      debug: flag(),
      strip: flag({ implies: { quiet: true } }),
      quiet: flag(),
      level: { type: "integer", default: 0, env: "LEVEL" },
      trace: flag({ conflictsWith: ["level"] }),
    }),
    [
      ["--release", { level: 3, strip: true, quiet: false }],
      ["--level 1 --release", { level: 1 }],
      ["--release --no-strip", { strip: false }],
      ["--no-release", { level: 0 }],
      ["--release", { level: 3 }, { LEVEL: "bad" }],
      ["", { level: 1 }, { RELEASE: "1", LEVEL: "1" }],
      ["", { level: 3 }, { RELEASE: "1" }],
      ["--debug", { release: false, level: 0 }, { RELEASE: "1" }],
      ["--release --small", { level: 2 }],
      ["--small --release", { level: 3 }],
      ["--small --trace", refused("conflict", "--level (implied by --small)")],
      ["-h", prints("[implies --level 3 and --strip]")],
    ],
  );
});

describe("implies beside the other rules", () => {
  cases(
    app({
      archive: flag({ short: "a", implies: { physical: true, mode: "a" }, conflictsWith: ["mode"] }),
      bare: flag({ short: "b", implies: { mode: "b" } }),
      physical: flag({ overrides: ["follow"] }),
      follow: flag({ short: "L" }),
      mode: { env: "MODE", implies: { loud: true } },
      loud: flag(),
    }),
    [
      ["-ba", { mode: "a" }],
      ["-aL", { physical: false, follow: true }],
      ["-La", { physical: true, follow: false }],
      ["-b", { mode: "b", loud: false }, { MODE: "x" }],
      ["-a --mode x", refused("conflict")],
    ],
  );
});

describe("hints", () => {
  cases(app({ iso: { short: "I", defaultMissingValue: "date" }, force: flag() }), [
    ["-Iseconds", refused("unknown-option", "to give -I a value, put '=' before it")],
    ["--no-force=true", refused("invalid-value", "for --no-force:")],
  ]);
});

describe("overrides", () => {
  cases(
    app({
      ask: flag({ short: "i", overrides: ["force", "jobs"] }),
      force: flag({ short: "f" }),
      jobs: { type: "integer", default: 1 },
    }),
    [
      ["-fi", { ask: true, force: false }],
      ["-if", { ask: false, force: true }],
      ["-f -i -f", { ask: false, force: true }],
      ["--jobs x -i", { ask: true, jobs: 1 }],
      ["-h", prints("[overrides --force and --jobs]")],
    ],
  );
});

describe("action", () => {
  const say = (value, { print }) => print(`acted on ${value}`);
  const root = declare(
    {
      list: flag({ action: say, env: "LIST" }),
      explain: { parse: (code) => code.toUpperCase(), action: say },
      port: { type: "integer", env: "PORT" },
    },
    { file: { required: true } },
  )
    .persistentBeforeRun(() => Promise.reject(new Error("no hook runs")))
    .run(() => "handled");
  cases(root, [
    ["--list", prints("acted on true\n"), { PORT: "bad" }],
    ["--explain e1 --list", prints("acted on E1\n")],
    ["--no-list --explain e1", prints("acted on E1\n")],
    ["--list --help", prints("Usage")],
    ["--list --port x", refused("invalid-value")],
    ["--list a b", refused("unexpected-argument")],
    ["--list --nope", refused("unknown-option")],
    ["--no-list", refused("missing-required")],
    ["", refused("missing-required"), { LIST: "1" }],
  ]);
  cases(
    declare({ list: flag({ action: say }) })
      .subcommand(app())
      .subcommandRequired(),
    [["--list", prints("acted")]],
  );

  test("run gives nothing", async () => {
    expect(await runQuietly(app({ list: flag({ action: () => 1 }) }), ["--list"])).toBeUndefined();
  });
});

describe("rules may name --json", () => {
  cases(
    app({ format: { conflictsWith: ["json"] }, pretty: flag({ requires: ["json"] }) }).output(() => ""),
    [
      ["--format a --json=false", { format: "a", json: undefined }],
      ["--format a --json", refused("conflict", "--format cannot be used with --json")],
      ["--pretty", refused("missing-required", "--json, needed by --pretty")],
      ["-h", prints("[conflicts with --json]")],
    ],
  );
});

describe("help", () => {
  cases(
    app({
      move: { numArgs: 2, valueNames: ["from", "to"] },
      range: { numArgs: [1, 2], valueNames: ["start", "end"] },
      branch: { default: "main", defaultHelp: "the current branch" },
      seed: { default: "1", defaultHelp: false, help: "Seed" },
      outputFilePathStyle: {},
      sortBy: {},
      color: flag({ default: true, short: "c", help: "Use colour" }),
      disableTrust: flag({ default: true, help: "Skip checks" }),
      cache: flag({ default: true, help: "Do not use the cache" }),
    }),
    [
      "--move <from> <to>\n",
      "--range <start> [end]\n",
      "[default: the current branch]",
      "Seed\n",
      "--output-file-path-style <style>",
      "--sort-by <value>",
      "Turn off: Skip checks",
      "Turn off: Use colour [turn on: -c]\n",
      "  Do not use the cache\n",
    ].map((text) => ["-h", prints(text)]),
  );
});

describe("in config files", () => {
  const root = echoing(
    declare({
      env: { keyValue: true, valueDelimiter: "," },
      limit: { keyValue: true, type: "integer" },
      proxy: { negatable: true, default: "a" },
      fast: flag({ implies: { hook: "none" } }),
      hook: { config: "user" },
    }).config(),
  );
  const runWith = (name, text) => run(root, [], { cwd: folder({ [name]: text }) });

  test.each([
    ["app.toml", 'proxy = false\n[env]\nMY_key = "a,b=c"\nn = 1', { proxy: false, env: { MY_key: "a,b=c", n: "1" } }],
    ["app.yaml", "limit: {cpu: 2, mem: null}\nenv: [a=1, b=2]", { limit: { cpu: 2 }, env: { a: "1", b: "2" } }],
    ["app.json", '{"proxy": "false", "env": {}}', { proxy: "false", env: {} }],
  ])("%s with %j", async (name, text, expected) => {
    const { stderr, return: args } = await runWith(name, text);
    expect([stderr, args]).toEqual(["", { ...args, ...expected }]);
  });

  test.each([
    ["env: {v: 1.10}", "the key 'env.v' takes text"],
    ["env: {v: [a]}", "takes one value"],
    ["limit: {cpu: x}", "'x' for --limit cpu (from the key 'limit'"],
  ])("%s is refused", async (text, message) => {
    expect(await runWith("app.yaml", text)).toMatchObject({ stderr: expect.stringContaining(message), exitCode: 2 });
  });

  test("a file cannot imply what it may not set", async () => {
    const { stderr, return: args } = await runWith("app.toml", "fast = true");
    expect([args.fast, args.hook]).toEqual([true, undefined]);
    expect(stderr).toMatch(/--hook \(implied by --fast, from the key 'fast' in .*\) is ignored/);
  });
});

const everything = app({
  set: { keyValue: true, choices: ["on", "off"], default: { a: "on" } },
  level: { choices: ["Debug", "info"], ignoreCase: true, choiceHelp: { info: "The usual" } },
  retry: { type: "integer", negatable: true },
  lines: { short: "n", shortAliases: ["N"], long: false },
  tag: { choices: ["next"], defaultMissingValue: "next", requireEquals: false },
  file: { complete: { extensions: ["json", ".Tar.gz"] } },
  list: flag({ action() {} }),
});

test.each([
  ["--set a", []],
  ["--set a=o", ["a=on", "a=off"]],
  ["--set a=on --set=b=of", ["--set=b=off"]],
  ["--level de", ["Debug"]],
  ["--no-r", ["--no-retry"]],
  ["--li", ["--list"]],
  ["-N", ["-N"]],
  ["--tag ", ["next"]],
  ["--tag --fi", ["--file"]],
  ["--file ", ["a.json", "b.TAR.gz", "dir/"]],
])("Tab after %j", async (line, values) => {
  const cwd = folder({ "a.json": "", "b.TAR.gz": "", "c.txt": "", json: "", "dir/x": "" });
  expect((await complete(everything, line.split(" "), { cwd })).map(({ value }) => value)).toEqual(values);
});

test("Tab, the tree and the reference describe them", async () => {
  expect(await complete(everything, ["--level", "i"])).toEqual([{ value: "info", description: "The usual" }]);
  const [set, , retry, lines, , , list] = (await tree(everything)).options;
  expect([set.default, set.keyValue, retry.negatable, lines.flag]).toEqual([["a=on"], true, true, undefined]);
  expect(list).toEqual({ name: "list", flag: "--list", type: "boolean", required: false });
  expect(await markdown(everything)).toContain("info: The usual\\\n  (any case)");
});

test.each([
  [{ a: { keyValue: true, type: "count" } }, "cannot have the type 'count'"],
  [{ a: { keyValue: true, default: "a=1" } }, "has a default that"],
  [{ a: { keyValue: true, defaultMissingValue: "x" } }, "has keyValue, so it cannot have defaultMissingValue"],
  [{ a: { requireEquals: false } }, "needs defaultMissingValue"],
  [{ a: flag({ negatable: true }) }, "must take one value"],
  [{ a: { negatable: true, multi: true } }, "must take one value"],
  [{ a: { negatable: true, required: true } }, "both negatable and required"],
  [{ a: { negatable: true }, noA: {} }, "'noA' has --no-a"],
  [{ a: { long: false } }, "needs a short one"],
  [{ a: { long: false, short: "a", negatable: true } }, "cannot have negatable"],
  [{ a: { shortAliases: ["ab"] } }, "not 'ab'"],
  [{ a: { short: "a" }, b: { shortAliases: ["a"] } }, "both use -a"],
  [{ a: { ignoreCase: true } }, "needs choices of text"],
  [{ a: { choices: ["x"], choiceHelp: { y: "" } } }, "choiceHelp for 'y'"],
  [{ a: { implies: { b: 1 } } }, "implies 'b', which is not another option"],
  [{ a: { implies: { b: 1 } }, b: {} }, "implies a value that"],
  [{ a: { implies: { b: true } }, b: flag({ action() {} }) }, "runs only when it is typed"],
  [{ a: { overrides: ["a"] } }, "overrides 'a', which is not another option"],
  [{ a: { valueNames: ["x"] } }, "needs numArgs"],
  [{ a: { numArgs: 2, valueNames: ["x"] } }, "for each word"],
  [{ a: { complete: { extensions: ["*.json"] } } }, "a list of endings"],
  [{ a: flag({ fromFile: true }) }, "one value at a time"],
  [{ a: { fromFile: true }, aFile: {} }, "both use --a-file"],
  [{ a: { conflictsWith: ["json"] } }, "unknown option 'json'"],
])("%j is a mistake", async (options, message) => {
  expect((await run(app(options))).error).toMatchObject({
    name: "DefinitionError",
    message: expect.stringContaining(message),
  });
});

test.each(["keyValue", "negatable"])("an option declared again must repeat %s", async (key) => {
  const root = declare({ a: { [key]: true, multi: key === "keyValue" } }).subcommand(
    app({ a: { multi: key === "keyValue" } }),
  );
  expect((await run(root, ["app"])).error.message).toContain("keyValue and negatable");
});
