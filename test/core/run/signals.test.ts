import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { citizens } from "../../support/citizen.ts";
import { checkout } from "../../support/package.ts";
import { tool } from "../../support/runtimes.ts";
import { sandbox } from "../../support/sandbox.ts";
import { keys, terminal } from "../../support/terminal.ts";
import { testInAll } from "../../support/tools.ts";

setDefaultTimeout(60_000);
const folder = sandbox();

describe.each(citizens)("on %s", (runtime, citizen) => {
  test("with no signal or defer there is no listener, so Ctrl-C stops a busy loop", async () => {
    await using app = terminal([citizen, "play", "busy"]);
    await app.waitFor("ready 0");
    app.type(keys.ctrlC);
    await app.exited;
    expect(app.child.signalCode).toBe("SIGINT");
  });

  test.each(["SIGINT", "SIGTERM", "SIGHUP"])(
    "%s aborts the signal, runs the cleanup, and then ends the process",
    async (signal) => {
      await using app = terminal([citizen, "play", "polite"]);
      await app.waitFor("ready\n");
      app.child.kill(signal);
      await app.waitFor("cleaned\n");
      await app.exited;
      expect([app.text, app.child.signalCode]).toEqual(["ready\nstopping\ncleaned\n", signal]);
    },
  );

  test("a handler that ignores its signal is given time, and then cleaned up after", async () => {
    await using app = terminal([citizen, "play", "deaf"]);
    await app.waitFor("ready");
    app.type(keys.ctrlC);
    await app.waitFor(/\^C[\s\S]*still here\ncleaned\n/);
    await app.exited;
    expect(app.child.signalCode).toBe("SIGINT");
  });

  test("a second signal ends even a cleanup that is stuck", async () => {
    await using app = terminal([citizen, "play", "stuck"]);
    await app.waitFor("ready");
    app.type(keys.ctrlC);
    await app.waitFor("cleaning");
    app.child.kill("SIGTERM");
    await app.exited;
    expect(app.child.signalCode).toBe("SIGTERM");
  });

  test("a signal during the last synchronous work is not lost", async () => {
    await using app = terminal([citizen, "play", "selfStop"]);
    await app.waitFor("cleaned");
    await app.exited;
    expect(app.child.signalCode).toBe("SIGINT");
  });

  test("closing the terminal runs the cleanup", async () => {
    const cwd = folder();
    await using app = terminal([citizen, "play", "locked"], { cwd });
    await app.waitFor("ready");
    app.child.terminal.close();
    app.child.kill("SIGHUP");
    await app.exited;
    expect([app.child.signalCode, existsSync(join(cwd, "cleaned"))]).toEqual(["SIGHUP", true]);
  });

  // Node turns every ignored signal back on before a program starts.
  if (!runtime.includes("Node")) {
    // On a terminal, so does Bun for SIGINT.
    const ignored = [
      ["HUP", ""],
      ["HUP", "> >(cat) 2>&1 < /dev/null"],
      ["INT", "> >(cat) 2>&1 < /dev/null"],
      ...(runtime === "Deno" ? [["INT", ""]] : []),
    ];
    test.each(ignored)("SIG%s stays ignored if the program was started so %s", async (signal, redirections) => {
      const line = `trap '' ${signal}; exec "$0" play polite ${redirections}`;
      await using app = terminal(["bash", "-c", line, citizen]);
      await app.waitFor("ready\n");
      app.child.kill(`SIG${signal}`);
      // Two signals that arrive together may be taken in either order.
      await Bun.sleep(300);
      app.child.kill("SIGTERM");
      await app.exited;
      expect(app.child.signalCode).toBe("SIGTERM");
    });
  }

  test("a handler that listens for itself keeps control", async () => {
    await using app = terminal([citizen, "play", "listening"]);
    await app.waitFor("ready\n");
    for (const _ of [1, 2]) {
      app.type(keys.ctrlC);
      await app.waitFor("caught\n");
    }
    // Past the time that any other handler would have had.
    await Bun.sleep(2200);
    app.type(keys.enter);
    await app.waitFor("finished\ncleaned\n");
    expect(await app.exited).toBe(0);
  });

  test("one that listens and then gives up still dies by the signal", async () => {
    await using app = terminal([citizen, "play", "yielding"]);
    await app.waitFor("ready\n");
    app.type(keys.ctrlC);
    await app.waitFor("caught\n");
    await app.exited;
    expect(app.child.signalCode).toBe("SIGINT");
  });

  test("Ctrl-C stops a shell loop around the program", async () => {
    await using shell = terminal(["bash", "-c", 'for i in 1 2; do "$0" play polite; echo next; done', citizen]);
    await shell.waitFor("ready");
    shell.type(keys.ctrlC);
    await shell.exited;
    expect(shell.text).not.toContain("next");
    expect(shell.child.signalCode).toBe("SIGINT");
  });
});

testInAll("the listeners of signal-exit neither take control nor cut the cleanup short", async () => {
  const source = `
    import { command, main } from ${JSON.stringify(join(checkout, "src/index.ts"))};
    import { onExit } from ${JSON.stringify(tool("signal-exit"))};
    onExit(() => console.log("tidied"));
    await main(command("app").run((_args, { defer, print, signal }) => {
      defer(() => Bun.sleep(10).then(() => print("cleaned")));
      print("ready");
      return new Promise((resolve) => signal.addEventListener("abort", resolve));
    }));`;
  await using app = terminal([process.execPath, join(folder({ "app.ts": source }), "app.ts")]);
  await app.waitFor("ready\n");
  app.type(keys.ctrlC);
  await app.waitFor("cleaned\ntidied\n");
  await app.exited;
  expect(app.child.signalCode).toBe("SIGINT");
});
