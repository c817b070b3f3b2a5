import { strict as assert } from "node:assert";
import { cpSync, existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { checkout } from "../test/support/package.ts";
import { writeFiles } from "../test/support/sandbox.ts";
import { execute, millisecondsOf } from "./execute.ts";
import { measure, type Subject } from "./measure.ts";
import type { Suite } from "./settings.ts";
import { median } from "./statistics.ts";
import { copiesOf } from "./subjects.ts";
import { tableOf } from "./table.ts";
import { appFolder, createCheer, emptyPlace } from "./workspace.ts";

const cache = join(emptyPlace.cwd as string, ".cache/cheer-packages-1");

const source = (load: string): string => `import { command, main } from "create-cheer";
await main(command("app").about("Load a package").run(async (_, { print }) => print(typeof (await ${load}))));`;

/** An app that imports a package lazily: as an external one, and straight from a node_modules on disk. */
export const external: Suite = async function* (settings) {
  const project = appFolder("external");
  for (const file of ["package.json", "bun.lock"])
    cpSync(join(checkout, "test/ship/real-packages", file), join(project, file));
  execute([process.execPath, "install", "--frozen-lockfile", "--ignore-scripts"], { cwd: project, env: process.env });
  const built = (name: string, load: string, cheer: object): string[][] => {
    const folder = writeFiles(join(project, name), {
      "package.json": { name: "app", cheer },
      "src/main.ts": source(load),
    });
    execute([createCheer, "build"], { cwd: folder, env: process.env });
    return copiesOf(join(folder, "dist/app"));
  };
  const use = (label: string, copies: string[][], argv: string[] = []): Subject => ({
    ...{ label, copies, argv, countable: argv.length > 0 },
    verify: (stdout) => assert.match(stdout, argv.length > 0 ? /^Load a package/m : /^object/),
  });

  const plain = built("plain", "{}", {});
  for (const name of ["sharp", "ink"]) {
    const path = JSON.stringify(Bun.resolveSync(name, project));
    const fromDisk = built(`${name}-disk`, `import(process.env.UNSET ?? ${path})`, { allowUnresolved: [""] });
    const packed = built(name, `import("${name}")`, { external: [name] });
    rmSync(cache, { recursive: true, force: true });
    const help = await measure([use("no package", plain, ["--help"]), use("external", packed, ["--help"])], settings);
    assert.ok(!existsSync(cache));
    yield tableOf(`\`--help\` of an app that imports ${name} lazily. It unpacks nothing.`, help);

    const firstRuns = Array.from({ length: 9 }, () => {
      rmSync(cache, { recursive: true, force: true });
      return millisecondsOf(packed[0] as string[], emptyPlace);
    });
    const later = await measure([use("from disk", fromDisk), use("external", packed)], settings);
    yield tableOf(`A later run that imports ${name}. The first takes ${median(firstRuns).toFixed(0)} ms.`, later);
  }
};
