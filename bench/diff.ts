// The CPU time that `create-cheer diff` takes to describe and compare 1,000 commands. Run: bun bench/diff.ts
import { command } from "../src/index.ts";
import { compareInterfaces } from "../src/ship/interface/compare.ts";
import { interfaceOf } from "../test/ship/interface/support.ts";

const BREAKING = ["short flag dropped", "default changed", "choice dropped", "option required", "command renamed"];
const HARMLESS = ["flag added", "range widened", "alias kept", "--json added", "conflict lifted"];

/** Which change the command with each number gets. */
const CASES: Record<string, (number: number) => string | undefined> = {
  "No change": () => undefined,
  "Four breaks": (number) => (number % 250 ? undefined : BREAKING[number / 250]),
  "1,000 additions": (number) => HARMLESS[number % 5],
  "1,000 breaks": (number) => BREAKING[number % 5],
};

function leaf(number: number, change: string | undefined) {
  const isRenamed = change === "command renamed" || change === "alias kept";
  const built = command(`${isRenamed ? "new" : "command"}${number}`)
    .hiddenAliases(...(change === "alias kept" ? [`command${number}`] : []))
    .argument("file", { required: true })
    .option("jobs", {
      type: "integer",
      max: change === "range widened" ? 99 : 9,
      default: change === "default changed" ? 2 : 4,
      shortAliases: change === "short flag dropped" ? [] : ["j"],
    })
    .option("format", { choices: change === "choice dropped" ? ["a"] : ["a", "b"] })
    .option("force", { type: "boolean", conflictsWith: change === "conflict lifted" ? [] : ["dryRun"] })
    .option("dryRun", { type: "boolean" })
    .option(`own${number}`, { required: change === "option required" })
    .option("out", { aliases: change === "flag added" ? ["output"] : [] })
    .run(() => {});
  return change === "--json added" ? built.output(() => "") : built;
}

function program(changeOf: (number: number) => string | undefined) {
  let root = command("app").option("verbose", { type: "count", short: "v", global: true });
  for (let group = 0; group < 40; group++) {
    const numbers = Array.from({ length: 25 }, (_, at) => group * 25 + at);
    const leaves = numbers.map((number) => leaf(number, changeOf(number)));
    root = root.subcommand(leaves.reduce((parent, child) => parent.subcommand(child), command(`group${group}`)));
  }
  return root;
}

const changeOf = CASES[process.argv[2] ?? ""];
if (changeOf) {
  const old = await interfaceOf(program(() => undefined));
  const start = process.cpuUsage();
  const findings = await compareInterfaces(old, await interfaceOf(program(changeOf)));
  const { user, system } = process.cpuUsage(start);
  const breaks = findings.filter(({ kind }) => kind === "breaking").length;
  console.log(
    `${process.argv[2]}: ${Math.round((user + system) / 1000)} ms, ${breaks} of ${findings.length} findings breaking`,
  );
} else {
  // A process for each, so that none gains from code that is compiled already.
  for (const name in CASES) await Bun.$`${process.execPath} ${import.meta.path} ${name}`;
}
