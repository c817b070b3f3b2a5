import { describe, expect, test } from "bun:test";
import { command, DefinitionError, run as runPlain, UsageError } from "create-cheer";
import { ask, confirm, logger, progress, standardFlags, style } from "create-cheer/kit";
import { run } from "create-cheer/test";
import picocolors from "picocolors";
import { execute } from "../../../src/core/run/execute.ts";
import { hostOf } from "../../../src/core/run/run.ts";
import { createRun } from "../../../src/core/run/state.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const base = command("app").include(standardFlags).option("token", { secret: true });
const app = (handler) => base.run((_args, context) => handler(context));
const terminal = { columns: 80 };

function byHand(isTTY = false) {
  const written = [];
  const stream = { write: (data) => void written.push(data), isTTY, columns: isTTY ? 60 : undefined };
  const context = { env: {}, cwd: "/", stdout: stream, stderr: stream, stdin: { isTTY: false } };
  return { written, context: { ...context, signal: new AbortController().signal } };
}

describe("logger", () => {
  const all = app((context) => {
    for (const [level, log] of Object.entries(logger({ ...context }))) log(level);
  });
  const loud = "warning: warn\nerror: error\n";

  test.each([
    [[], `info\nsuccess\n${loud}`],
    [["-v"], `debug: debug\ninfo\nsuccess\n${loud}`],
    [["-q"], loud],
    [["-qv"], loud],
  ])("%j", async (argv, stderr) => expect(await run(all, argv)).toMatchObject({ stdout: "", stderr }));

  test.each([
    ["a\nb\x1b[2J\x1b[8m", "a\\nb\\x1b[2J\\x1b[8m\n"],
    ["key hunter2hunter2", "key ***\n"],
  ])("%j stays one safe line", async (message, stderr) => {
    const cli = app((context) => logger(context).info(message));
    expect(await run(cli, ["--token", "hunter2hunter2"], { terminal })).toMatchObject({ stderr });
  });

  const logged = async (message, options) => {
    const cli = app((context) => logger(context).info(message(style(context, "stderr"))));
    return (await run(cli, ["--token", "hunter2hunter2"], options)).stderr;
  };

  test.each([
    [() => picocolors.createColors(true).green("ok"), "\x1b[32mok\x1b[39m\x1b[0m", "ok"],
    [({ red }) => red("a-b").replace("-", "+"), "\x1b[31ma+b\x1b[39m\x1b[0m", "a+b"],
    [({ red, blue }) => red(`a${blue("b")}c`), "\x1b[31ma\x1b[34mb\x1b[31mc\x1b[39m\x1b[0m", "abc"],
    [({ inverse }) => inverse("a"), "\x1b[7ma\x1b[27m\x1b[0m", "a"],
    [() => "a\x1b[01;4;38;5;8mb", "a\x1b[01;4;38;5;8mb\x1b[0m", "ab"],
    [() => "\x1b[48;2;8;8;8ma\x1b[m", "\x1b[48;2;8;8;8ma\x1b[m\x1b[0m", "a"],
    [() => "\x1b[31;8ma\x1b[5m\x1b[38;5m", ...Array(2).fill("\\x1b[31;8ma\\x1b[5m\\x1b[38;5m")],
    [() => "\x1b\x1b[1m[2J", "\\x1b\x1b[1m[2J\x1b[0m", "\\x1b[2J"],
    [() => "key hun\x1b[1mter2hun\x1b[22mter2", "key ***", "key ***"],
  ])("styles pass where there is colour, and are dropped elsewhere: %#", async (message, coloured, plain) => {
    expect(await logged(message, { terminal })).toBe(`${coloured}\n`);
    expect(await logged(message, { terminal, env: { NO_COLOR: "1" } })).toBe(`${plain}\n`);
    expect(await logged(message)).toBe(`${plain}\n`);
  });

  test("a style lets no other code through", async () => {
    const cli = app((context) => logger(context).info(style(context, "stderr").bold("a\x1b[8m")));
    expect((await run(cli, [], { terminal })).stderr).toBe("\x1b[1ma\\x1b[8m\x1b[22m\x1b[0m\n");
  });
});

test.each([
  [{}, "x"],
  [{ terminal }, "\x1b[31mx\x1b[39m"],
  [{ terminal, env: { NO_COLOR: "1" } }, "x"],
  [{ terminal, env: { TERM: "dumb" } }, "x"],
  [{ terminal, env: { CI: "true" } }, "x"],
  [{ env: { CI: "true", FORCE_COLOR: "1" } }, "\x1b[31mx\x1b[39m"],
])("style with %j", async (options, expected) => {
  const cli = app((context) => style(context).red("x"));
  expect((await run(cli, [], options)).return).toBe(expected);
});

describe("standardFlags", () => {
  test("an app's own options of those names mean nothing", async () => {
    const cli = command("app")
      .option("quiet", { type: "boolean" })
      .option("yes", { type: "boolean" })
      .option("noInput", { type: "boolean" })
      .run((_args, context) => {
        logger(context).info("heard");
        return confirm(context, "Go?");
      });
    const result = await run(cli, ["--quiet", "--yes", "--no-input"], { answers: [false] });
    expect(result).toMatchObject({ return: false, stderr: "heard\n? Go? No\n" });
    expect((await run(cli)).stderr).not.toContain("add --yes");
  });

  test.each([[[]], [["again"]]])("no config file can set yes: %j", async (argv) => {
    const sure = (_args, context) => confirm(context, "Go?");
    const again = command("again").option("yes", { type: "boolean", config: "user" }).run(sure);
    const cwd = folder({ "mine.json": { yes: true } });
    const result = await run(base.config().subcommand(again).run(sure), [...argv, "--config", "mine.json"], { cwd });
    expect(result.error.message).toBe("cannot ask 'Go?' without a terminal");
  });

  test("--no-input stops the prompts of options", async () => {
    const cli = base.option("name", { prompt: true, required: true }).run(({ name }) => name);
    expect((await run(cli, [], { answers: ["Ada"] })).return).toBe("Ada");
    expect((await run(cli, ["--no-input"], { answers: ["Ada"] })).error.kind).toBe("missing-required");
  });

  test("they reach hooks, and a standalone command that includes them", async () => {
    const login = command("login")
      .standalone()
      .include(standardFlags)
      .beforeRun(async (args, context) => ({ ...args, isSure: await confirm(context, "Go?") }))
      .run(({ isSure }) => isSure);
    expect((await run(base.subcommand(login), ["login", "-y"])).return).toBe(true);
  });
});

describe("confirm", () => {
  const cli = app((context) => confirm(context, "Go?"));

  test.each([
    [["-y"], undefined, true],
    [["-y", "--no-input"], undefined, true],
    [[], [true], true],
    [[], ["yes"], true],
    [[], [""], false],
  ])("%j with %j", async (argv, answers, expected) => {
    expect(await run(cli, argv, { answers })).toMatchObject({ return: expected, exitCode: 0 });
  });

  test.each([
    [[], {}, 2, "cannot ask 'Go?' without a terminal\n hint: to confirm, add --yes"],
    [[], { terminal }, 2, "cannot ask 'Go?'"],
    [["--no-input"], { answers: [true] }, 2, "cannot ask 'Go?' with --no-input"],
    [[], { answers: [] }, 1, "no answer for 'Go?'"],
    [[], { answers: [true, "extra"] }, 1, "1 answer left over after 'Go?'"],
    [[], { answers: ["maybe"] }, 1, "'Go?' must be true or false"],
  ])("%j with %j fails", async (argv, options, exitCode, text) => {
    expect(await run(cli, argv, options)).toMatchObject({ exitCode, stderr: expect.stringContaining(text) });
  });

  test("a lacking answer fails the run although the handler catches it", async () => {
    const catching = app((context) => confirm(context, "Go?").catch(() => false));
    expect((await run(catching, [], { answers: [] })).exitCode).toBe(1);
  });

  test("a run inside a run takes the same answers", async () => {
    const outer = app((context) => runPlain(cli, [], context));
    expect((await run(outer, [], { answers: [true] })).return).toBe(true);
  });
});

describe("ask", () => {
  const asking = (spec) => app((context) => ask(context, "What?", spec));

  test.each([
    [undefined, ["", "text"], "text"],
    [{ type: "integer", max: 5 }, ["x", "9", "3"], 3],
    [{ type: "boolean" }, [false], false],
    [{ default: "a", parse: (text) => [text] }, [""], ["a"]],
    [{ default: ({ env }) => env.X ?? "b" }, undefined, "b"],
    [{ choices: ["a", "b"] }, ["c", "b"], "b"],
    [{ choices: ["a", "b"], default: "b" }, [""], "b"],
    [{ choices: ["a", "b"], multi: true }, [["a", "b"]], ["a", "b"]],
    [{ choices: ["a", "b"], multi: true, default: ["a"] }, [[]], []],
    [{ type: "integer", multi: true }, ["1 2"], [1, 2]],
    [{ validate: (text) => (text === "no" ? "not that" : undefined) }, ["no", "yes"], "yes"],
  ])("%j with %j", async (spec, answers, expected) => {
    expect(await run(asking(spec), [], { answers })).toMatchObject({ return: expected, exitCode: 0, stdout: "" });
  });

  test.each([
    [{}, UsageError],
    [{ multi: true }, UsageError],
    [{ choices: [] }, DefinitionError],
    [{ choices: ["a"], default: "b" }, DefinitionError],
    [{ choices: ["a"], default: () => "b" }, DefinitionError],
  ])("%j with nobody to ask", async (spec, kind) => {
    const { error } = await run(asking(spec));
    expect(error).toBeInstanceOf(kind);
    expect(error.message).toContain("'What?'");
  });

  test("with no choices, it says that there is nothing to choose from", async () => {
    const { error } = await run(asking({ choices: [] }), [], { answers: ["a"] });
    expect(error.message).toContain("'What?' has nothing to choose from");
  });

  test.each([
    [{}, "X"],
    [{ terminal }, "\x1b[1m\x1b[31mX\x1b[39m\x1b[22m"],
  ])("what scripted answers write does not change: %j", async (options, mark) => {
    const cli = app(async (context) => {
      await ask(context, "Name?", { validate: (text) => (text === "root" ? "is taken" : undefined) });
      await ask(context, "Parts?", { choices: ["a", "b"], multi: true });
      await confirm(context, "Go?");
    });
    const { stderr } = await run(cli, [], { ...options, answers: ["root", "me", ["a", "b"], true] });
    expect(stderr).toBe(`? Name? root\n${mark} is taken\n? Name? me\n? Parts? a, b\n? Go? Yes\n`);
  });

  test("a secret answer is masked from then on", async () => {
    const cli = app(async (context) => {
      const key = await ask(context, "Key?", { secret: true });
      logger(context).info(key);
      throw new Error(`bad ${key}`);
    });
    expect((await run(cli, [], { answers: ["hunter2"] })).stderr).toBe("? Key? ***\n***\nerror: bad ***\n");
  });
});

describe("progress", () => {
  const counting = (options, amount = 1) =>
    app((context) => progress(context, "Work", async (task) => task.advance(amount) ?? "result", options));

  test.each([
    [{}, 0, "done"],
    [{ total: 3, unit: "files" }, 1, "done (1/3 files)"],
    [{ total: 2_500_000, unit: "bytes" }, 999_999, "done (1.0/2.5 MB)"],
    [{ total: Number.NaN }, Number.NaN, "done"],
  ])("in a pipe, with %j", async (options, amount, end) => {
    const expected = { return: "result", stdout: "", stderr: `Work...\nWork: ${end}\n` };
    expect(await run(counting(options, amount))).toMatchObject(expected);
  });

  test.each([[{}], [{ terminal }]])("-q shows nothing: %j", async (options) => {
    expect(await run(counting(), ["-q"], options)).toMatchObject({ return: "result", output: "" });
  });

  test.each([1, 5, 12, 20, 40, 61, 200])("no line is as wide as %d columns", async (columns) => {
    const cli = app((context) =>
      progress(context, "日本語 ".repeat(40), (task) => {
        for (const total of [0, 7, 1e15, undefined]) task.update({ total }) ?? task.advance(5);
      }),
    );
    const { stderr } = await run(cli, [], { terminal: { columns } });
    const widths = stderr.split("\r").map((frame) => Bun.stringWidth(frame.trim()));
    expect(Math.max(...widths)).toBeWithin(1, Math.max(columns, 2));
  });

  test("drawing is throttled, whatever changes", async () => {
    const started = Date.now();
    const cli = app(async (context) => {
      for (let job = 0; job < 500; job++) {
        await progress(context, "Work", ({ update }) => {
          for (let step = 0; step < 20; step++) update({ title: `Work ${step}` }) ?? context.print("line");
        });
      }
    });
    const { stderr, stdout } = await run(cli, [], { terminal });
    expect(stdout).toBe("line\n".repeat(10_000));
    expect(stderr.split("Work").length).toBeLessThan(20 + (Date.now() - started) / 30);
  });

  test("a first jump is no speed", async () => {
    const work = async (task) => {
      task.advance(500e6);
      for (let step = 0; step < 6; step++) await Bun.sleep(100).then(() => task.advance(1e5) ?? task.update({}));
    };
    const cli = app((context) => progress(context, "Get", work, { total: 1e9, unit: "bytes" }));
    const { stderr } = await run(cli, [], { terminal });
    const rates = [...stderr.matchAll(/([\d.]+) (\w?B)\/s/g)].map(([, n, unit]) => n * { kB: 1e3, MB: 1e6 }[unit]);
    expect(Math.max(...rates)).toBeWithin(1e4, 3e6);
  });

  test("a title has its secrets masked", async () => {
    const cli = app((context) => progress(context, "GET /?key=hunter2", () => {}));
    for (const options of [{}, { terminal }])
      expect((await run(cli, ["--token=hunter2"], options)).stderr).toContain("GET /?key=***");
  });

  test("a busy loop ends once the run is stopped, and cleanup may still show progress", async () => {
    const controller = new AbortController();
    const cli = app((context) => {
      context.defer(() => progress(context, "Tidy", (task) => task.advance()));
      return progress(context, "Work", (task) => {
        controller.abort();
        for (;;) task.advance(0);
      });
    });
    const stderr = "Work...\nWork: stopped\nTidy...\nTidy: done (1)\n";
    expect(await run(cli, [], { signal: controller.signal })).toMatchObject({ exitCode: 130, stderr });
  });

  test("runs at the same time stay apart", async () => {
    const { promise, resolve } = Promise.withResolvers();
    const [first, second] = await Promise.all(
      [
        app((context) => progress(context, "First", () => promise)),
        app((context) => progress(context, "Second", resolve)),
      ].map((cli) => run(cli, [], { terminal })),
    );
    expect([first, second].map(({ stderr }) => [...new Set(stderr.match(/First|Second/g))])).toEqual([
      ["First"],
      ["Second"],
    ]);
  });

  test("a host can take it in place of stderr", async () => {
    const reports = [];
    const { written, context } = byHand(true);
    const host = { ...hostOf(context), onProgress: (report) => reports.push(report) };
    await execute(createRun(counting({ total: 2 }), [], host, undefined));
    expect(reports).toEqual([0, 1].map((done) => ({ title: "Work", done, total: 2 })));
    expect(written).toEqual([]);
  });
});

test.each([false, true])("a context built by hand works, and is left as it was (terminal: %p)", async (isTTY) => {
  const { written, context } = byHand(isTTY);
  const { write } = context.stderr;
  expect(await progress(context, "Work", () => logger(context).info("line") ?? 1)).toBe(1);
  expect(await ask(context, "What?", { default: "this" })).toBe("this");
  await expect(confirm(context, "Go?")).rejects.toBeInstanceOf(UsageError);
  expect(written).toContain("line\n");
  expect(written.join("")).toContain("Work");
  expect(context.stderr.write).toBe(write);
});
