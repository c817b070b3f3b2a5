import { describe, expect, test } from "bun:test";
import { CliError, command, run, UsageError } from "create-cheer";
import { run as runAsMain } from "create-cheer/test";
import ship from "../../fixtures/ship.ts";

function streams() {
  const written = { stdout: "", stderr: "" };
  const sink = (name) => ({ write: (text) => (written[name] += text) });
  return { written, options: { stdout: sink("stdout"), stderr: sink("stderr") } };
}
const throwing = (error) =>
  command("app").run(() => {
    throw error;
  });

describe("run", () => {
  test("gives the result, and does not print it", async () => {
    const { written, options } = streams();
    const root = command("app").run(() => 42);
    expect(await run(root.output(String), [], options)).toBe(42);
    expect(written).toEqual({ stdout: "", stderr: "" });
  });

  test("prints help under prog, and gives nothing", async () => {
    const { written, options } = streams();
    expect(await run(ship, ["db", "-h"], { ...options, prog: "sh1p" })).toBeUndefined();
    expect(written.stdout).toContain("Usage: sh1p db");
  });

  test.each([
    [ship, ["nope"], "unknown-command", "unknown command 'nope'"],
    [throwing(new UsageError("bad mix")), [], "validation", "bad mix"],
  ])("prints and gives a usage error (%#)", async (root, argv, kind, message) => {
    const { written, options } = streams();
    const error = await run(root, argv, options);
    expect(error).toBeInstanceOf(UsageError);
    expect(error).toMatchObject({ kind, message });
    expect(written.stderr).toMatch(new RegExp(`^error: ${message}\n[^]*Usage: `));
  });

  test("rejects with any other error, and prints nothing", async () => {
    const { written, options } = streams();
    const error = new CliError("no");
    await expect(run(throwing(error), [], options)).rejects.toBe(error);
    expect(written.stderr).toBe("");
  });

  test("hands the context its surroundings", async () => {
    const leaf = command("leaf")
      .aliases("l")
      .run(async (_args, { root, prog, path, argv, env, cwd, json, stdin, stdout }) => {
        return { root, prog, path, argv, env, cwd, json, text: await stdin.text(), columns: stdout.columns };
      });
    const root = command("app").subcommand(leaf);
    const given = { prog: "p", env: { A: "1" }, cwd: "/here" };
    const stdout = { write() {}, isTTY: true, columns: 50 };
    const seen = await run(root, ["l"], { ...given, stdout, stdin: new Blob(["in"]).stream() });
    expect(seen).toEqual({ ...given, root, path: ["leaf"], argv: ["l"], json: false, text: "in", columns: 50 });
  });

  test("its signal aborts the context's, skips what has not started, and runs the cleanup", async () => {
    const controller = new AbortController();
    const log = [];
    const root = command("app")
      .beforeRun((args, { defer, signal }) => {
        defer(() => log.push("cleanup"));
        controller.abort(new Error("enough"));
        log.push(signal.aborted);
        return args;
      })
      .run(() => log.push("handler"));
    await expect(run(root, [], { signal: controller.signal })).rejects.toThrow("enough");
    expect(log).toEqual([true, "cleanup"]);
  });
});

describe("stdin", () => {
  async function* bytewise(text) {
    for (const byte of Buffer.from(text)) yield new Uint8Array([byte]);
  }
  const lines = command("app").run((_args, { stdin }) => Array.fromAsync(stdin.lines()));

  test.each([
    ["", []],
    ["a", ["a"]],
    ["a\n\nb\n", ["a", "", "b"]],
    ["\ufeffé\r\n日本\r\n", ["é", "日本"]],
  ])("lines of %j", async (text, expected) => {
    expect(await run(lines, [], { stdin: text })).toEqual(expected);
    expect(await run(lines, [], { stdin: bytewise(text) })).toEqual(expected);
  });

  test.each([
    ["UTF-16LE", Buffer.from("\ufeffé\r\n日本", "utf16le"), ["é", "日本"], ""],
    ["UTF-16BE", Buffer.from("\ufeffé\n", "utf16le").swap16(), ["é"], ""],
    ["U+FFFD itself", Buffer.from("\ufffd"), ["\ufffd"], ""],
    ["Latin-1", Buffer.from("é\né", "latin1"), ["\ufffd", "\ufffd"], /^warning: stdin is not valid UTF-8[^\n]*\n$/],
    ["a cut character", Buffer.from("aé").subarray(0, 2), ["a\ufffd"], /not valid UTF-8/],
    ["half a mark", Buffer.from([0xff]), ["\ufffd"], /not valid UTF-8/],
  ])("%s", async (_what, bytes, expected, warning) => {
    for (const stdin of [bytes, bytewise(bytes)]) {
      expect(await runAsMain(lines, [], { stdin })).toMatchObject({
        return: expected,
        stderr: warning && expect.stringMatching(warning),
      });
    }
  });

  test("text goes on where lines left off", async () => {
    const root = command("app").run(async (_args, { stdin }) => {
      for await (const first of stdin.lines()) return [first, await stdin.text()];
    });
    expect(await run(root, [], { stdin: "head\nbody\nmore" })).toEqual(["head", "body\nmore"]);
  });
});

describe("defer", () => {
  test.each([
    [undefined, "second"],
    ["handler", "handler"],
  ])("runs every callback, last first, and the first error survives (%#)", async (failure, survivor) => {
    const log = [];
    const failing = (name) => async () => {
      await Bun.sleep(0);
      log.push(name);
      throw new Error(name);
    };
    const root = command("app").run((_args, { defer }) => {
      defer(failing("first"));
      defer(failing("second"));
      defer(() => defer(() => log.push("late")));
      if (failure) throw new Error(failure);
    });
    await expect(run(root, [])).rejects.toThrow(survivor);
    expect(log).toEqual(["late", "second", "first"]);
  });
});

describe("failures", () => {
  test.each([
    [new CliError("no disk", { exitCode: 7, hint: "add one" }), 7, "error: no disk\n hint: add one\n"],
    [new CliError("", { exitCode: 4 }), 4, ""],
    [new CliError("wraps", { exitCode: 256 }), 1, "error: wraps\n"],
    [new Error("two\n  lines"), 1, "error: two lines\n"],
    [new Error(), 1, "error: Error\n"],
    [
      new TypeError("a bug"),
      1,
      expect.stringMatching(/^error: a bug\n {3}at: \S+run\.test\.ts:\d+:\d+\n hint: .*CHEER_DEBUG=1\n$/),
    ],
    [new Error("outer", { cause: new Error("inner", { cause: "inner" }) }), 1, "error: outer\ncause: inner\n"],
    [new CliError("outer", { cause: new Error("inner") }), 1, "error: outer\n"],
    [new AggregateError([new Error("x"), new Error("y")], "both"), 1, "error: both\ncause: x\ncause: y\n"],
    [
      new SuppressedError(new Error("closing"), new Error("using"), "two"),
      1,
      "error: two\ncause: using\ncause: closing\n",
    ],
    [
      Object.assign(new Error("failed"), { stderr: Buffer.from("1\x1b[2J\n2\n") }),
      1,
      "error: failed\n       1\\x1b[2J\n       2\n",
    ],
    [
      new AggregateError([new Error("web10"), new Error("web1")], "down"),
      1,
      "error: down\ncause: web10\ncause: web1\n",
    ],
    [new Error("outer: inner", { cause: new Error("inner") }), 1, "error: outer: inner\n"],
    [Object.assign(new Error("failed"), { stderr: "", stdout: "TS2322" }), 1, "error: failed\n       TS2322\n"],
    [Object.create(null), 1, expect.stringContaining("{}")],
    ["", 1, "error: an empty string was thrown\n"],
    [new Error("\x1b]0;title\x07\x1b[31m"), 1, "error: \\x1b]0;title\\x07\n"],
    ["text", 1, "error: text\n"],
    [{ code: 5 }, 1, "error: { code: 5 }\n"],
    [undefined, 1, "error: undefined\n"],
  ])("%p", async (error, exitCode, stderr) => {
    expect(await runAsMain(throwing(error))).toMatchObject({ exitCode, stderr, stdout: "" });
  });

  test("a failed quiet Bun.$ shows what the program said", async () => {
    const root = command("app").run(() => Bun.$`sh -c "echo why >&2; exit 3"`.quiet());
    expect((await runAsMain(root)).stderr).toBe("error: Failed with exit code 3\n       why\n");
    const { stderr } = await runAsMain(root.output(String), ["--json"]);
    expect(JSON.parse(stderr)).toMatchObject({ stderr: "why", exitCode: 1 });
  });

  test("CHEER_DEBUG adds the stack and the causes", async () => {
    const root = throwing(new CliError("outer", { cause: new Error("inner", { cause: "innermost" }) }));
    const { stderr } = await runAsMain(root, [], { env: { CHEER_DEBUG: "1" } });
    expect(stderr).toMatch(/run\.test\.ts:\d+[\s\S]*Caused by: Error: inner[\s\S]*Caused by: innermost/);
    expect((await runAsMain(root, [], { env: { CHEER_DEBUG: "0" } })).stderr).toBe("error: outer\n");
  });
});

describe("output", () => {
  const root = command("app")
    .option("size", { type: "integer" })
    .option("fail", { choices: ["handler", "cleanup"] })
    .run((args, { print, defer, json }) => {
      print(`json: ${json}`);
      const fail = () => {
        throw new CliError("failed", { exitCode: 3 });
      };
      if (args.fail === "handler") fail();
      if (args.fail === "cleanup") defer(fail);
      return Object.keys(args);
    })
    .afterRun((keys) => ({ keys, big: 2n ** 64n, set: new Set([1]), map: new Map([["a", 1]]) }))
    .output(async ({ keys }) => keys.join("+"));

  test("renders the final result", async () => {
    expect((await runAsMain(root)).stdout).toBe("json: false\nsize+fail\n");
    expect((await runAsMain(root, ["--json", "--no-json"])).stdout).toBe("json: false\nsize+fail\n");
  });

  test("--json prints it as JSON, and moves print to stderr", async () => {
    expect(await runAsMain(root, ["--json"])).toMatchObject({
      stdout: '{"keys":["size","fail"],"big":18446744073709551616,"set":[1],"map":{"a":1}}\n',
      stderr: "json: true\n",
    });
  });

  test.each([
    ["--size x --json", "invalid-value", 2],
    ["--bogus --json", "unknown-option", 2],
    ["--json --fail handler", "error", 3],
    ["--json --fail cleanup", "error", 3],
  ])("%s fails with one JSON object", async (line, kind, exitCode) => {
    const result = await runAsMain(root, line.split(" "));
    expect(result).toMatchObject({ stdout: "", exitCode });
    expect(JSON.parse(result.stderr.replace("json: true\n", ""))).toMatchObject({
      kind,
      exitCode,
      message: expect.any(String),
    });
  });

  test("a warning is part of that object, and is printed as usual after a success", async () => {
    const old = root.deprecated();
    const { stderr } = await runAsMain(old, ["--json", "--fail", "handler"]);
    expect(JSON.parse(stderr.replace("json: true\n", "")).warnings).toEqual(["'app' is deprecated"]);
    expect((await runAsMain(old, ["--json"])).stderr).toContain("warning: 'app' is deprecated");
  });

  test.each([
    [
      async function* () {
        yield* [1, 2];
      },
      "[1,2]",
    ],
    [
      function* () {
        yield* [1, 2];
      },
      "[1,2]",
    ],
    [
      () => ({ keys: new Map([["a", 1]]).keys(), pattern: /a/, error: new Error("e") }),
      '{"keys":["a"],"pattern":"/a/","error":{"name":"Error","message":"e"}}',
    ],
    [() => [new Map([[{ a: 1 }, 2]]), new Uint8Array([7]).buffer], '[[[{"a":1},2]],[7]]'],
    [() => ["1", -1n], '["1",-1]'],
  ])("--json loses nothing (%#)", async (handler, json) => {
    expect((await runAsMain(command("app").run(handler).output(String), ["--json"])).stdout).toBe(`${json}\n`);
  });

  test("--json refuses a promise inside the result", async () => {
    const forgetful = command("app")
      .run(() => ({ rows: Promise.resolve([]) }))
      .output(String);
    expect(await runAsMain(forgetful, ["--json"])).toMatchObject({
      stdout: "",
      stderr: expect.stringContaining("'rows'"),
      exitCode: 1,
    });
  });

  test("no result is null, and no text is no line", async () => {
    const silent = command("app")
      .run(() => {})
      .output(() => "");
    expect([(await runAsMain(silent)).stdout, (await runAsMain(silent, ["--json"])).stdout]).toEqual(["", "null\n"]);
  });
});
