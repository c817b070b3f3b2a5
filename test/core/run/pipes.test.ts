import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { spawn } from "create-cheer/test";
import { citizens } from "../../support/citizen.ts";
import { exec, sandbox } from "../../support/sandbox.ts";
import { testInAll } from "../../support/tools.ts";

setDefaultTimeout(180_000);
const folder = sandbox();

describe.each(citizens)("on %s", (runtime, citizen) => {
  /** Runs a line of bash in which `app` is the binary. The exit code is that of the first command. */
  const bash = (line, cwd = folder()) =>
    exec(["bash", "-c", `app() { "$0" play "$@"; }; ${line}; exit $PIPESTATUS`, citizen], { cwd });

  test("a slow reader gets every line, in order with console.log", async () => {
    const { stdout, exitCode } = await bash("app mixed 60000 | (sleep 1; cat)");
    expect(stdout).toBe(Array.from({ length: 60_000 }, (_, line) => `${line}\n`).join(""));
    expect(exitCode).toBe(0);
  });

  test("a file gets every line, after what it already held", async () => {
    const { stdout } = await bash(
      "{ echo first; app many 100 2>/dev/null; echo last; } > out; app one >> out; cat out",
    );
    const lines = Array.from({ length: 100 }, (_, line) => `line ${line}\n`).join("");
    expect(stdout).toBe(`first\n${lines}last\none\n`);
  });

  testInAll("ten times the lines take no more memory", async () => {
    const peaks = [];
    for (const count of runtime === "the binary" ? [1_000_000, 10_000_000] : [200_000, 2_000_000]) {
      const { stdout, stderr } = await bash(`app many ${count} | (sleep 1; wc -l)`);
      expect(Number(stdout)).toBe(count);
      peaks.push(Number(stderr));
    }
    expect(peaks[1]).toBeLessThan(peaks[0] * 1.5);
  });

  test("a closed pipe ends an endless loop, with cleanup and no message", async () => {
    const cwd = folder();
    expect(await bash("app endless | head -1", cwd)).toEqual({ stdout: "y\n", stderr: "", exitCode: 141 });
    expect(existsSync(join(cwd, "cleaned"))).toBe(true);
    expect(await bash("app ticker | head -1")).toEqual({ stdout: "tick\n", stderr: "", exitCode: 141 });
  });

  test.each(["one", "endless", "swallow", "--help"])("a full disk fails '%s' with a message", async (scene) => {
    const { stderr, exitCode } = await bash(`app ${scene} > /dev/full`);
    expect(stderr).toStartWith("error: cannot write to stdout: no space left on device\n");
    expect(exitCode).toBe(1);
  });

  test("with stderr full, the exit code still tells", async () => {
    expect((await bash("app nope 2> /dev/full")).exitCode).toBe(2);
  });

  test.each([
    ["crash", 1, "", "error: it broke\n"],
    ["refuse", 7, "", "error: not today\n hint: try tomorrow\n"],
    ["code", 3, "", ""],
    ["stray", 1, "cleaned\n", "error: nobody awaits this\n"],
    ["late", 1, "", "error: after the handler\n"],
    ["lost", 1, "", "error: lost\n"],
    ["loose", 1, "", "error: nobody awaits this\n"],
    [
      "stalled",
      1,
      "",
      expect.stringMatching(runtime === "Deno" ? /never resolved/ : /^error: the command never finished/),
    ],
    ["exitInCleanup", 1, "", "error: the cause\n"],
    ["failAtExit", 1, "", "error: it broke\n"],
    ...(runtime === "Deno"
      ? []
      : [["stalledCleanup", 1, "cleaned\n", expect.stringMatching(/^error: the cause\nerror: a cleanup never/)]]),
    ["twice", 1, "", "error: the work failed\nerror: so did the cleanup\n"],
    ["child", 1, "", expect.stringMatching(/its own words\n$/)],
    ["bug", 1, "", expect.stringMatching(/^error: a bug\ncause: the reason\n.* hint: .*CHEER_DEBUG=1\n$/s)],
    ["quit", 4, "cleaned\n", ""],
  ])("%s exits %d", async (scene, exitCode, stdout, stderr) => {
    expect(await spawn(citizen, ["play", scene])).toMatchObject({ exitCode, stdout, stderr });
  });

  test("a failure is told although the cleanup goes on", async () => {
    await using child = Bun.spawn([citizen, "play", "slowCleanup"], { stderr: "pipe" });
    const { value } = await child.stderr.getReader().read();
    child.kill("SIGKILL");
    expect(Buffer.from(value).toString()).toBe("error: the cause\n");
  });

  test("CHEER_DEBUG points into the author's source", async () => {
    const source = await Bun.file(join(import.meta.dir, "../../fixtures/citizen.ts")).text();
    const line = source.slice(0, source.indexOf("a bug")).split("\n").length;
    const { stderr } = await spawn(citizen, ["play", "bug"], { env: { CHEER_DEBUG: "1" } });
    expect(stderr).toContain(`citizen.ts:${line}:`);
    expect(stderr).toContain("Caused by: Error: the reason");
  });

  test("spawn gives stdin, and kills a program at its timeout", async () => {
    expect((await spawn(citizen, ["play", "cat"], { stdin: "é\n" })).output).toBe('reading\ngot "é\\n"\n');
    expect((await spawn(citizen, ["play", "busy"], { timeout: 200 })).exitCode).toBe(137);
  });

  test.each([
    [["play", "head"], "a\n", "first a\n"],
    [["repl"], "say a\nexit\n", "said a.\n"],
    [["remember"], "exit\n", ""],
  ])("%j ends although its stdin stays open", async (argv, typed, printed) => {
    await using child = Bun.spawn([citizen, ...argv], { stdin: "pipe" });
    child.stdin.write(typed);
    child.stdin.flush();
    expect([await child.stdout.text(), await child.exited]).toEqual([printed, 0]);
  });

  test.each(["--help", "--version", "nope"])(
    "a timer left at the top of the program does not hold %s",
    async (word) => {
      expect((await spawn(citizen, [word], { env: { LEFTOVER: "1" } })).exitCode).toBe(word === "nope" ? 2 : 0);
    },
  );

  test("a closed pipe ends process.stdout.write quietly too", async () => {
    expect(await bash("app stream | head -1")).toEqual({ stdout: "y\n", stderr: "", exitCode: 141 });
  });

  const warned = expect.stringMatching(/^warning: .* is not valid UTF-8[^\n]*\n$/);
  test.each([
    ["printf 'caf\\xe9' > in; app cat < in", 'reading\ngot "caf\ufffd"\n', warned],
    ["app cat < <(printf '\\xff\\xfea\\0\\xe9\\0')", 'reading\ngot "aé"\n', ""],
    ["printf 'a\\n' > in; { app cat; cat; } < in", 'reading\ngot "a\\n"\n', ""],
    ["app cat < .", "reading\n", "error: cannot read stdin: it is a folder\n"],
    ['"$0" say "$(printf \'\\xef\\xbf\\xbd\')"', "said \ufffd.\n", ""],
    ['"$0" say --reveal --token-file <(echo abc)', "said abc.\n", ""],
    ['"$0" say --reveal --token-file - <<< abc', "said abc.\n", ""],
  ])("%s", async (line, stdout, stderr) => {
    expect(await bash(line)).toMatchObject({ stdout, stderr });
  });

  test.each(['"$0" say "$(printf \'caf\\xe9\')"', 'TOKEN="$(printf \'caf\\xe9\')" "$0" say'])(
    "%s is not taken in silence",
    async (line) => {
      const { stderr } = await bash(line);
      // Deno refuses such an argument itself.
      const isRefused = runtime === "Deno" && !line.startsWith("TOKEN");
      expect(stderr).toEqual(isRefused ? expect.stringMatching(/utf-8|unicode/i) : warned);
    },
  );

  test("stdin may be a file, from where the last reader left it", async () => {
    const { stdout } = await bash("printf 'a\\nb\\n' > in; { read -r _; app cat; } < in; app cat < /dev/null");
    expect(stdout).toBe('reading\ngot "b\\n"\nreading\ngot ""\n');
  });
});
