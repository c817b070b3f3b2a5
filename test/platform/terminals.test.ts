import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { join } from "node:path";
import { spawn } from "create-cheer/test";
import { onEveryRuntime } from "../support/runtimes.ts";
import { until } from "../support/sandbox.ts";
import { keys, terminal } from "../support/terminal.ts";
import { inAll, testInAll } from "../support/tools.ts";

setDefaultTimeout(60_000);
const askers = await onEveryRuntime(join(import.meta.dir, "../fixtures/asker.ts"));
const { up, down, left, backspace, ctrlC, ctrlD } = keys;
const paste = (text) => `\x1b[200~${text}\x1b[201~`;
const got = (...values) => `got ${JSON.stringify(values)}.`;
const isCursorShown = ({ raw }) => raw.lastIndexOf("\x1b[?25h") >= raw.lastIndexOf("\x1b[?25l");

describe.each(askers)("on %s", (_runtime, asker) => {
  const start = (argv, env, size) => terminal(argv, { env: { PATH: process.env.PATH, ...env }, ...size });
  const script = (line, env) => start(["bash", "-c", line, asker], env);

  /** A shell with job control. */
  async function shell() {
    const app = start(["bash", "--norc", "+o", "history", "-b", "-i"], { PS1: "sh$ ", APP: asker });
    await app.waitFor("sh$ ");
    return app;
  }

  /** Each step is what to wait for, and then what to type. */
  async function talk(app, ...steps) {
    for (const [wanted, typed] of steps) {
      await app.waitFor(wanted);
      if (typed !== undefined) app.type(typed);
    }
  }

  test.each([
    ["name", `ac${left}b\x01>\x05 gone\x17!\r`, ">abc !"],
    ["name", `日本語${backspace}😀${left}é\r`, "日本é😀"],
    ["name", `${"long ".repeat(20_000)}\r`, "long ".repeat(20_000)],
    ["name", "\ufffd\r", "\ufffd"],
    ["format", `${up}\r`, "yaml"],
    ["name", "escape\r", "escape"],
    ["format", `${down}${down}${up}\r`, "json"],
    ["language", "j\r", "java"],
    ["language", "json\r", "json"],
    ["language", "/k\r", "kotlin"],
    ["parts", "api \r", ["api"]],
    ["parts", "web api \r", ["api", "web"]],
    ["parts", "ios\r", ["ios"]],
    ["parts", "i\x01\r", ["api", "ios"]],
    ["format", "json\r", "json"],
    ["format", `zz\r${backspace}${backspace}ya\r`, "yaml"],
    ["formats", ` ${down} ${down} \r`, ["text", "yaml"]],
    ["formats", "\x01\r", ["text", "json", "yaml"]],
    ["formats", "\x01\x01\r", []],
    ["city", "\x1b[F\x1b[5~\r", "都市-19989"],
    ["city", `${up}\r`, "都市-19999"],
    ["city", "-1234\r", "都市-1234"],
    ["delete", `${left}\r`, true],
    ["token", "a\tb\r\n", "a\tb"],
    ["token", paste("one\r"), "one"],
    ["token", `${paste("one\r\ntwo\rthree\r")}\r`, "one\ntwo\nthree"],
  ])("keys %#: %s", async (name, typed, value) => {
    await using app = start([asker, name]);
    await talk(app, [/◆ .*\?/, typed], [/got .*\.\n/]);
    expect(app.text).toEndWith(`\n${got(value)}\n`);
    expect(app.raw.length).toBeLessThan(typed.length * 2 + 10_000);
  });

  test.each(["cols 0 rows 0", "cols 1 rows 1", "cols 12 rows 2", "cols 20 rows 3"])("stty %s", async (size) => {
    await using app = script(`stty ${size}; "$0" all`);
    await talk(app, ["Name?", "me\r"], ["Sure?", "y"], ["Token?", "abc\r"], ["Format?", `${down}\r`]);
    await app.waitFor(got("me", true, "abc", "json"));
  });

  test("no line of a list is as wide as the terminal, after a resize too", async () => {
    await using app = start([asker, "city"], {}, { cols: 80 });
    await app.waitFor("└");
    const drawn = app.raw.length;
    app.child.terminal.resize(10, 5);
    // It is erased at once, and drawn again when the size has settled.
    await until(() => app.raw.includes("\x1b[J", drawn));
    const before = app.raw.indexOf("\x1b[J", drawn) + "\x1b[J".length;
    await until(() => app.raw.includes("\x1b[J", before));
    const redrawn = app.raw.slice(before, app.raw.indexOf("\x1b[J", before));
    expect(redrawn.split("\n").map((line) => Bun.stringWidth(line) < 10)).toEqual(Array(5).fill(true));
  });

  test("a dumb terminal gets no escape codes", async () => {
    await using app = start([asker, "repl"], { TERM: "dumb" });
    await talk(
      app,
      ["asker> ", `alk${backspace}l\r`],
      ["Name?", `mx${backspace}e\r`],
      ["Sure?", "y"],
      ["Token?", "hunter2\r"],
      [/3\) yaml[\s\S]*Format\?/, "4\r"],
      [/not one of the choices[\s\S]*Format\?/, "2\r"],
      [got("me", true, "hunter2", "json"), "formats\r"],
      ["Format?", "yaml, 1\r"],
      [got(["yaml", "text"])],
    );
    // Deno clears the line before it starts the program.
    expect(app.raw.slice(app.raw.indexOf("asker"))).not.toContain("\x1b");
  });

  test("with NO_COLOR in the C locale, all that is drawn is ASCII without colour", async () => {
    await using app = start([asker, "all"], { NO_COLOR: "1", LC_ALL: "C" });
    await talk(app, ["Name?", "root\r"], ["is taken", "\x15me\rnabc\r\r"], ["got "]);
    expect(app.raw).not.toMatch(/\[[\d;]*m|\P{ASCII}/u);
  });

  test.each([
    ["token", "Token?", "one\rtwo\rthree\r", "several lines"],
    ["token", "", "one\rtwo\rthree\r", "several lines"],
    ["name", "Name?", Buffer.from("caf\xe9\r", "latin1"), "not valid UTF-8"],
    ["token", "Token?", Buffer.from("caf\xe9\r", "latin1"), "not valid UTF-8"],
  ])("refusal %#: %s asks again", async (name, question, typed, complaint) => {
    await using app = start([asker, name]);
    await talk(app, [question, typed], [complaint, "good\r"], [got("good")]);
  });

  test.each([
    ["before the start", "all", "", "me\ryes\rabc\ryaml\r", got("me", true, "abc", "yaml")],
    ["at the first question", "all", "Name?", `me\rnabc\r${down}\r`, got("me", false, "abc", "json")],
    ["for stdin", "read", "Name?", `me\ra\rb\r${ctrlD}`, got("me", "a\nb\n")],
    ["in the REPL", "repl", "asker> ", "token\rabc\rname\rme\r", /got \["abc"\][\s\S]*got \["me"\]/],
    ["for stdin in the REPL", "repl", "asker> ", `read\rme\ra\r${ctrlD}name\rx\r`, /"me","a\\n"[\s\S]*\["x"\]/],
  ])("takes answers typed ahead %s", async (_when, name, cue, typed, result) => {
    await using app = start([asker, name]);
    await talk(app, [cue, typed], [result]);
    expect(app.text).not.toContain("error");
  });

  /** Types at a person's speed. */
  async function typeSlowly(app, text) {
    for (const key of text) await Bun.sleep(150).then(() => app.type(key));
  }

  test.each([["yes\r", true], ...inAll(["y\r", true], ["no\r", false], ["maybe\rn\r", false])])(
    "%j at a person's speed answers one question",
    async (typed, value) => {
      await using app = start([asker, "deploy"]);
      await app.waitFor("Sure?");
      await typeSlowly(app, typed);
      await talk(app, ["Format?", `${down}\r`], [/got .*\.\n/]);
      expect(app.text).toEndWith(`${got(value, "json")}\n`);
    },
  );

  testInAll.each([
    ["es\rme\r", "me"],
    ["\rme\r", "me"],
    ["eve\r", "eve"],
    ["esther\r", "esther"],
  ])("%j, once y has brought the next question, gives %j", async (typed, name) => {
    await using app = start([asker, "greet"]);
    await talk(app, ["Sure?", "y"], ["Name?"]);
    await typeSlowly(app, typed);
    await app.waitFor(got(true, name));
  });

  test.each([
    ["name", "root\r", /root\n└ .*is taken/, "s\r", "roots"],
    ...inAll(
      ["name", "root\rme\r", "", "", "me"],
      ["pin", "12\r", "too short", "3456\r", "3456"],
      ["pair", "api db ios \r", "is closed", " \r", ["db", "ios"]],
    ),
  ])("a refused answer stays to be corrected, unless it is a secret: %s %j", async (name, typed, cue, more, value) => {
    await using app = start([asker, name]);
    await talk(app, [/◆ .*\?/, typed], [cue, more], [got(value)]);
  });

  testInAll("with no colour, a list with several answers shows its focus", async () => {
    await using app = start([asker, "formats"], { NO_COLOR: "1" });
    await talk(app, ["› ◻ text", down], ["› ◼ json"]);
  });

  testInAll("an option's question is asked in CI too", async () => {
    await using app = start([asker, "name"], { CI: "true" });
    await talk(app, ["Name?", "me\r"], [got("me")]);
  });

  testInAll("a question has colour although stdout is redirected", async () => {
    await using app = script('"$0" format >/dev/null');
    await app.waitFor("└");
    expect(app.raw).toContain("\x1b[32m●\x1b[39m text");
  });

  test("a refused answer does not put a secret that was typed ahead in the open", async () => {
    await using app = start([asker, "all"]);
    await talk(app, ["Name?", "root\rhunter2\r"], [/Name\?[\s\S]*was dropped/]);
    expect(app.text).not.toContain("hunter2");
  });

  test.each(["n", "maybe\r\r"])("%j at a required switch cancels", async (typed) => {
    await using app = start([asker, "delete"]);
    await talk(app, ["Sure?", typed], ["Cancelled"]);
    expect(await app.exited).toBe(1);
    expect(app.text).not.toContain("Usage");
  });

  test.each([
    ["format", "TERM", {}, 143],
    ["format", "HUP", {}, 129],
    ["format", "INT", {}, 130],
    ["format", "USR2", {}, 1],
    ["format", "USR2", { THEN: "exit" }, 4],
    ["repl", "TERM", {}, 143],
    ["repl", "HUP", {}, 129],
  ])("%s restores the terminal at SIG%s %j", async (name, signal, env, code) => {
    const run = `sh -c 'echo "pid $$."; exec "$0" ${name}' "$0"`;
    await using app = script(
      `before=$(stty -g); ${run}; code=$?; [ $before = $(stty -g) ] && echo "restored $code."`,
      env,
    );
    const [, pid] = /pid (\d+)/.exec(await app.waitFor(/Format\?|asker> /));
    process.kill(Number(pid), `SIG${signal}`);
    await app.waitFor(`restored ${code}.`);
    expect(isCursorShown(app)).toBe(true);
  });

  test.each([ctrlC, `\r${ctrlC}`])("%j at a question stops a script's loop", async (typed) => {
    await using app = script('for turn in 1 2; do "$0" format; done; echo after');
    await talk(app, ["Format?", typed]);
    await app.exited;
    expect(app.child.signalCode).toBe("SIGINT");
    expect(app.text).not.toMatch(/got|after/);
  });

  test("Ctrl-C still ends a busy handler after a question", async () => {
    await using app = start([asker, "spin"]);
    await talk(app, ["Name?", "me\r"], ["spinning", ctrlC]);
    await app.exited;
    expect(app.child.signalCode).toBe("SIGINT");
  });

  test.each(["format", "repl"])("%s ends when the terminal hangs up", async (name) => {
    await using app = start([asker, name]);
    await app.waitFor(/Format\?|asker> /);
    app.child.terminal.close();
    await app.exited;
    expect(app.child.signalCode).toBe("SIGHUP");
  });

  test.each([
    ["format", "Format?", down, "● json", "\r", got("json")],
    ["name", "Name?", `ac${left}`, /Name\?\n│ {2}ac/, "b\r", got("abc")],
    ["repl", "asker> ", `nme${left}${left}`, "asker> nme", "a\x05 --name x\r", got("x")],
  ])("Ctrl-Z and fg at %s", async (name, cue, before, redrawn, after, result) => {
    await using app = await shell();
    app.type(`"$APP" ${name}\r`);
    await talk(app, [cue, `${before}\x1a`], ["Stopped"], ["sh$ "]);
    expect(isCursorShown(app)).toBe(true);
    app.type("fg\r");
    await talk(app, [redrawn, "\x1a"], ["Stopped"], ["sh$ ", "bg\r"], ["Stopped", "fg\r"], [redrawn, after], [result]);
  });

  test("Ctrl-Z does nothing where no shell could bring the program back", async () => {
    await using app = start([asker, "name"]);
    await talk(app, ["Name?", "a\x1ab\r"], [got("ab")]);
  });

  test("a background job waits for fg", async () => {
    await using app = await shell();
    app.type('"$APP" name &\r');
    await app.waitFor("Stopped");
    expect(app.text).not.toContain("Name?");
    app.type("fg\r");
    await talk(app, ["Name?", "me\r"], [got("me")]);
  });

  test("a background job that has lost its shell takes the default", async () => {
    await using app = await shell();
    app.type('(parent=$BASHPID; (while kill -0 $parent 2>/dev/null; do :; done; "$APP" format </dev/tty) &)\r');
    await app.waitFor(got("text"));
    expect(app.text).not.toContain("Format?");
  });

  test("the REPL shows a late failure above the line, without an earlier line's secret", async () => {
    await using app = start([asker, "repl"]);
    await talk(
      app,
      ["asker> ", "leak --token hunter2 --after 200\r"],
      ["error: refused ***"],
      ["asker> ", "name\rx\r"],
    );
    await app.waitFor(got("x"));
  });

  test("a failure after a piped REPL has ended is shown, without the secret", async () => {
    const { stderr, exitCode } = await spawn(asker, ["repl"], { stdin: "leak --token hunter2 --after 200\n" });
    expect(stderr).toStartWith("error: refused ***\n");
    expect(exitCode).toBe(1);
  });

  test("the REPL shows the failure of a handler that it has abandoned", async () => {
    await using app = start([asker, "repl"]);
    await talk(app, ["asker> ", "linger\r"], ["lingering", ctrlC], ["asker> "]);
    app.child.kill("SIGALRM");
    await app.waitFor("error: too late");
  });

  test("the REPL refuses a line with invalid bytes", async () => {
    await using app = start([asker, "repl"]);
    await talk(app, ["asker> ", Buffer.from("name --name caf\xe9\r", "latin1")], ["not valid UTF-8"], ["asker> "]);
    expect(app.text).not.toContain("got");
  });
});
