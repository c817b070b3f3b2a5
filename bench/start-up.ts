import { largeApp, smallApp } from "./apps.ts";
import { execute } from "./execute.ts";
import { type FrameworkName, frameworks } from "./frameworks.ts";
import { measure, type Subject } from "./measure.ts";
import type { Settings, Suite } from "./settings.ts";
import { asAotBinary, asBinary, asScript, asSource, floorOf, type Uses, usesOf, usesOfEach } from "./subjects.ts";
import { tableOf } from "./table.ts";

const ALL: FrameworkName[] = ["cheer", "cac", "gunshi", "citty", "commander", "stricli", "yargs", "optique"];

const runs = (uses: Uses[]): Subject[] => uses.map(({ run }) => run);
const helps = (uses: Uses[]): Subject[] => uses.map(({ help }) => help);
const tabs = (uses: Uses[]): Subject[] =>
  uses.flatMap(({ name, help }) => {
    const argv = frameworks[name].tab;
    return argv ? [{ ...help, argv }] : [];
  });

const table = async (title: string, subjects: Subject[], settings: Settings): Promise<string> =>
  tableOf(title, await measure(subjects, settings));

export const small: Suite = async function* (settings) {
  const app = smallApp();
  const floors = [await floorOf(asBinary)];
  const uses = await usesOfEach(ALL.filter(settings.includes), app, asBinary);
  const aot: Uses[] = [];
  if (settings.includes("aot")) {
    floors.push(await floorOf(asAotBinary, "floor, `--aot`"));
    aot.push(await usesOf("cheer", app, asAotBinary, { label: "cheer, `--aot`" }));
  }
  yield table("A run", [...floors, ...runs([...aot, ...uses])], settings);
  yield table("`server start --help`", [...floors, ...helps([...aot, ...uses])], settings);
  yield table("One Tab", [...floors.slice(0, 1), ...tabs(uses)], settings);
};

export const config: Suite = async function* (settings) {
  const body = 'import { main } from "create-cheer"; await main(root.config());';
  const uses = [
    await usesOf("cheer", smallApp(), asBinary),
    await usesOf("cheer", smallApp(), asBinary, { label: "cheer, with `config()`", body }),
  ];
  const figures = await measure([await floorOf(asBinary), ...runs(uses)], settings);
  const [, without, added] = figures.map(({ instructions }) => Number(instructions) / 1e6) as [number, number, number];
  yield tableOf("A run of the small app, with no config file present", figures);
  if (!settings.timeOnly) yield `\`config()\` adds ${(added - without).toFixed(2)} M instructions.`;
};

export const source: Suite = async function* (settings) {
  const uses = await usesOfEach(ALL.filter(settings.includes), smallApp(), asSource);
  yield table("A run of the small app, with `bun main.ts`", [await floorOf(asSource), ...runs(uses)], settings);
};

/** The small app as a script, on one of the runtimes that the tests use. */
function scriptOn(runtime: "newestNode" | "node20" | "deno", names: FrameworkName[]): Suite {
  return async function* (settings) {
    const runtimes = await import("../test/support/runtimes.ts");
    await runtimes.installTools();
    const path = runtimes[runtime];
    const version = /[\d.]+/.exec(execute([path, "--version"]).stdout)?.[0];
    const on = `${runtime === "deno" ? "Deno" : "Node"} ${version}`;
    const form = asScript(runtime === "deno" ? [path, "run", "--allow-all"] : [path]);
    const floor = await floorOf(form);
    const uses = await usesOfEach(names.filter(settings.includes), smallApp(), form);
    yield table(`A run of the script on ${on}`, [floor, ...runs(uses)], settings);
    yield table(`\`server start --help\` on ${on}`, [floor, ...helps(uses)], settings);
  };
}

export const node = scriptOn("newestNode", ALL);
export const node20 = scriptOn("node20", ["cheer", "cac"]);
export const deno = scriptOn("deno", ["cheer", "cac"]);

export const thousand: Suite = async function* (settings) {
  const app = largeApp(3);
  const floor = await floorOf(asBinary);
  const lazyNames = (["modules", "cheer", "gunshi", "citty"] as const).filter(settings.includes);
  const lazy = await usesOfEach(lazyNames, app, asBinary, { lazy: true });
  yield table("1,000 commands, lazy", [floor, ...runs(lazy)], settings);
  const eager = await usesOfEach(ALL.filter(settings.includes), app, asBinary);
  yield table("1,000 commands, eager", [floor, ...runs(eager)], settings);
};

/** Here the floor is `modules`, since a binary of so many modules is slower to start whatever they hold. */
export const tenThousand: Suite = async function* (settings) {
  const names = (["cheer", "citty"] as const).filter(settings.includes);
  const uses = await usesOfEach(["modules", ...names], largeApp(4), asBinary, { lazy: true });
  yield table("10,000 commands, lazy", runs(uses), settings);
};
