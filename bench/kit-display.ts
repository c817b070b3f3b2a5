import { strict as assert } from "node:assert";
import { execute } from "./execute.ts";
import { instructionsOf } from "./instructions.ts";
import { median } from "./statistics.ts";
import { cheerBinary } from "./subjects.ts";
import { markdownTable } from "./table.ts";

/** What the kit adds to a compiled app's start. Holding all of it in a global keeps the bundler from dropping any. */
export async function kitImport(): Promise<string> {
  const names = Object.keys(await import("../src/features/kit/index.ts")).join();
  const whole = `import { ${names} } from "create-cheer/kit"; globalThis.kit = [${names}];`;
  const apps = [
    ["Without the kit", "", ""],
    ["Imports all of it", whole, ""],
    ["And includes `standardFlags`", whole, ".include(standardFlags)"],
  ] as const;
  const counts: number[] = [];
  for (const [label, imports, part] of apps) {
    const source = `import { command, main } from "create-cheer"; ${imports}
      await main(command("app")${part}.option("port", { type: "integer" }).run(({ port }, { print }) => print(port)));`;
    const argv = [cheerBinary(label, source), "--port", "80"];
    assert.equal(execute(argv).stdout, "80\n");
    counts.push((await instructionsOf(argv, 3)) / 1e6);
  }
  const rows = counts.map((count, index) => [
    `${apps[index]?.[0]}`,
    count.toFixed(2),
    (count - (counts[0] ?? 0)).toFixed(2),
  ]);
  return markdownTable(["App", "M instructions", "Added"], rows);
}

/** The time of `task.advance()` in a busy loop, drawing included, and how often that writes. */
export function advanceCost(): string {
  const source = `import { command, run } from "create-cheer";
    import { progress } from "create-cheer/kit";
    const total = 200_000_000;
    let writes = 0;
    const stderr = { write: () => writes++, isTTY: process.argv[2] === "terminal", columns: 120 };
    const count = (task) => {
      const start = performance.now();
      for (let done = 0; done < total; done++) task.advance();
      return (1e6 * (performance.now() - start)) / total;
    };
    const app = command("app").run((_, context) => progress(context, "Counting", count, { total }));
    console.log(JSON.stringify([await run(app, [], { stderr }), writes]));`;
  const binary = cheerBinary("advance", source);
  const rows = ["pipe", "terminal"].map((place) => {
    const runs: [number, number][] = [1, 2, 3].map(() => JSON.parse(execute([binary, place]).stdout));
    return [`A ${place}`, median(runs.map(([time]) => time)).toFixed(1), `${median(runs.map(([, writes]) => writes))}`];
  });
  return markdownTable(["200 million calls of `task.advance()`", "ns a call", "Writes"], rows);
}
