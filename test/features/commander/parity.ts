// Runs random lines on a bare program and on two wrapped copies: one through `main`, and one through the test runner.
import { command, main } from "create-cheer";
import { fromCommander } from "create-cheer/commander";
import { run } from "create-cheer/test";
import { randomLine, randomProgram } from "./generate.ts";

const LINES_PER_PROGRAM = 10;
const LISTING = "\nMore commands:\n  extra  A mounted command\n";
const extra = command("extra")
  .about("A mounted command")
  .run(() => {});
const wrap = (program) => fromCommander(program).subcommand(extra);
const everyCommand = (program) => [program, ...program.commands.flatMap(everyCommand)];

async function inProcess(commander, seed, { argv, env }, start) {
  const outcome = { seen: [], stdout: "", stderr: "", exitCode: 0 };
  const program = randomProgram(commander, seed, { report: (event) => outcome.seen.push(structuredClone(event)) });
  const writers = { writeOut: (text) => (outcome.stdout += text), writeErr: (text) => (outcome.stderr += text) };
  for (const each of everyCommand(program)) each.exitOverride().configureOutput(writers);
  const words = process.argv;
  process.argv = ["bun", "app.js", ...argv];
  Object.assign(process.env, env);
  try {
    await start(program);
  } catch (error) {
    if (error.name !== "CommanderError") throw error;
    outcome.exitCode = error.exitCode;
  } finally {
    process.argv = words;
    for (const name in env) delete process.env[name];
  }
  return outcome;
}

async function byRunner(commander, seed, { argv, env }) {
  const seen = [];
  const program = randomProgram(commander, seed, { report: (event) => seen.push(structuredClone(event)) });
  const { stdout, stderr, exitCode } = await run(wrap(program), argv, { env });
  return { seen, stdout, stderr, exitCode };
}

const unlisted = (outcome) => ({
  ...outcome,
  stdout: outcome.stdout.replaceAll(LISTING, ""),
  stderr: outcome.stderr.replaceAll(LISTING, ""),
});

/** Gives how many lines were compared, how many of them ran an action or were refused, and those that differed. */
export async function compare(commander, count, firstSeed = 0) {
  const result = { lines: 0, ran: 0, refused: 0, differences: [] };
  for (let index = firstSeed; result.lines < count; index++) {
    const seed = Math.floor(index / LINES_PER_PROGRAM);
    const line = randomLine(randomProgram(commander, seed), index);
    if (line.argv[0] === "extra" || line.argv[0] === "__complete") continue;
    const bare = await inProcess(commander, seed, line, (program) => program.parseAsync(process.argv));
    const viaMain = unlisted(await inProcess(commander, seed, line, (program) => main(wrap(program))));
    const viaRunner = unlisted(await byRunner(commander, seed, line));
    result.lines++;
    if (bare.exitCode) result.refused++;
    else if (bare.seen.length) result.ran++;
    if (!Bun.deepEquals([viaMain, viaRunner], [bare, bare], true)) {
      result.differences.push({ seed, ...line, bare, viaMain, viaRunner });
    }
  }
  return result;
}
