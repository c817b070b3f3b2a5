import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isAlive } from "../../support/interrupt.ts";
import { onEveryRuntime } from "../../support/runtimes.ts";
import { exec, sandbox, until } from "../../support/sandbox.ts";
import { keys, terminal } from "../../support/terminal.ts";

setDefaultTimeout(30_000);
const folder = sandbox();
const runtimes = await onEveryRuntime(join(import.meta.dir, "fixtures/programs.ts"));

function isRunning(pid) {
  // A small Linux system has no ps.
  if (process.platform === "linux") return isAlive(pid);
  const { stdout } = Bun.spawnSync(["ps", "-o", "stat=", "-p", `${pid}`]);
  return /^\s*[^Z\s]/.test(`${stdout}`);
}

/** A child, a grandchild that holds its pipes, and an orphan that does not. It writes their ids when all are there. */
const FAMILY = `sleep 600 & held=$!
  orphan=$(sleep 600 >/dev/null 2>&1 & echo $!)
  echo $$ $held $orphan >ids; mv ids pids`;
const STUBBORN = `trap '' TERM INT; ${FAMILY}`;

async function familyIn(cwd) {
  await until(() => existsSync(join(cwd, "pids")));
  const pids = readFileSync(join(cwd, "pids"), "utf8").trim().split(" ");
  expect(pids).toHaveLength(3);
  return pids;
}

describe.each(runtimes)("%s", (_runtime, app) => {
  const bash = (script, cwd = folder()) => exec(["bash", "-c", script, app], { cwd });
  const start = (flags, script, cwd) =>
    Bun.spawn([app, "run", ...flags, "--", "sh", "-c", script], { cwd, stdin: "pipe", stderr: "pipe" });

  describe("exec", () => {
    test("passes arguments and bytes as they are", async () => {
      const words = ["", "a b", "'\"$HOME`x`\\", "*", "日本\n語", "--"];
      const { stdout } = await exec([app, "run", "--", "printf", "[%s]", ...words]);
      expect(JSON.parse(stdout)).toEqual({ stdout: `[${words.join("][")}]`, stderr: "", exitCode: 0 });
      const piped = await bash(`head -c 3000000 /dev/zero | "$0" run --pipe -- wc -c`);
      expect(JSON.parse(piped.stdout).stdout.trim()).toBe("3000000");
    });

    test("a program can open its streams by name, also after its input has ended", async () => {
      const script = "cat /dev/stdin >/dev/stdout; cat /dev/stdin; echo one >/dev/stderr; echo two >/dev/stderr";
      const { stdout } = await bash(`echo hi | "$0" run --pipe -- sh -c '${script}'`);
      expect(JSON.parse(stdout)).toEqual({ stdout: "hi\n", stderr: "one\ntwo\n", exitCode: 0 });
    });

    test("and so can one that is shown in a terminal", async () => {
      const script = "cat /dev/stdin | tr a-z A-Z >/dev/stderr";
      await using pty = terminal([app, "run", "--show", "--pipe", "--", "sh", "-c", script]);
      pty.type(`typed${keys.enter}${keys.ctrlD}`);
      await pty.waitFor("TYPED\n");
      expect(await pty.exited).toBe(0);
    });

    test.each([
      [`"$0" run -- sh -c 'kill -SEGV $$'`, "'sh' was ended by SIGSEGV"],
      [`echo '#!/no/such' >x; chmod +x x; "$0" run ./x`, "cannot run './x': the interpreter"],
      [`"$0" run yes`, "'yes' wrote more than the limit of 64 MB to its stdout"],
    ])("%s fails clearly", async (script, message) => {
      expect(await bash(script)).toEqual({ stdout: "", stderr: expect.stringContaining(message), exitCode: 1 });
    });

    test("SIGTERM reaches the whole family, and the cleanup can still run a program", async () => {
      const cwd = folder();
      const child = start(["--afterwards=clean"], `trap 'touch told; exit' TERM; ${FAMILY}; wait`, cwd);
      const pids = await familyIn(cwd);
      child.kill("SIGTERM");
      await child.exited;
      expect([child.signalCode, await child.stdout.text(), await child.stderr.text()]).toEqual([
        "SIGTERM",
        "cleaned\n",
        "",
      ]);
      expect(existsSync(join(cwd, "told"))).toBe(true);
      expect(pids.filter(isRunning)).toEqual([]);
    });

    test.each([
      ["throw", STUBBORN, 1, "error: thrown elsewhere\n"],
      ["exit", STUBBORN, 3, ""],
      ["return", FAMILY, 0, ""],
    ])("no family outlives a handler's %s", async (how, family, exitCode, stderr) => {
      const cwd = folder();
      const child = start(["--on-input", how], `${family}; wait`, cwd);
      const pids = await familyIn(cwd);
      child.stdin.end();
      expect([await child.exited, await child.stderr.text()]).toEqual([exitCode, stderr]);
      expect(pids.filter(isRunning)).toEqual([]);
    });

    test("nor a closed pipe", async () => {
      const cwd = folder();
      const result = await bash(`"$0" run --show -- sh -c '${FAMILY}; yes' | head -n 1; exit \${PIPESTATUS[0]}`, cwd);
      expect(result).toEqual({ stdout: "y\n", stderr: "", exitCode: 141 });
      expect((await familyIn(cwd)).filter(isRunning)).toEqual([]);
    });

    test("nor a run that is killed while it waits for them", async () => {
      const cwd = folder();
      const child = start([], `${STUBBORN}; trap 'kill -9 $PPID' TERM; wait; wait`, cwd);
      const pids = await familyIn(cwd);
      child.kill("SIGTERM");
      await child.exited;
      await until(() => !pids.some(isRunning));
    });

    test("what a program leaves in the background does not hold up the run, and ends when that is stopped", async () => {
      const cwd = folder();
      await using pty = terminal([app, "run", "--afterwards=wait", "--", "sh", "-c", `${FAMILY}; echo left`], { cwd });
      await pty.waitFor(/"stdout":"left.*\naborted/);
      const pids = await familyIn(cwd);
      expect(pids.filter(isRunning)).toHaveLength(2);
      pty.child.kill("SIGTERM");
      await pty.exited;
      expect(pids.filter(isRunning)).toEqual([]);
    });

    test("a program can ask on /dev/tty, and Ctrl-C then ends the run with no error", async () => {
      const cwd = folder();
      const script = `read word </dev/tty; echo "got $word"; ${FAMILY}; wait`;
      // The shell keeps the terminal open, whose hang-up would end the family too.
      const line = `trap : INT; "$0" run --show -- sh -c "$1"; echo "status $?"; read _`;
      await using pty = terminal(["bash", "-c", line, app, script], { cwd });
      pty.type("sesame\r");
      await pty.waitFor("got sesame");
      const pids = await familyIn(cwd);
      pty.type(keys.ctrlC);
      expect(await pty.waitFor(/status \d+\n/)).toBe("\n^Cstatus 130\n");
      expect(pids.filter(isRunning)).toEqual([]);
    });

    test("a bar does not draw over a program's question", async () => {
      await using pty = terminal([app, "login"], { cwd: folder(), env: { PATH: process.env.PATH } });
      await pty.waitFor("updated\n");
      expect(pty.text).toContain("Password:");
      expect(pty.text).not.toContain("Drawn over it");
      pty.type(keys.enter);
      expect(await pty.exited).toBe(0);
    });

    test("Ctrl-C is an interactive program's alone, and the run's again afterwards", async () => {
      const script = `trap 'echo caught; exit 0' INT; test -t 0 -a -t 1 && echo ready; read _`;
      await using pty = terminal([app, "run", "--interactive", "--afterwards=wait", "--", "sh", "-c", script]);
      await pty.waitFor("ready");
      pty.type(keys.ctrlC);
      expect(await pty.waitFor(/aborted: \w+\n/)).toEndWith(
        'caught\n{"stdout":"","stderr":"","exitCode":0}\naborted: false\n',
      );
      pty.type(keys.ctrlC);
      expect(await pty.exited).toBe(130);
    });
  });

  test.each([
    [`printf '\\377\\0a' >f; "$0" read hex f`, "3 ff0061\n"],
    [`printf '\\377\\0a' | "$0" read hex -`, "undefined ff0061\n"],
    [`printf '\\377\\0a' >f; "$0" read hex /dev/stdin <f`, "undefined ff0061\n"],
    [`"$0" read hex <(printf '\\377\\0a')`, "undefined ff0061\n"],
    [`mkfifo p; echo é >p & "$0" read text p`, "é\n\n"],
    [`yes | "$0" read first -`, "y\n"],
    [`"$0" read first <(yes)`, "y\n"],
    [`seq 100000 >f; "$0" leaks f`, "0\n"],
  ])("input: %s", async (script, stdout) => {
    expect(await bash(script)).toMatchObject({ stdout, exitCode: 0 });
  });

  test("many programs and reads at once draw no warning", async () => {
    expect(await exec([app, "many"])).toEqual({ stdout: "60\n", stderr: "", exitCode: 0 });
  });

  test("a closed pipe stops an outputEach generator, and its cleanup runs", async () => {
    expect(await bash(`"$0" count | head -n 2; exit \${PIPESTATUS[0]}`)).toEqual({
      stdout: "1\n2\n",
      stderr: "generator ended\ncleanup\n",
      exitCode: 141,
    });
  });

  test("a table fits wide characters to a narrow terminal", async () => {
    await using pty = terminal([app, "rows"], { cols: 20, env: { LANG: "C.UTF-8" } });
    expect(await pty.waitFor("1234\n")).toBe("NAME            SIZE\n日本…ル名.txt      5\n👩‍👩‍👧 é            1234\n");
  });
});
