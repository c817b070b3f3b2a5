import { strict as assert } from "node:assert";
import { expectedLine, smallApp } from "./apps.ts";
import { execute } from "./execute.ts";
import { type FrameworkName, frameworks } from "./frameworks.ts";
import { linesOf, writeApp } from "./generate.ts";
import type { Suite } from "./settings.ts";
import { median } from "./statistics.ts";
import { markdownTable } from "./table.ts";
import { appFolder } from "./workspace.ts";

const app = smallApp();

/** Calls `parse` until it is warm, then times it. Each framework gets processes of its own. */
function callsPerSecond(label: string, name: FrameworkName, setUp: string, say?: string): number {
  const argv = linesOf(name, app).run;
  const body = `${setUp}
    async function repeat(times) {
      for (let i = 0; i < times; i++) {
        const result = parse(${JSON.stringify(argv)});
        if (result instanceof Promise) await result;
      }
    }
    await repeat(20_000);
    const start = performance.now();
    await repeat(100_000);
    console.log(JSON.stringify({ rate: 100_000_000 / (performance.now() - start), said: globalThis.said }));`;
  const entry = writeApp(appFolder(label), name, app.root, { body, ...(say && { say }) });
  const once = (): number => {
    const { rate, said } = JSON.parse(execute([process.execPath, entry]).stdout);
    assert.equal(said, expectedLine(app.target));
    return rate;
  };
  return median(Array.from({ length: 5 }, once));
}

export const warm: Suite = function* ({ includes }) {
  const rates = (["cheer", "cac", "commander"] as const)
    .filter(includes)
    .map((name): [string, number] => [
      name,
      callsPerSecond(name, name, frameworks[name].warm as string, "globalThis.said = "),
    ]);
  const testRun = `import { run } from "create-cheer/test";
    const parse = async (argv) => { globalThis.said = (await run(root, argv)).stdout.trimEnd(); };`;
  if (includes("cheer")) rates.push(["cheer, the test `run`", callsPerSecond("test run", "cheer", testRun)]);
  const rows = rates.map(([label, rate]) => [label, (1e6 / rate).toFixed(1), Math.round(rate).toLocaleString("en")]);
  yield markdownTable(["Program", "µs a call", "Calls a second"], rows);
};
