import { expect, test } from "bun:test";
import { chmodSync, existsSync } from "node:fs";
import { join } from "node:path";
import { CliError, command, DefinitionError } from "create-cheer";
import { exec } from "create-cheer/kit";
import { repl } from "create-cheer/repl";
import { batchFileArguments, batchFileFault } from "../../../src/features/kit/exec/batch-file.ts";
import { sandbox, until } from "../../support/sandbox.ts";
import { byHand, within } from "./within.ts";

const folder = sandbox();
const sh = (context, script, options) => exec(context, ["sh", "-c", script], options);
const cwd = folder({ "bin/tool": "#!/bin/sh\necho mine", "bin/plain": "text", "sub/file": "" });
chmodSync(join(cwd, "bin/tool"), 0o755);

test("runs in the run's environment and folder, not the process's", async () => {
  const script = 'echo "$A,$B,$C,$HOME"; pwd';
  const options = { env: { B: "added", C: undefined }, cwd: "sub" };
  const result = await within((context) => sh(context, script, options), { cwd, env: { A: "a", B: "b", C: "c" } });
  expect(result.return).toEqual({ stdout: `a,added,,\n${cwd}/sub\n`, stderr: "", exitCode: 0 });
  expect(result.output).toBe("");
});

test.each([
  ["tool", { PATH: join(cwd, "bin") }, {}],
  ["tool", { PATH: "/nowhere" }, { env: { PATH: "bin" } }],
  ["./tool", {}, { cwd: "bin" }],
  ["~/tool", { HOME: join(cwd, "bin") }, {}],
])("finds %s with %j and %j", async (name, env, options) => {
  expect((await exec(byHand({ cwd, env }), [name], options)).stdout).toBe("mine\n");
});

test.each([
  [["sh"], { env: { PATH: "/nowhere" } }, "cannot run 'sh': it was not found in PATH"],
  [["tool"], { env: { PATH: ":" }, cwd: "bin" }, "cannot run 'tool': it was not found in PATH"],
  [["a\x1b[2J\n"], {}, "cannot run 'a\\x1b[2J\\n': it was not found in PATH"],
  [["./nope"], {}, "cannot run './nope': there is no such file"],
  [["./bin"], {}, "cannot run './bin': it is a folder"],
  [["plain"], { env: { PATH: "bin" } }, "cannot run 'plain': permission denied"],
  [[""], {}, "cannot run a program whose name is empty"],
  [["sh"], { cwd: "/no/such" }, "cannot run 'sh': its working folder '/no/such' does not exist"],
  [["sh"], { cwd: "/bin/sh" }, "cannot run 'sh': its working folder '/bin/sh' is a file"],
  [["sh", "a\0"], {}, "cannot run 'sh': no argument or variable can hold a NUL character"],
  [["sh"], { interactive: true }, "cannot run 'sh': it needs the terminal, which this run does not have"],
  [["sh", "-c", "exit 3"], {}, "'sh' failed with exit code 3"],
  [["sh", "-c", "printf '1%%\\r\\033[31mbad\\007\\n' >&2; exit 3"], {}, "'sh' failed with exit code 3\nbad\\x07"],
  [["sh", "-c", "seq 99 >&2; kill $$"], {}, "'sh' was ended by SIGTERM\n...\n90\n91\n92\n93\n94\n95\n96\n97\n98\n99"],
])("%j with %j is a CliError", async (argv, options, message) => {
  const { error, exitCode } = await within((context) => exec(context, argv, options), { cwd });
  expect(error).toBeInstanceOf(CliError);
  expect([error.message, exitCode]).toEqual([message, 1]);
  await expect(exec(byHand({ cwd }), argv, options)).rejects.toThrow(message);
});

test("arguments that the system cannot take are a CliError", async () => {
  await expect(sh(byHand(), "x".repeat(3e6))).rejects.toThrow("its arguments and environment are too long");
});

test.each([["git status"], [[]], [["echo", undefined]]])("%j is the author's mistake", async (argv) => {
  await expect(exec(byHand(), argv)).rejects.toBeInstanceOf(DefinitionError);
});

test.each([
  ["echo no >&2; exit 3", { stdout: "", stderr: "no\n", exitCode: 3 }],
  ["kill -9 $$", { stdout: "", stderr: "", exitCode: 137 }],
])("with check: false, %s is a result", async (script, result) => {
  expect(await sh(byHand(), script, { check: false })).toEqual(result);
});

test.each([
  ["echo 'a.ts(1,7): error TS2322'", "\na.ts(1,7): error TS2322"],
  ["echo report; echo >&2", "\nreport"],
  ["echo data; echo cause >&2", "\ncause"],
  ["seq 100", "\n...\n91\n92\n93\n94\n95\n96\n97\n98\n99\n100"],
  ["echo key hunter22", "\nkey ***"],
  ["printf 'caf\\351'", "\ncaf\ufffd"],
  ["printf 'a\\0b'", ""],
])("with nothing on stderr, a failure shows the end of stdout: %s", async (script, tail) => {
  const { error, stderr } = await within((context) => sh(context, `${script}; exit 2`), {
    argv: ["--token", "hunter22"],
  });
  expect(error.message).toBe(`'sh' failed with exit code 2${tail}`);
  expect(stderr).toStartWith("error: ");
});

test("stdin is empty unless it is given, and need not be read", async () => {
  async function* endless() {
    for (;;) yield "y\n".repeat(1000);
  }
  async function* broken() {
    yield "half";
    throw new Error("the source broke");
  }
  const context = byHand({ stdin: "the run's own" });
  expect((await exec(context, ["cat"])).stdout).toBe("");
  expect((await exec(context, ["cat"], { stdin: "é" })).stdout).toBe("é");
  expect((await exec(context, ["true"], { stdin: new Uint8Array(5e6) })).exitCode).toBe(0);
  expect((await exec(context, ["head", "-n", "1"], { stdin: endless() })).stdout).toBe("y\n");
  await expect(exec(context, ["cat"], { stdin: broken() })).rejects.toThrow("the source broke");
});

test.each([
  [[], { stdout: "out\n", stderr: "err" }],
  [["--json"], { stdout: '"out\\n"\n', stderr: expect.stringMatching(/^(out\nerr|errout\n)$/) }],
])("show writes to the run's streams, with %j", async (argv, written) => {
  const work = async (context) => (await sh(context, "echo out; printf err >&2", { show: true })).stdout;
  expect(await within(work, { argv })).toMatchObject({ ...written, return: "out\n" });
});

test("a secret is masked in the error and in the stderr that is shown", async () => {
  const work = (context) => sh({ ...context }, "echo 'bad key hunter22' >&2; exit 1", { show: true });
  const { stderr, error } = await within(work, { argv: ["--token", "hunter22"] });
  expect(error.message).toBe("'sh' failed with exit code 1\nbad key ***");
  expect(stderr).toBe("bad key ***\nerror: 'sh' failed with exit code 1\n       bad key ***\n");
});

test("output that is not text gets a warning", async () => {
  const { stderr, return: result } = await within((context) => exec(context, ["printf", "a\\351b"]));
  expect(result.stdout).toBe("a\ufffdb");
  expect(stderr).toStartWith("warning: the output of 'printf' is not valid UTF-8");
});

test("a copy's own signal stops its program alone, and one that has aborted starts none", async () => {
  const cwd = folder();
  const timeout = new AbortController();
  const work = async (context) => {
    const limited = { ...context, signal: timeout.signal };
    const other = sh(context, "until test -e go; do sleep 0.02; done; echo spared");
    const stopped = sh(limited, "touch started; exec sleep 600").catch((reason) => reason);
    await until(() => existsSync(join(cwd, "started")));
    timeout.abort("too slow");
    const reasons = [await stopped, await exec(limited, ["touch", "late"]).catch((reason) => reason)];
    await exec(context, ["touch", "go"]);
    return [...reasons, (await other).stdout];
  };
  expect((await within(work, { cwd })).return).toEqual(["too slow", "too slow", "spared\n"]);
  expect(existsSync(join(cwd, "late"))).toBe(false);
});

test("works on each line of a REPL, and leaves the later lines unread", async () => {
  const app = command("app").subcommand(
    command("cat").run((_, context) => sh(context, "cat; echo ran", { show: true })),
  );
  const { stdout, stderr, written } = byHand();
  expect(await repl(app, { stdin: "cat\ncat\n", stdout, stderr })).toBe(0);
  expect(written).toEqual({ stdout: "ran\nran\n", stderr: "" });
});

test.each([
  ["/plain", "/plain"],
  ["", '""'],
  ["a&b", '"a&b"'],
  ['a\\"b', '"a\\\\""b"'],
  ["a\\b c\\", '"a\\b c\\\\"'],
  ["%OS%", '"%CHEER_PERCENT%OS%CHEER_PERCENT%"'],
])("a batch file is given %j as %s", (word, written) => {
  expect(batchFileArguments(["x.cmd", word]).at(-1)).toBe(`"x.cmd ${written}"`);
});

test("what cmd.exe would cut short is refused", () => {
  expect(batchFileFault(["x.cmd", "a\nb"])).toContain("line break");
  expect(batchFileFault(["x.cmd", "a".repeat(9000)])).toContain("8000");
});

test.each([
  [{ cwd: "sub" }, `${cwd}/sub`],
  [{}, cwd],
  [{ cwd: "sub", env: { PWD: "/mine" } }, "/mine"],
])("PWD with %j", async (options, expected) => {
  const { stdout } = await exec(byHand({ cwd, env: { PWD: "/" } }), ["printenv", "PWD"], options);
  expect(stdout).toBe(`${expected}\n`);
});

test("a time limit names the program", async () => {
  const { stderr } = await within((context) =>
    exec({ ...context, signal: AbortSignal.timeout(200) }, ["sleep", "600"]),
  );
  expect(stderr).toMatch(/^error: .*'sleep'/);
});

test.each([
  ["printf half >&2", undefined],
  ["echo half >&2", undefined],
  ["printf half", { columns: 80 }],
])("the error after a shown `%s` starts its own line", async (script, terminal) => {
  const work = (context) => sh(context, `${script}; exit 1`, { show: true });
  expect((await within(work, { terminal, env: { NO_COLOR: "1" } })).output).toStartWith("half\nerror: ");
});

test("where a program's streams are sockets, its failure to open one by name gets a hint", async () => {
  const script = "echo 'cat: /dev/stdin: No such device or address' >&2; exit 1";
  expect((await within((context) => sh(context, script))).stderr).toContain("use - for /dev/stdin");
});

test("input that a background process holds but never reads is given up", async () => {
  const { promise: closed, resolve } = Promise.withResolvers();
  async function* endless() {
    try {
      for (;;) yield new Uint8Array(1e6);
    } finally {
      resolve("closed");
    }
  }
  const { stdout } = await sh(byHand(), "exec 3<&0; sleep 600 <&3 >/dev/null 2>&1 & echo $!", { stdin: endless() });
  try {
    expect(await closed).toBe("closed");
  } finally {
    process.kill(Number(stdout));
  }
});
