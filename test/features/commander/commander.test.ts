import { describe, expect, test } from "bun:test";
import { Command, Option } from "commander";
import { check, command, run as runInside, tree } from "create-cheer";
import { fromCommander } from "create-cheer/commander";
import completion, { complete } from "create-cheer/completion";
import { manPages, markdown } from "create-cheer/reference";
import repl from "create-cheer/repl";
import { run } from "create-cheer/test";
import { updateCommand, updateNotice } from "create-cheer/update";
import { sandbox } from "../../support/sandbox.ts";
import { versions } from "./generate.ts";

const folder = sandbox();
const cwd = folder({ "a.txt": "" });
const offered = async (root, line) => (await complete(root, line.split(" "), { cwd })).map(({ value }) => value);
const says = (text) => () => console.log(text);

describe.each(versions)("%s", (_name, { Command, Option }) => {
  function shop({ isDefault = false } = {}) {
    const program = new Command("shop").version("1.2.3").description("Run a shop");
    program.option("-n, --dry-run", "Change nothing").addOption(new Option("--token <text>").env("TOKEN").hideHelp());
    program.command("build", { isDefault }).alias("b").description("The old build").action(says("old"));
    const db = program.command("db").description("The database");
    db.command("dump <file>")
      .addOption(new Option("-f, --format <kind>", "How to write it").choices(["sql", "csv"]).default("sql"))
      .option("-Z, --no-zip", "Leave it plain")
      .action((file, _options, self) => console.log(file, JSON.stringify(self.optsWithGlobals())));
    return program;
  }
  const build = command("build")
    .about("The new build")
    .argument("what", { multi: true })
    .run((args, { print }) => print(`new ${JSON.stringify(args)}`));

  test("the test runner runs it any number of times, and side by side", async () => {
    const root = fromCommander(shop());
    const results = await Promise.all([
      run(root, ["-n", "db", "dump", "a", "-f", "csv", "-Z"], { env: { TOKEN: "t" } }),
      run(root, ["db", "dump"]),
      run(root, ["db", "dump", "b"]),
      run(root, ["--version"]),
    ]);
    expect(results.map(({ output, exitCode }) => [output, exitCode])).toEqual([
      ['a {"format":"csv","zip":false,"dryRun":true,"token":"t"}\n', 0],
      ["error: missing required argument 'file'\n", 1],
      ['b {"format":"sql","zip":true}\n', 0],
      ["1.2.3\n", 0],
    ]);
    expect(process.env.TOKEN).toBeUndefined();
  });

  test.each([
    ["build x", 'new {"what":["x"]}\n', 0],
    ["b x", 'new {"what":["x"]}\n', 0],
    ["help build", "The new build", 0],
    ["build --dry-run", "unknown option", 2],
    ["-n build x", "error: 'build' must be the first word", 1],
    ["-n b", "error: 'build' must be the first word", 1],
    ["-- build", "error: 'build' must be the first word", 1],
    ["biuld", "Did you mean build?", 1],
  ])("a mounted command replaces commander's: %s", async (line, text, exitCode) => {
    const program = shop();
    const result = await run(fromCommander(program).subcommand(build), line.split(" "));
    expect(result).toMatchObject({ output: expect.stringContaining(text), exitCode });
    expect(result.output).not.toContain("old");
    expect((await run(fromCommander(program), ["build"])).output).toBe("old\n");
  });

  test("it replaces a default command too, unless commander takes an option", async () => {
    const root = fromCommander(shop({ isDefault: true })).subcommand(build);
    expect((await run(root, [])).output).toBe('new {"what":[]}\n');
    expect((await run(root, ["x", "--", "-y"])).output).toBe('new {"what":["x","-y"]}\n');
    expect(await run(root, ["x", "-n"])).toMatchObject({ stdout: "", exitCode: 1 });
    expect((await tree(root)).defaultSubcommand).toBe("build");
  });

  test("a mounted command needs none of commander's options", async () => {
    const root = fromCommander(shop().requiredOption("--key <key>")).subcommand(build);
    expect((await run(root, ["build"], { env: { TOKEN: "t" } })).output).toBe('new {"what":[]}\n');
    expect(await offered(root, "build -")).toEqual(["--help", "-h"]);
  });

  test("help ends with the mounted commands, and only the root's does", async () => {
    const bare = (await run(fromCommander(shop()), ["--help"])).stdout;
    const root = fromCommander(shop())
      .subcommand("completion", () => import("create-cheer/completion"))
      .subcommand("sync", () => Promise.reject(new Error("loaded")), { about: "Sync it", aliases: ["s"] })
      .subcommand(command("secret").hide().run(says("")));
    const listing = "\nMore commands:\n  completion  Print a shell completion script\n  sync|s      Sync it\n";
    for (const line of ["--help", "help", "-h"]) expect((await run(root, [line])).stdout).toBe(bare + listing);
    expect((await run(root, [])).stderr).toBe(bare + listing);
    expect((await run(root, ["db", "--help"])).stdout).not.toContain("More commands");
    expect((await run(fromCommander(shop()).subcommand(build), ["-h"])).stdout).not.toContain("old build");
  });

  test.each([
    ["", "db help build"],
    ["-n ", "db help"],
    ["db ", "dump help"],
    ["db dump ", "a.txt"],
    ["db dump -", "-f --format -Z --no-zip -h --help -V --version -n --dry-run"],
    ["db dump -Z -n -V --", "--format --help"],
    ["db dump -f ", "sql csv"],
    ["db --token dump dump --format=c", "--format=csv"],
    ["b ", "a.txt"],
  ])("Tab after %j", async (line, words) => {
    const found = await offered(fromCommander(shop()).subcommand(build), line);
    expect(found.sort()).toEqual(words.split(" ").sort());
  });

  test("Tab follows positional options, passed-through words and the help flags", async () => {
    const program = new Command("app").enablePositionalOptions().option("-p, --port <n>").helpOption("-?, --usage");
    program.command("exec <tool> [words...]").passThroughOptions().option("-p, --plain");
    program.command("stop").allowExcessArguments(false).helpOption(false).option("--now");
    const root = fromCommander(program.addHelpCommand("assist [topic]"));
    expect(await offered(root, "")).toEqual(["exec", "stop", "assist"]);
    expect(await offered(root, "assist s")).toEqual(["stop"]);
    expect(await offered(root, "exec -")).toEqual(["-p", "--plain", "-?", "--usage"]);
    expect(await offered(root, "exec ls -")).toEqual([]);
    expect(await offered(root, "stop ")).toEqual(["--now"]);
  });

  test("tree has what decides how a line is read", async () => {
    const program = new Command("app")
      .version("1.0.0")
      .option("--configPointer <path>", "Where", "/")
      .requiredOption("-x <globs...>")
      .addOption(new Option("--color [when]").env("COLOR"))
      .option("--no-color")
      .option("--since <date>", "", (text) => new Date(text), new Date(0))
      .argument("[color...]");
    const { options, arguments: inputs, version } = await tree(fromCommander(program));
    expect(version).toBe("1.0.0");
    expect(inputs).toEqual([{ name: "color2", valueName: "color", multi: true, type: "string", required: false }]);
    expect(options).toMatchObject([
      { name: "configPointer", flag: "--configPointer", default: "/", allowHyphenValues: true },
      { name: "x", short: "x", long: false, required: true, multi: true, flatten: true },
      { name: "color", env: "COLOR", defaultMissingValue: true, requireEquals: false, overrides: ["noColor"] },
      { name: "noColor", flag: "--no-color", type: "boolean" },
      { name: "since", defaultHelp: '"1970-01-01T00:00:00.000Z"' },
    ]);
  });

  test("the pages have commander's texts, under the name that they are made for", async () => {
    const root = fromCommander(shop().usage("<job>").addHelpText("after", "\nSee the wiki.")).subcommand(completion);
    const pages = ["store.1", "store-build.1", "store-db.1", "store-db-dump.1", "store-completion.1"];
    expect(Object.keys(await manPages(root, { prog: "store" }))).toEqual(pages);
    const text = await markdown(root, { prog: "store" });
    for (const part of ["store <job>", "See the wiki.", "`-Z, --no-zip`", "Leave it plain"])
      expect(text).toContain(part);
    expect(text).not.toContain("token");
  });
});

test("a flag of one dash and several letters is one flag", async () => {
  const program = new versions[0][1].Command("app").option("-f <file>").option("-fk, --keys <file>");
  program.command("go").option("--fast");
  const root = fromCommander(program);
  expect(await offered(root, "-fk")).toEqual(["-fk"]);
  expect(await offered(root, "-fk go go --f")).toEqual(["--fast"]);
});

test("both of two long flags are known", async () => {
  const root = fromCommander(new Command("app").addOption(new Option("--ws, --workspace <name>").choices(["web"])));
  for (const flag of ["--ws", "--workspace"]) expect(await offered(root, `${flag} `)).toEqual(["web"]);
});

test("an ordinary line describes nothing and loads no mounted command", async () => {
  const program = new Command("app").option("--fast").action(says("ran"));
  Object.defineProperty(program.options[0], "description", { get: () => expect.unreachable() });
  const root = fromCommander(program)
    .subcommand("lazy", () => expect.unreachable())
    .subcommand(completion);
  expect((await run(root, ["--fast"])).output).toBe("ran\n");
  expect((await run(root, ["completion", "fish"])).exitCode).toBe(0);
});

describe("in the test runner, an action", () => {
  const acting = (action) => fromCommander(new Command("app").argument("[word]").action(action));

  test("has the run's stdin, folder, variables and words", async () => {
    const before = [process.cwd(), { ...process.env }, process.argv, process.stdin];
    const root = acting(async () => {
      const input = (await process.stdin.toArray()).join();
      console.log(input, process.cwd(), JSON.stringify(process.env), process.argv.slice(2).join());
    });
    expect((await run(root, ["w"], { stdin: "in", cwd, env: { A: "1" } })).output).toBe(`in ${cwd} {"A":"1"} w\n`);
    expect([process.cwd(), { ...process.env }, process.argv, process.stdin]).toEqual(before);
  });

  test("ends at process.exit, even if it catches that", async () => {
    const root = acting(() => {
      try {
        process.exit(3);
      } catch {
        console.log("too late");
        process.exit(4);
      }
    });
    expect(await run(root)).toMatchObject({ output: "", exitCode: 3 });
  });

  test("may set process.exitCode, throw, or run another line", async () => {
    const error = new Error("broken");
    const setting = acting((code) => {
      process.exitCode = Number(code);
    });
    const results = await Promise.all(["5", "0", "6"].map((code) => run(setting, [code])));
    expect(results.map(({ exitCode }) => exitCode)).toEqual([5, 0, 6]);
    expect(await run(acting(() => Promise.reject(error)))).toMatchObject({ error, exitCode: 1 });
    expect((await run(acting(() => runInside(acting(says("inner")), [], { stdout: process.stdout })))).output).toBe(
      "inner\n",
    );
  });

  test("is given up at an abort, so that the next line runs", async () => {
    const controller = new AbortController();
    const stuck = acting(() => new Promise(() => controller.abort()));
    expect((await run(stuck, [], { signal: controller.signal })).exitCode).toBe(130);
    expect((await run(acting(says("next")))).output).toBe("next\n");
  });

  test("has the exit code of an error from exitOverride", async () => {
    const root = fromCommander(new Command("app").exitOverride());
    expect(await run(root, ["--help"])).toMatchObject({ stderr: "", exitCode: 0 });
    expect(await run(root, ["-x"])).toMatchObject({ stderr: "error: unknown option '-x'\n", exitCode: 1 });
  });
});

test("the REPL runs the lines of commander", async () => {
  const program = new Command("app");
  program.command("hi").action(says("hello"));
  const { output } = await run(fromCommander(program).subcommand(repl), ["repl"], { stdin: "hi\nhi --version\n" });
  expect(output).toStartWith("hello\nerror: unknown option '--version'\n");
});

describe("check", () => {
  const root = fromCommander(new Command("app").version("1.0.0"));
  test.each([
    ["option", root.option("x")],
    ["option", root.include(command("part").option("x"))],
    ["argument", root.argument("x")],
    ["config", root.config()],
    ["run", root.run(() => {})],
    ["beforeRun", root.beforeRun((args) => args)],
    ["persistentBeforeRun", root.include(updateNotice({ url: "" })).persistentBeforeRun((args) => args)],
    ["defaultSubcommand", root.subcommand(completion).defaultSubcommand("completion")],
  ])("refuses %s on the root, and so does a run", async (call, wrong) => {
    const message = `app: cannot have ${call}(), since commander reads its lines`;
    await expect(check(wrong)).rejects.toThrow(message);
    expect((await run(wrong)).stderr).toContain(message);
  });

  test("takes the update command and notice", async () => {
    const url = "https://example.com/releases";
    await check(root.include(updateNotice({ url })).subcommand(updateCommand({ url })));
  });

  test("finds the mistakes of mounted commands, and a program that is not the root", async () => {
    await expect(check(root.subcommand(command("idle")))).rejects.toThrow("app idle: has no handler");
    const aliased = root.subcommand("lazy", () => ({ default: completion.aliases("c") }));
    await expect(check(aliased)).rejects.toThrow("its aliases must be in a summary");
    await expect(check(command("top").subcommand(root))).rejects.toThrow(
      "top app: a commander program must be the root",
    );
  });
});

test.each([
  [undefined, "pass the program itself"],
  [Promise.resolve(), "pass the program itself"],
  [{ name() {}, parseAsync() {} }, "upgrade commander"],
])("fromCommander refuses %p", (given, remedy) => {
  expect(() => fromCommander(given)).toThrow(remedy);
});

test("Tab offers again an option whose parser may collect or count", async () => {
  const program = new Command("app")
    .option("--include <dir>", "", (dir, all = []) => [...all, dir])
    .option("--increase", "", (_, count) => count + 1, 0)
    .option("--index <n>");
  const line = "--include a --increase --index 1 --in";
  expect(await offered(fromCommander(program), line)).toEqual(["--include", "--increase"]);
});

test("a man page has all the added help, with its columns, and Tab asks for none of it", async () => {
  let calls = 0;
  const program = new Command("app").addHelpText("beforeAll", () => `Top ${++calls}`).addHelpText("afterAll", "Bottom");
  program.command("sub").addHelpText("before", "Above").addHelpText("after", "a    # one");
  const root = fromCommander(program);
  await offered(root, "sub --");
  expect(calls).toBe(0);
  expect((await manPages(root))["app-sub.1"]).toMatch(/Top.*Above.*\na(\\0){3} # one.*Bottom/s);
  expect((await manPages(fromCommander(program).beforeHelp("Own")))["app.1"]).toContain("Own");
});
