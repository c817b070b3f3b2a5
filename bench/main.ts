import { cpus } from "node:os";
import { command, main } from "../src/index.ts";
import { devtool } from "./devtool.ts";
import { external } from "./external.ts";
import { firstBinary } from "./first-binary.ts";
import { frameworks } from "./frameworks.ts";
import { warm } from "./in-process.ts";
import { kit } from "./kit.ts";
import { mcp } from "./mcp.ts";
import { real } from "./real-programs/suite.ts";
import { size } from "./size.ts";
import { config, deno, node, node20, small, source, tenThousand, thousand } from "./start-up.ts";
import { types } from "./type-check.ts";
import { openWorkspace, removeApps, removeWorkspace } from "./workspace.ts";

const suites = {
  real,
  small,
  config,
  devtool,
  external,
  source,
  node,
  "node-20": node20,
  deno,
  thousand,
  "ten-thousand": tenThousand,
  "first-binary": firstBinary,
  size,
  warm,
  types,
  kit,
  mcp,
};
const names = Object.keys(suites) as (keyof typeof suites)[];
const programs = [...Object.keys(frameworks), "aot"];

const bench = command("bench")
  .about("Measure Cheer against its peers. Needs valgrind, GNU time and 12 GB of disk.")
  .argument("suites", { multi: true, choices: names, default: names, help: "What to measure" })
  .option("only", {
    multi: true,
    valueDelimiter: ",",
    choices: programs,
    valueName: "name",
    help: "The programs to compare, if not all; the floor always runs",
  })
  .option("rounds", { type: "integer", default: 400, min: 1, help: "The most times to time each program" })
  .option("seconds", { type: "integer", default: 5, min: 1, help: "How long to time each program, at most" })
  .option("timeOnly", { type: "boolean", help: "Count no instructions in the start-up tables" })
  .run(async ({ suites: chosen, only, rounds, seconds, timeOnly }, { print }) => {
    const includes = (name: string): boolean => only.length === 0 || only.includes(name);
    print(`Bun ${Bun.version} on ${process.platform}-${process.arch}, ${cpus().length} × ${cpus()[0]?.model}`);
    print("Times are medians. After a ratio of times comes its 95% bootstrap interval.");
    try {
      await openWorkspace();
      for (const name of chosen) {
        const start = performance.now();
        print(`\n## ${name}`);
        for await (const table of suites[name]({ rounds, seconds, timeOnly, includes })) print(`\n${table}`);
        removeApps();
        print(`\nThis took ${Math.round((performance.now() - start) / 1000)} s.`);
      }
    } finally {
      removeWorkspace();
    }
  });

await main(bench);
