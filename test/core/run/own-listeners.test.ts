import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { checkout } from "../../support/package.ts";
import { onEveryRuntime, tool } from "../../support/runtimes.ts";
import { sandbox } from "../../support/sandbox.ts";
import { terminal } from "../../support/terminal.ts";
import { describeInAll, isTestAll } from "../../support/tools.ts";

const folder = sandbox();
const fixture = join(checkout, "test/fixtures/listener.ts");
const programs = isTestAll
  ? (await onEveryRuntime(fixture)).map(([runtime, path]) => [runtime, [path]])
  : [["Bun, from source", [process.execPath, fixture]]];

async function ending(app, lastLine = "cleaned\n") {
  await app.waitFor(lastLine);
  await app.exited;
  return [app.text, app.child.signalCode];
}

describe.each(programs)("on %s", (runtime, program) => {
  test.each([[[]], [["--early"]]])(
    "the program's own SIGHUP listener reloads, and the run goes on %j",
    async (flags) => {
      await using app = terminal([...program, "own", "SIGHUP", ...flags]);
      await app.waitFor("ready\n");
      for (const _ of [1, 2]) {
        app.child.kill("SIGHUP");
        await app.waitFor("reloaded\n");
      }
      app.child.kill("SIGTERM");
      expect(await ending(app)).toEqual(["ready\nreloaded\nreloaded\nStopped by SIGTERM\ncleaned\n", "SIGTERM"]);
    },
  );

  test("once that listener has gone, SIGHUP stops the run", async () => {
    await using app = terminal([...program, "ownOnce", "SIGHUP"]);
    for (const line of ["ready\n", "reloaded\n"]) {
      await app.waitFor(line);
      app.child.kill("SIGHUP");
    }
    expect(await ending(app)).toEqual(["ready\nreloaded\nStopped by SIGHUP\ncleaned\n", "SIGHUP"]);
  });

  // On Deno a signal's listener is itself something to wait for.
  if (runtime !== "Deno") {
    test("once a SIGTERM listener has closed all there was to wait for, the run ends by that signal", async () => {
      await using app = terminal([...program, "closing", "SIGTERM"]);
      await app.waitFor("ready\n");
      app.child.kill("SIGTERM");
      expect(await ending(app)).toEqual(["ready\nclosed\ncleaned\n", "SIGTERM"]);
    });
  }

  test("a reload leaves a question open", async () => {
    await using app = terminal([...program, "own", "SIGHUP", "--ask"], { env: { ...process.env, CI: "" } });
    await app.waitFor("Go on?");
    app.child.kill("SIGHUP");
    await app.waitFor("reloaded");
    app.type("y\r");
    await app.waitFor("answered true");
    expect(await app.exited).toBe(0);
  });

  test("an exit hook that raises SIGHUP again stops the run, with its cleanup", async () => {
    await using app = terminal([...program, "raising", "SIGHUP"]);
    await app.waitFor("ready\n");
    app.child.kill("SIGHUP");
    expect(await ending(app)).toEqual(["ready\ntidied\nStopped by SIGHUP\ncleaned\n", "SIGHUP"]);
  });

  test("an exit hook that waits to be the last listener does not outlive the terminal", async () => {
    await using app = terminal([...program, "raisingIfAlone", "SIGHUP"]);
    await app.waitFor("ready\n");
    app.child.terminal.close();
    app.child.kill("SIGHUP");
    await app.exited;
    expect(app.child.signalCode).toBe("SIGHUP");
  });
});

describeInAll("with signal-exit", () => {
  const source = `
    import { onExit } from ${JSON.stringify(tool("signal-exit"))};
    onExit(() => console.log("exit hook"));
    await import(${JSON.stringify(fixture)});`;
  const program = [process.execPath, join(folder({ "app.ts": source }), "app.ts")];

  test("SIGHUP stops a program that has no listener of its own for it", async () => {
    await using app = terminal([...program, "own", "SIGUSR2"]);
    await app.waitFor("ready\n");
    app.child.kill("SIGHUP");
    expect(await ending(app, "exit hook\n")).toEqual(["ready\nStopped by SIGHUP\ncleaned\nexit hook\n", "SIGHUP"]);
  });

  test.each(["own", "ownOnce"])("a program's listener (%s) still reloads", async (kind) => {
    await using app = terminal([...program, kind, "SIGHUP"]);
    await app.waitFor("ready\n");
    app.child.kill("SIGHUP");
    await app.waitFor("reloaded\n");
    app.child.kill("SIGTERM");
    const text = "ready\nreloaded\nStopped by SIGTERM\ncleaned\nexit hook\n";
    expect(await ending(app, "exit hook\n")).toEqual([text, "SIGTERM"]);
  });
});
