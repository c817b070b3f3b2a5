import { expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { hostTarget } from "../../../src/ship/build/targets.ts";
import { launcherPackage, platformPackage } from "../../../src/ship/release/npm.ts";
import { exec, sandbox, succeed } from "../../support/sandbox.ts";
import { keys, terminal } from "../../support/terminal.ts";
import { testWith } from "../../support/tools.ts";

const folder = sandbox();
const nodeTest = testWith("node");
const product = { name: "tool", packageName: "@acme/tool", version: "1.0.0", manifest: {}, readme: [], licences: [] };
const notices = { path: "NOTICES.txt", content: "" };

// Stands in for a binary. Told to `catch`, it lists the signals that it gets until it reads a line.
const program = `#!/usr/bin/env node
const [mode, ...rest] = process.argv.slice(2);
if (mode === "echo") {
  console.log(JSON.stringify([rest, require("fs").readFileSync(0, "utf8")]));
  process.exitCode = 42;
} else {
  if (mode === "catch") for (const name of rest) process.on(name, () => console.log("got " + name));
  process.stdin.once("data", () => setImmediate(() => process.exit(7)));
  console.log("ready");
}`;

async function unpack(targets, content = program) {
  const packages = {
    tool: await launcherPackage(product, targets, notices),
    [`tool-${hostTarget()}`]: await platformPackage(
      product,
      hostTarget(),
      {
        path: "tool",
        content,
        executable: true,
      },
      notices,
    ),
  };
  const root = folder();
  for (const [name, { content }] of Object.entries(packages)) {
    const cwd = join(root, "node_modules/@acme", name);
    await Bun.write(join(cwd, "package.tgz"), content);
    await succeed(["tar", "-xzf", "package.tgz", "--strip-components=1"], { cwd });
  }
  return join(root, "node_modules/@acme/tool/launcher.cjs");
}

const launcher = await unpack([hostTarget()]);

async function start(...args) {
  const child = Bun.spawn([launcher, ...args], { stdin: "pipe" });
  const reader = child.stdout.getReader();
  const read = async () => new TextDecoder().decode((await reader.read()).value);
  expect(await read()).toBe("ready\n");
  return { child, read };
}

nodeTest("passes on arguments, stdin and the exit code", async () => {
  const words = ["--", "", "a b", "--help", "$HOME"];
  const result = await exec([launcher, "echo", ...words], { stdin: "in" });
  expect(result).toEqual({ stdout: `${JSON.stringify([words, "in"])}\n`, stderr: "", exitCode: 42 });
});

nodeTest.each(["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR2"])("passes on %s, and waits", async (signal) => {
  const { child, read } = await start("catch", signal);
  child.kill(signal);
  expect(await read()).toBe(`got ${signal}\n`);
  child.stdin.write("\n");
  await child.stdin.end();
  expect(await child.exited).toBe(7);
});

nodeTest.each(["SIGINT", "SIGTERM"])("dies by the %s that ended the binary", async (signal) => {
  const { child } = await start("wait");
  child.kill(signal);
  await child.exited;
  expect(child.signalCode).toBe(signal);
});

nodeTest("one Ctrl-C on a terminal arrives once", async () => {
  await using session = terminal([launcher, "catch", "SIGINT", "SIGTERM"]);
  await session.waitFor("ready");
  session.type(keys.ctrlC);
  await session.waitFor("got SIGINT");
  // The launcher handles signals in order, so once this one is through, a second SIGINT would have been too.
  session.child.kill("SIGTERM");
  await session.waitFor("got SIGTERM");
  session.type(keys.enter);
  expect(await session.exited).toBe(7);
  expect(session.text.match(/got SIGINT/g)).toHaveLength(1);
});

// Stands in for a binary that shows what it was started with, which Node would change.
const shell = await unpack([hostTarget()], '#!/bin/sh\nexec sh -c "$@"\n');

testWith("node", "bash").each([
  ["a file", `echo one > file; "$0" 'cat /dev/fd/3' 3<file`, "one\n"],
  ["a pipe", `"$0" 'cat "$0" "$1"' <(echo one) <(echo two)`, "one\ntwo\n"],
  ["one to write to, past a gap", `"$0" 'echo one >&7' 7>&1`, "one\n"],
  ["none of Node's own", `"$0" 'for n in 3 4 5 6 7 8 9; do [ -e /dev/fd/$n ] && echo $n; done; :' 5</dev/null`, "5\n"],
])("passes on descriptors: %s", async (_, line, stdout) => {
  expect(await exec(["bash", "-c", line, shell], { cwd: folder() })).toEqual({ stdout, stderr: "", exitCode: 0 });
});

testWith("node", "bash", "nohup").each([
  ["nohup", 'nohup "$0" "$1"; exit', "alive\n"],
  ["a trap", `trap '' HUP; "$0" "$1"; exit`, "alive\n"],
  ["neither", '"$0" "$1"; exit', ""],
])("a hang-up, after %s", async (_, line, stdout) => {
  const argv = ["bash", "-c", line, shell, "kill -HUP $PPID $$; echo alive"];
  expect(await exec(argv)).toMatchObject({ stdout, exitCode: stdout ? 0 : 129 });
});

testWith("node", "bash")("warns of an argument that Node could not read", async () => {
  const { stderr } = await exec(["bash", "-c", `"$0" : $'caf\\xe9'`, shell]);
  expect(stderr).toContain("not valid UTF-8");
  expect((await exec([shell, ":", "caf\uFFFD"])).stderr).toBe("");
});

test("on Bun, as `bunx` starts it where there is no Node, it passes on arguments, stdin and the exit code", async () => {
  const result = await exec([process.execPath, shell, 'echo "$0" "$1"; cat; exit 42', "a b", "--help"], {
    stdin: "in",
  });
  expect(result).toEqual({ stdout: "a b --help\nin", stderr: "", exitCode: 42 });
});

nodeTest("says so when the platform has no build", async () => {
  const result = await exec([await unpack(["windows-arm64"])]);
  expect(result).toEqual({ stdout: "", stderr: `error: @acme/tool has no build for ${hostTarget()}\n`, exitCode: 1 });
});

nodeTest("says so when the platform's package was left out", async () => {
  const alone = await unpack([hostTarget()]);
  rmSync(join(alone, `../../tool-${hostTarget()}`), { recursive: true });
  expect(await exec([alone])).toMatchObject({ stderr: expect.stringContaining("optional dependencies"), exitCode: 1 });
});
