import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { largeApp } from "./apps.ts";
import { writeApp } from "./generate.ts";
import { execute, markdownTable, median } from "./measure.ts";

const checkout = join(import.meta.dir, "..");

function seconds(top: number, lazy: boolean): string {
  const folder = join(writeApp(`types ${top} ${lazy}`, "cheer", largeApp(3, top).root, { lazy }), "..");
  const settings = { extends: join(checkout, "templates/shared/tsconfig.json"), include: ["."] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(settings));
  const once = (): number => {
    const start = performance.now();
    execute([process.execPath, join(checkout, "node_modules/.bin/tsc"), "--project", folder]);
    return (performance.now() - start) / 1000;
  };
  return median([once(), once(), once()]).toFixed(1);
}

export function types(): string {
  const rows = [5, 10, 20, 40].map((top) => [
    (top * 100).toLocaleString("en"),
    seconds(top, false),
    seconds(top, true),
  ]);
  return markdownTable(["Commands", "Seconds, eager", "Seconds, lazy"], rows);
}
