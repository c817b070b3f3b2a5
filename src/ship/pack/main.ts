// Builds the JavaScript and declarations under lib/, or with `clean` removes them. Packing runs both.
import { rmSync } from "node:fs";
import { join } from "node:path";
import manifest from "../../../package.json";
import { writeDeclarations } from "./declarations.ts";
import { writeJavaScript } from "./javascript.ts";

// The bundler writes paths relative to the working folder.
process.chdir(join(import.meta.dir, "../../.."));

for (const path of new Bun.Glob("lib/{bun,node}/*.{js,map}").scanSync()) rmSync(path);
rmSync("lib/types", { recursive: true, force: true });

if (process.argv[2] !== "clean") {
  const entries = Object.values(manifest.exports).filter((entry) => typeof entry !== "string");
  const sourceOf = (declaration: string): string => declaration.replace(/^\.\/lib\/types(.*)\.d\.ts$/, "src$1.ts");
  const stubOf = (script: string): string => script.replace(/\.js$/, ".ts");
  await writeJavaScript(
    "bun",
    entries.map((entry) => stubOf(entry.bun)),
  );
  await writeJavaScript(
    "node",
    entries.map((entry) => stubOf(entry.default)),
  );
  await writeDeclarations(entries.map(({ types }) => sourceOf(types)));
}
