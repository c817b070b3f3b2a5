import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { spawn } from "create-cheer/test";
import { citizens } from "../../support/citizen.ts";
import { sandbox, snapshot } from "../../support/sandbox.ts";
import { keys, terminal } from "../../support/terminal.ts";

setDefaultTimeout(60_000);
const folder = sandbox();
const runtimeCache = folder();
const PROMPT = "citizen> ";

describe.each(citizens)("on %s", (_runtime, citizen) => {
  async function open(name = "repl", cwd = folder()) {
    const app = terminal([citizen, name], { cwd, env: { HOME: cwd, XDG_CACHE_HOME: runtimeCache, REGION: "eu" } });
    await app.waitFor(PROMPT);
    /** Types keys, waits for the reply, and then for the next prompt. */
    app.exchange = async (typed, reply) => {
      app.type(typed);
      await app.waitFor(reply);
      await app.waitFor(PROMPT);
    };
    return app;
  }

  test("edits lines, recalls them, survives errors, and leaves at Ctrl-D with no file written", async () => {
    const cwd = folder();
    await using app = await open("repl", cwd);
    expect(app.text).toStartWith("citizen 1.0\n");
    await app.exchange(`say ac${keys.left}b\r`, "said abc.");
    await app.exchange(`${keys.up} d\r`, "said abc|d.");
    await app.exchange("say 'open\r", "unclosed ' quote");
    await app.exchange("play crash\r", "error: it broke");
    await app.exchange("play stray\r", /cleaned\nerror: nobody awaits this/);
    await app.exchange(`say dropped${keys.ctrlC}`, "^C");
    await app.exchange("say 1\rsay 2\rsay ", /said 1\.\n[\s\S]*said 2\./);
    await app.exchange("3\r", "said 3.");
    app.type(keys.ctrlD);
    expect(await app.exited).toBe(0);
    expect(app.text).not.toContain("said dropped");
    expect(snapshot(cwd)).toEqual({});
  });

  test.each([
    ["pl", "play ", "one\r", "one\n"],
    ["play on", "play one ", "\r", "one\n"],
    ["say my", "say my\\ file ", "\r", "said my file."],
    ["say 'my", "say 'my file' ", "\r", "said my file."],
    ["say d", "say dir/", "x\r", "said dir/x."],
    ["comm", "commands ", "\r", "List the commands"],
  ])("Tab after %j", async (typed, completed, rest, reply) => {
    await using app = await open("repl", folder({ "my file": "", "dir/inner": "" }));
    app.type(typed);
    await app.waitFor(typed);
    app.type(keys.tab);
    await app.waitFor(completed.slice(typed.length));
    await app.exchange(rest, reply);
    expect(app.text).toContain(PROMPT + completed);
  });

  test("Ctrl-C stops the command and not the REPL", async () => {
    await using app = await open();
    app.type("play polite\r");
    await app.waitFor("ready\n");
    await app.exchange(keys.ctrlC, "stopping\ncleaned\n");

    app.type("play deaf\r");
    await app.waitFor("still here");
    await app.exchange(keys.ctrlC, "cleaned\n");
    // The abandoned handler prints every tenth of a second, so by now it would have shown.
    await Bun.sleep(500);
    app.type("say done\r");
    expect(await app.waitFor("said done.")).not.toContain("still here");
    await app.waitFor(PROMPT);
    app.type("exit\r");
    expect(await app.exited).toBe(0);
  });

  test("SIGTERM cleans up and ends the REPL", async () => {
    await using app = await open();
    app.type("play polite\r");
    await app.waitFor("ready\n");
    app.child.kill("SIGTERM");
    await app.waitFor("cleaned");
    await app.exited;
    expect(app.child.signalCode).toBe("SIGTERM");
  });

  test("a command can prompt and read the terminal", async () => {
    await using app = await open();
    app.type("sign-up me --plan free --age 20 --quiet\r");
    await app.waitFor("Password?");
    await app.exchange("abc\r", '"length":3');
    app.type("sign-up\r");
    await app.waitFor("Who are you?");
    await app.exchange(keys.ctrlC, "");
    app.type("play cat\r");
    await app.waitFor("reading\n");
    await app.exchange(`a\r${keys.ctrlD}`, 'got "a\\n"');
    app.type("play cat\r");
    await app.waitFor("reading\n");
    await app.exchange(keys.ctrlC, "^C");
    await app.exchange("say end\r", "said end.");
    expect(app.text).not.toContain("abc");
  });

  test("the history file is private, lasts, and holds no secret", async () => {
    const cwd = folder({ "state/history": "say old\r\nsay older" });
    const file = join(cwd, "state/history");
    await using first = await open("remember", cwd);
    expect(first.text).toStartWith("Welcome\n");
    await first.exchange("say new\r", "said new.");
    await first.exchange("say --token hunter2\r", "said .");
    await first.exchange("say -- —token=hunter2\r", "said —");
    await first.exchange("say --tokn hunter2\r", "unknown option");
    await first.exchange("hunter2\r", "unknown command");
    await first.exchange("sya --token hunter2\r", "unknown command");
    await first.exchange("say --token 'hunter2\r", "unclosed");
    expect(readFileSync(file, "utf8")).toBe("say old\r\nsay older\nsay new\n");
    expect(statSync(file).mode & 0o777).toBe(0o600);

    await using second = await open("remember", cwd);
    await second.exchange(`${keys.up.repeat(3)}\r`, "said old.");
  });

  test("lines of the history file that are not text stay in it, and are not recalled", async () => {
    const old = Buffer.from("\xef\xbb\xbfsay old\nsay caf\xe9\nsay \x1b[2J\nsay \xe6", "latin1");
    const cwd = folder({ "state/history": old });
    await using app = await open("remember", cwd);
    await app.exchange(`${keys.up} too\r`, "said old|too.");
    expect(readFileSync(join(cwd, "state/history"))).toEqual(Buffer.concat([old, Buffer.from("\nsay old too\n")]));
  });

  test("a history file that cannot be written is a warning", async () => {
    await using app = await open("remember", folder({ state: "a file" }));
    expect(app.text).toContain("warning: history will not be saved");
    await app.exchange("say a\r", "said a.");
  });

  test.each(["repl", "remember"])("piped, '%s' has no banner or prompt, and fails if a line did", async (name) => {
    const result = await spawn(citizen, [name], { stdin: "\ufeffsay a\r\nplay crash\r\nsay b", cwd: folder() });
    expect(result).toMatchObject({ stdout: "said a.\nsaid b.\n", stderr: "error: it broke\n", exitCode: 1 });
  });

  test("piped, a rejection that nothing awaits fails the run but not the next line", async () => {
    const result = await spawn(citizen, ["repl"], { stdin: "play loose\nsay b\n" });
    expect(result).toMatchObject({ stdout: "said b.\n", stderr: "error: nobody awaits this\n", exitCode: 1 });
  });
});
