// The recipes that need a terminal or a second program. docs.test.ts runs the page's transcripts.
import { expect, setDefaultTimeout, test } from "bun:test";
import { readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { checkout, slow } from "../support/package.ts";
import { sandbox, succeed, writeFiles } from "../support/sandbox.ts";
import { terminal } from "../support/terminal.ts";
import { testWith } from "../support/tools.ts";
import { readersMachine } from "./machine.ts";
import { blocksOf } from "./page.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const env = { ...readersMachine(folder()), CI: "" };
const blocks = blocksOf(readFileSync(join(checkout, "docs/recipes.md"), "utf8"));
const lines = blocks.flatMap(({ language, code }) => (language === "sh" ? code.split("\n") : []));
/** The words of the page's command that starts so. */
const lineFrom = (start) => lines.find((line) => line.startsWith(start)).split(" ");

const template = (path) => readFileSync(join(checkout, "templates", path), "utf8");
const greeter = template("greeter/src/cli.ts");
const withDebugger = greeter.replace("const greeting", "debugger;\nconst greeting");

function project(files) {
  const cwd = folder({
    "node_modules/.keep": "",
    "package.json": template("greeter/package.json"),
    "src/main.ts": template("shared/src/main.ts"),
    "src/cli.ts": greeter,
    "test/cli.test.ts": template("greeter/test/cli.test.ts"),
    ...files,
  });
  symlinkSync(checkout, join(cwd, "node_modules/create-cheer"));
  return cwd;
}

test("login asks for the token, hides it, and stores it for the user alone", async () => {
  const cwd = project({ "hub.ts": blocks.find(({ file }) => file === "hub.ts").code });
  await using session = terminal(["bun", "hub.ts", "login"], { cwd, env });
  await session.waitFor("Your token?");
  session.type("example-token\r");
  expect(await session.exited).toBe(0);
  expect(session.text).not.toContain("example-token");
  const file = join(env.XDG_DATA_HOME, "hub/token");
  expect([readFileSync(file, "utf8"), statSync(file).mode & 0o777]).toEqual(["example-token", 0o600]);
});

test.each([
  ["bun --watch", "HELLO, WORLD!", "HOWDY, WORLD!"],
  ["bun test --watch", " 0 fail", "Howdy, world!"],
])("%s runs again after an edit", async (start, before, after) => {
  const cwd = project();
  await using session = terminal(lineFrom(start), { cwd, env });
  await session.waitFor(before);
  writeFiles(cwd, { "src/cli.ts": greeter.replace("Hello", "Howdy") });
  expect(await session.waitFor(after)).toEndWith(after);
});

test("Bun's debugger stops in the handler", async () => {
  const cwd = project({ "src/cli.ts": withDebugger });
  // Any free port, so that two runs of the tests do not meet.
  const argv = lineFrom("bun --inspect").map((word) => word.replace(/^--inspect.*/, "$&=127.0.0.1:0"));
  await using session = terminal(argv, { cwd, env });
  const socket = new WebSocket(/ws:\S+/.exec(await session.waitFor(/ws:\S+\n/))[0]);
  const send = (method, params, id = 0) => socket.send(JSON.stringify({ id, method, params }));
  const name = Promise.withResolvers();
  socket.onclose = () => name.reject(new Error("the debugger hung up"));
  socket.onopen = () => {
    send("Inspector.enable");
    send("Debugger.enable");
    send("Debugger.setBreakpointsActive", { active: true });
    send("Debugger.setPauseOnDebuggerStatements", { enabled: true });
    send("Inspector.initialized");
  };
  socket.onmessage = ({ data }) => {
    const { id, method, params, result } = JSON.parse(data);
    if (id === 1) name.resolve(result.result.value);
    if (method !== "Debugger.paused") return;
    send("Debugger.evaluateOnCallFrame", { callFrameId: params.callFrames[0].callFrameId, expression: "name" }, 1);
  };
  expect(await name.promise).toBe("world");
  socket.close();
});

testWith("node")("Node's debugger stops in the handler of a script", async () => {
  const cwd = project({ "src/cli.ts": withDebugger });
  await succeed(["create-cheer", "build", "--script"], { cwd, env });
  await using session = terminal(lineFrom("node inspect").toSpliced(2, 0, "--port=0"), { cwd, env });
  await session.waitFor(/Break on start.*debug> /s);
  session.type("cont\r");
  await session.waitFor(/break in.*debug> /s);
  session.type("exec name\r");
  expect(await session.waitFor(/'\w+'/)).toEndWith("'world'");
  // Killing the debugger would leave the program behind.
  session.type(".exit\r");
  await session.exited;
});
