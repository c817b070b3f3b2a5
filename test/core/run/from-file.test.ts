import { expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import mcp from "create-cheer/mcp";
import { run } from "create-cheer/test";
import { declare, echoing } from "../../support/cases.ts";
import { sandbox } from "../../support/sandbox.ts";

const cwd = sandbox()({
  plain: "hunter2\n",
  windows: Buffer.from("\ufeffhunter2\r\n", "utf16le"),
  key: "a\nb\n\n",
  latin: Buffer.from("é", "latin1"),
  huge: "x".repeat(2e6),
  accents: "é".repeat(2 ** 19 + 1),
  empty: "",
  blank: "\r\n",
  "folder/inner": "",
});
symlinkSync("/dev/stdin", join(cwd, "link"));
const secret = { secret: true, fromFile: true };
const root = echoing(
  declare({ token: { ...secret, env: "TOKEN", required: true }, pin: { ...secret, type: "integer", global: true } }),
).subcommand(echoing(declare({}, {}, "sub")));
const runLine = (line) => run(root, line.split(" ").filter(Boolean), { cwd, stdin: "piped\n", env: { HOME: cwd } });

test.each([
  ["--token-file plain", "hunter2"],
  ["--token-file=~/windows", "hunter2"],
  ["--token-file key", "a\nb\n"],
  ["--token-file -", "piped"],
  ["--token-file /dev/stdin", "piped"],
  ["--token-file /dev/fd/0", "piped"],
  ["--token-file link", "piped"],
  ["--token-file plain sub", "hunter2"],
  ["--token-file gone --token typed", "typed"],
  ["--token typed --token-file plain", "hunter2"],
])("%s", async (line, token) => {
  const result = await runLine(line);
  expect(result).toMatchObject({ stderr: "", return: { token } });
  expect(Object.keys(result.return)).toEqual(["token", "pin"]);
});

test.each([
  ["--token-file hunter2", "invalid value for --token-file: there is no such file"],
  ["--token-file folder", "it is a folder"],
  ["--token-file latin", "not valid UTF-8"],
  ["--token-file huge", "limit of 1 MB"],
  ["--token-file accents", "limit of 1 MB"],
  ["--token-file empty", "(or --token-file; or the variable TOKEN)"],
  ["--token-file blank", "(or --token-file; or the variable TOKEN)"],
  ["--token-file link --pin-file /dev/fd/0", "--token-file already reads stdin"],
  ["--token-file - --pin-file -", "--token-file already reads stdin"],
  ["--token x sub --pin-file plain", "invalid value for --pin: must be a whole number"],
  ["--token-file", "--token-file <file> needs a value"],
  ["", "(or --token-file; or the variable TOKEN)"],
])("%j is refused", async (line, message) => {
  const { stderr, exitCode } = await runLine(line);
  expect([stderr, exitCode]).toEqual([expect.stringContaining(message), 2]);
  expect(stderr).not.toContain("hunter2");
});

test.each([
  ["", "missing"],
  ["x".repeat(2 ** 20 + 1), "limit of 1 MB"],
  [Buffer.from("é", "latin1"), "not valid UTF-8"],
])("stdin obeys the rules of a file: %#", async (stdin, message) => {
  const result = await run(root, ["--token-file", "-"], { stdin });
  expect(result).toMatchObject({ stderr: expect.stringContaining(message), exitCode: 2 });
});

test("an empty file leaves a secret to its variable, but is a value for any other option", async () => {
  const withBody = echoing(declare({ token: { ...secret, env: "TOKEN" }, body: { fromFile: true, required: true } }));
  const result = await run(withBody, ["--token-file", "empty", "--body-file", "empty"], { cwd, env: { TOKEN: "t" } });
  expect(result.return).toEqual({ token: "t", body: "" });
});

test.each(["--token-file", "--config"])("an MCP server refuses a link to stdin for %s", async (flag) => {
  const { stderr } = await run(root.config().subcommand(mcp), [flag, "link", "mcp"], { cwd });
  expect(stderr).toContain(`${flag} cannot read stdin, which carries the protocol`);
});

test("help lists the flag after its option", async () => {
  expect((await runLine("-h")).stdout).toMatch(/--token <token> .*\n +--token-file <file> +Read --token from a file/);
});
