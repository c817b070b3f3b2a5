import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkout } from "../test/support/package.ts";
import { largeApp } from "./apps.ts";
import { millisecondsOf } from "./execute.ts";
import { writeApp } from "./generate.ts";
import type { Suite } from "./settings.ts";
import { median } from "./statistics.ts";
import { markdownTable } from "./table.ts";
import { appFolder } from "./workspace.ts";

function seconds(top: number, lazy: boolean): string {
  const folder = appFolder(`types ${top} ${lazy}`);
  writeApp(folder, "cheer", largeApp(3, top).root, { lazy });
  const settings = { extends: join(checkout, "templates/shared/tsconfig.json"), include: ["."] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(settings));
  const once = (): number =>
    millisecondsOf([process.execPath, join(checkout, "node_modules/.bin/tsc"), "--project", folder]) / 1000;
  return median([once(), once(), once()]).toFixed(1);
}

export const types: Suite = function* () {
  const rows = [5, 10, 20, 40].map((top) => [
    (top * 100).toLocaleString("en"),
    seconds(top, false),
    seconds(top, true),
  ]);
  yield markdownTable(["Commands", "Seconds, eager", "Seconds, lazy"], rows);
};
