import { expect, test } from "bun:test";
import { CliError, command } from "create-cheer";
import replCommand, { repl } from "create-cheer/repl";
import { run } from "create-cheer/test";

const say = command("say")
  .about("Say words")
  .argument("words", { multi: true })
  .run((args) => args)
  .output(({ words, loud, hooked }) => `${words.join("|")}${loud ? "!" : ""}${hooked ? "" : " (no hook)"}`);
const root = command("app")
  .option("loud", { type: "boolean", global: true })
  .persistentBeforeRun((args) => ({ ...args, hooked: true }))
  .subcommand(say)
  .subcommand(command("fail").run(() => Promise.reject(new CliError("failed", { exitCode: 5 }))))
  .subcommand(command("read").run(async (_args, { stdin, print }) => print(`read '${await stdin.text()}'`)))
  .subcommand(
    command("code").run(() => {
      process.exitCode = 6;
    }),
  )
  .subcommand(replCommand);

test.each([
  ["say a --loud\nsay b", "a!\nb\n", 0],
  ["\ufeffsay a\r\n\r\n# note\r\nsay b\r\n", "a\nb\n", 0],
  [`say 'a b' "c\\"" d\\ e $HOME`, 'a b|c"|d e|$HOME\n', 0],
  ["say a --json", '{"words":["a"],"loud":false,"hooked":true}\n', 0],
  ["app say a", "a\n", 0],
  ["read\nsay a", "read ''\na\n", 0],
  ["say a\nexit\nsay b", "a\n", 0],
  ["quit\nsay b", "", 0],
  ["fail\nsay a", "error: failed\na\n", 5],
  ["code\nsay a\nexit", "a\n", 6],
  ["say 'a\nsay b", /^error: the line has an unclosed ' quote\n.*\nb\n$/, 2],
  ["sya\nsay b", /did you mean 'say'[\s\S]*\nb\n$/, 2],
  ["exit now\nsay b", "error: 'exit' takes no arguments\nb\n", 2],
  ["repl\nsay b", /already running[\s\S]*\nb\n$/, 1],
  ["help", /^Usage: app \[options\] <command>/, 0],
  ["help exit", /\n {2}exit +Leave\n/, 0],
  ["? say", /^Say words\n\nUsage: app say/, 0],
  ["commands", /^ {2}say +Say words\n[\s\S]*\n {2}quit +The same as exit\n$/, 0],
])("%j", async (stdin, output, exitCode) => {
  const result = await run(root, ["repl"], { stdin });
  expect(result.output).toEqual(typeof output === "string" ? output : expect.stringMatching(output));
  expect(result.exitCode).toBe(exitCode);
});

test.each(["help", "?", "commands", "exit", "quit"])("an app's own '%s' wins", async (name) => {
  const own = command("own").run((_args, { print }) => print("mine"));
  const app = root.subcommand(name, async () => ({ default: own }));
  expect((await run(app, ["repl"], { stdin: `${name}\nsay a` })).output).toBe("mine\na\n");
});

test("repl serves a root with no subcommands, and gives the exit code", async () => {
  let text = "";
  const sink = { write: (data) => (text += data) };
  const exitCode = await repl(say, { prog: "talk", stdin: "help\n--bogus\nx", stdout: sink, stderr: sink });
  expect(text).toMatch(/^Say words\n\nUsage: talk[\s\S]*unknown option[\s\S]*\nx \(no hook\)\n$/);
  expect([exitCode, process.exitCode ?? 0]).toEqual([2, 0]);
});
