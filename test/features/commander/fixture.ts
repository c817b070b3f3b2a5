// One program, bare or wrapped, so that the two can be compared on each runtime. It has no name of its own.
import { Command } from "commander";
import { command, main } from "create-cheer";
import { fromCommander } from "create-cheer/commander";
import { updateCommand, updateNotice } from "create-cheer/update";

const program = new Command().version("1.0.0");
const actions = {
  words: () => console.log(JSON.stringify(program.args)),
  stdin: () => void process.stdin.pipe(process.stdout),
  later: () => void setTimeout(() => console.log("later"), 2100),
  code: () => {
    process.exitCode = 7;
  },
  exit: () => process.exit(8),
  throws: () => {
    throw new Error("thrown");
  },
  callback: () => void setTimeout(actions.throws),
  rejects: () => void Promise.reject(new Error("thrown")),
  stalls: () => new Promise(() => {}),
  waits: () => {
    setInterval(() => {}, 1000);
    console.log("ready");
  },
  traps: () => {
    process.on("SIGINT", () => process.exit(9));
    actions.waits();
  },
  floods: () => void setInterval(() => process.stdout.write("line\n".repeat(1000))),
  listeners: () => {
    const events = ["uncaughtException", "unhandledRejection", "beforeExit", "exit", "SIGINT", "SIGTERM"];
    console.log(events.map((event) => process.listenerCount(event)).join(), process.stdout.listenerCount("error"));
  },
};
if (process.env.OVERRIDE) program.exitOverride();
for (const [name, action] of Object.entries(actions)) program.command(name).argument("[words...]").action(action);
program.command("moved", { isDefault: !!process.env.DEFAULT }).action(() => console.log("old"));

const url = process.env.UPDATE_URL ?? "http://127.0.0.1:1";
const moved = command("moved")
  .argument("word")
  .run(({ word }, { print }) => print(`new ${word}`));
const wrapped = () =>
  fromCommander(program).include(updateNotice({ url })).subcommand(updateCommand({ url })).subcommand(moved);

const running = process.env.BARE ? program.parseAsync() : main(wrapped());
if (process.env.OVERRIDE) running.catch(({ code }) => console.log(code));
