// What a real terminal shows, on every runtime.
import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { slow } from "../../support/package.ts";
import { onEveryRuntime } from "../../support/runtimes.ts";
import { exec, sandbox, until, writeFiles } from "../../support/sandbox.ts";
import { screen } from "../../support/screen.ts";
import { terminal } from "../../support/terminal.ts";
import { describeWith } from "../../support/tools.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const programs = await onEveryRuntime(join(import.meta.dir, "fixtures/display.ts"));

/** Matches a screen whose lines after the command are these. `@` is a spinner, and `~` the rest of a line. */
function only(...lines) {
  const toPattern = (line) =>
    line
      .replace(/[$?^[\]()\\|+*.]/g, "\\$&")
      .replace("@", "[◒◐◓◑] ")
      .replaceAll("~", ".*");
  return new RegExp(`^\\$ .*\\n${lines.map(toPattern).join("\\n")}$`);
}

describeWith("tmux", "bash").each(programs)("%s", (_runtime, program) => {
  async function start(line, size = {}, before = "") {
    const cwd = folder();
    symlinkSync(program, join(cwd, "app"));
    const shell = await screen(cwd, size);
    await shell.enter(`${before}./app ${line}`);
    return Object.assign(shell, { cwd, touch: (name) => writeFiles(cwd, { [name]: "" }) });
  }

  test.each([
    [40, ["@ bun-l~.zip ━~─  31% ~ left", "@ 日本~txt ~━~─  75% ~ left"]],
    [120, ["@ bun-linux-x64.zip ~━~─  12.0/38.0 MB ~B/s ~ left", "@ 日本語\\x1b[2J\\nの~.txt  ━~─ ~ 30/40 ~/s ~ left"]],
  ])("bars fit %d columns, and leave nothing", async (columns, bars) => {
    await using shell = await start("bars", { columns });
    await shell.shows(only("@ Resolving~", ...bars));
    shell.touch("go");
    await shell.shows(only("$"));
  });

  test("all that is written goes above the bars", async () => {
    await using shell = await start("writers");
    const written = ["before", "print", "console.log", "console.error", "warning: logger", "one two 日本 three"];
    await shell.shows(only(...written, "open", "@ Outer~", "@ Inner~"));
    shell.touch("go");
    await shell.shows(only(...written, "open closed", "$"));
  });

  test("more bars than rows", async () => {
    await using shell = await start("many", { rows: 6 });
    await shell.shows(only("@ job 0~", "@ job 1~", "@ job 2~", "  and 37 more"));
    shell.touch("go");
    await shell.shows(only("$"));
  });

  test("questions take turns, with the bars hidden and other output above", async () => {
    await using shell = await start("question");
    const list = ["│", "◆  Colour?", "│  ● red", "│  ○ green", "│  ~navigate~", "└"];
    const answered = ["noise", "│", "◇  Colour?", "│  green", "│"];
    await shell.shows(only(...list));
    shell.touch("noise");
    await shell.shows(only("noise", ...list));
    await shell.press("Down", "Enter");
    await shell.shows(only(...answered, "◆  Sure?", "│  ○ Yes / ● No", "└"));
    await shell.press("y");
    await shell.shows(only(...answered, "◇  Sure?", "│  Yes", "green true", "@ Working~"));
  });

  test.each([
    ["throws", ["error: broken", "$"]],
    ["exits", ["$"]],
  ])("a command that %s leaves no bar", async (scene, lines) => {
    await using shell = await start(scene);
    await shell.shows(/Doomed|Outer/);
    shell.touch("go");
    await shell.shows(only(...lines));
  });

  test.each([
    ["waits --tidy", /Second/, ["tidied", ""]],
    ["busy --tidy", /Counting +\d+/, ["tidied", ""]],
    ["busy", /Counting +\d+/, ["@ Counting~^C"]],
    ["question --tidy", /green/, ["│", "■  Colour?", "tidied", ""]],
  ])("Ctrl-C: %s", async (line, ready, lines) => {
    await using shell = await start(line);
    await shell.shows(ready);
    await shell.press("C-c");
    await shell.shows(only(...lines, "$"));
    await shell.enter("echo $?");
    await shell.shows(/\n130\n\$$/);
  });

  // No system call checks the terminal and writes in one step, so a Ctrl-Z in the microseconds between can let one frame
  // through. The first row stops at a fixed place in a frame, and the second is tried again if it meets that moment.
  test.each([
    ["in the middle of a frame", (shell) => shell.touch("suspend")],
    ["at the key", (shell) => shell.press("C-z")],
  ])(
    "Ctrl-Z %s, bg and fg overwrite nothing of the shell's",
    async (_, suspend) => {
      await using shell = await start("bars");
      const bars = ["@ Resolving~", "@ bun~", "@ 日本~30/40~"];
      await shell.shows(only(...bars));
      await suspend(shell);
      const stopped = [...bars, "[1]+ ~Stopped~"];
      await shell.shows(only(...stopped, "$"));
      await shell.enter("bg; sleep 0.3; echo here");
      await shell.shows(only(...stopped, "$ bg~", "[1]+ ~&", "here", "$"));
      await shell.enter("fg");
      const resumed = [...stopped, "$ bg~", "[1]+ ~&", "here", "$ fg", "./app bars"];
      await shell.shows(only(...resumed, ...bars));
      shell.touch("go");
      await shell.shows(only(...resumed, "$"));
    },
    { retry: 1 },
  );

  test("a resize draws the bars again, and leaves nothing of the old ones", async () => {
    await using shell = await start("bars", { columns: 120 }, "seq 30; ");
    await shell.shows(/30\/40/);
    await shell.resize(40);
    await shell.shows(/\n30\n. {2}Resolving.*\n.*\n.*75%.*$/);
    await shell.resize(120);
    await shell.shows(/\n30\n. {2}Resolving.*\n.*\n.*30\/40.*$/);
  });

  test("dragging the window's edge leaves nothing of the old bars", async () => {
    await using shell = await start("bars", { columns: 120 }, "seq 30; ");
    await shell.shows(/30\/40/);
    for (const width of [90, 70, 50, 40, 60, 120]) await Promise.all([shell.resize(width), Bun.sleep(150)]);
    await shell.shows(/\n30\n. {2}Resolving.*\n.*\n.*30\/40.*$/);
  });

  test("a bare Enter during progress answers nothing, and a typed line does", async () => {
    await using shell = await start("later");
    await shell.shows(/Working/);
    await shell.press("Enter", "Enter", "ann", "Enter", "Enter");
    await shell.shows(/ann/);
    shell.touch("go");
    await shell.shows(/Name\?\n│ {2}ann\n│\n◆ {2}Sure\?\n.*● No\n└$/);
    await shell.press("y");
    await shell.shows(/got ann true/);
  });

  test("bars pause while a program that is no child has changed the terminal's modes", async () => {
    await using shell = await start("signs", {}, "tty > tty; ");
    await shell.shows(/Signing/);
    await until(() => existsSync(join(shell.cwd, "started")));
    const tty = readFileSync(join(shell.cwd, "tty"), "utf8").trim();
    const onTerminal = (line) => exec(["sh", "-c", `{ ${line}; } <"$0" >"$0"`, tty]);
    await onTerminal("stty -icanon -echo; sleep 0.3; printf '\\nPassphrase:'; sleep 0.5");
    await shell.shows(/\nPassphrase:$/);
    await onTerminal("echo; stty icanon echo");
    await shell.shows(/\nPassphrase:\n. {2}Signing.*$/);
  });

  test("a handler's own clack and picocolors work beside the kit", async () => {
    await using shell = await start("mixed");
    await shell.shows(/First\?/);
    await shell.enter("one");
    await shell.shows(/Second\?/);
    await shell.enter("two");
    await shell.shows(/Third\?/);
    await shell.press("Down", "Enter");
    const asked = (question, answer) => ["│", `◇  ${question}`, `│  ${answer}`];
    const questions = [...asked("First?", "one"), ...asked("Second?", "two"), ...asked("Third?", "b")];
    const output = ["│", "◇  stepped", "logged", "CELL  SECOND  THIRD", "one   two     b"];
    await shell.shows(only("┌  Mine", ...questions, ...output, "│", "└  Bye", "", "$"));
  });

  test("output with no final newline stays above the REPL's prompt, and above an option's question", async () => {
    await using shell = await start("repl");
    await shell.shows(/app> ?$/);
    await shell.enter("open");
    await shell.shows(/app> open\nabc123\napp> ?$/);
    await shell.enter("hooked");
    await shell.shows(/app> hooked\nabc123\n│\n◆ {2}Name\?/);
  });

  test("output during an option's question goes above it", async () => {
    await using shell = await start("noisy");
    await shell.shows(/Name\?/);
    shell.touch("noise");
    await shell.shows(/noise/);
    await shell.press("a");
    await shell.shows(only("noise", "│", "◆  Name?", "│  a", "└"));
  });

  test("a narrowed terminal leaves no copy of a field", async () => {
    await using shell = await start("later", { columns: 60 }, "seq 30; touch go; ");
    await shell.shows(/Name\?/);
    await shell.press("x".repeat(50));
    await shell.shows(/x{50}/);
    await shell.resize(20);
    await shell.shows(/\n30\n│\n◆ {2}Name\?\n│ {2}x{16}\n└$/);
  });

  test("bars on the top row leave nothing in the scrollback", async () => {
    await using shell = await start("bars", {}, "printf '\\033[H\\033[2J\\033[3J'; ");
    await shell.shows(/30\/40/);
    shell.touch("go");
    await shell.shows(/^\$$/);
  });

  test("in the REPL, Ctrl-C stops a busy line and the prompt comes back clean", async () => {
    await using shell = await start("repl");
    await shell.shows(/app> ?$/);
    await shell.enter("busy");
    await shell.shows(/Counting +\d+/);
    await shell.press("C-c");
    expect(await shell.shows(/busy\n+app> ?$/)).not.toContain("Counting");
  });
});

describe.each(programs)("%s, where nothing can be drawn", (_runtime, program) => {
  const env = { PATH: process.env.PATH };

  test("a pipe gets plain lines, and no question", async () => {
    const { stdout, stderr, exitCode } = await exec([program, "question"], { cwd: folder({ noise: "" }), env });
    expect([stdout, exitCode]).toEqual(["noise\n", 2]);
    expect(stderr).toStartWith("Working...\nWorking: failed\nerror: cannot ask ");
  });

  test.each([
    [{ CI: "true" }, "bars", 0],
    [{ TERM: "dumb" }, "bars", 0],
  ])("a terminal with %j gets no escape codes", async (more, scene, exitCode) => {
    await using app = terminal([program, scene], { cwd: folder({ go: "" }), env: { ...env, ...more } });
    await app.waitFor(": done (30/40)");
    expect(await app.exited).toBe(exitCode);
    expect(app.raw).not.toContain("\x1b");
  });

  test.each([
    [{ CI: "1" }, "in CI"],
    [{ TERM: "dumb" }, "with TERM=dumb"],
  ])("a terminal with %j is not asked", async (more, reason) => {
    await using app = terminal([program, "question"], { cwd: folder({ noise: "" }), env: { ...env, ...more } });
    await app.waitFor(new RegExp(`cannot ask '\\w+\\?' ${reason}`));
    expect(await app.exited).toBe(2);
  });
});
