#!/usr/bin/env node
// Starts the program that lies beside this file.
import { createRequire } from "node:module";

// An `import` of these would make Node load much that is never used. Node has `getBuiltinModule` from 20.16.
const builtin = process.getBuiltinModule ?? createRequire(import.meta.url);
const { dirname, join } = builtin("node:path");
const { fileURLToPath, pathToFileURL } = builtin("node:url");

// Deno does not follow the link through which npm starts this file. Its `node:fs` is slow to load.
const realpathSync = Reflect.get(globalThis, "Deno")?.realPathSync ?? builtin("node:fs").realpathSync;
const main = join(dirname(realpathSync(fileURLToPath(import.meta.url))), "cheer-main.js");
// As from source, the entry module finds its own path here. Deno 2.5 allows no plain assignment.
Object.defineProperty(process.argv, 1, { value: main, writable: true, enumerable: true });

// Reading source maps slows the start, so it is done only when stacks are shown.
if (process.env["CHEER_DEBUG"]) mapStacks();
await import(pathToFileURL(main).href);

function mapStacks() {
  // Deno 2.5 has no `SourceMap`, so importing it by name would stop every run there.
  const { SourceMap } = builtin("node:module");
  const { existsSync, readFileSync } = builtin("node:fs");
  if (!SourceMap || !existsSync(`${main}.map`)) return;
  /** @type {Map<string, InstanceType<typeof SourceMap>>} */
  const maps = new Map();

  /** @param {NodeJS.CallSite} frame */
  function describe(frame) {
    const name = frame.getFileName() ?? "";
    const file = `${name.startsWith("file:") ? fileURLToPath(name) : name}.map`;
    if (dirname(file) !== dirname(main) || !existsSync(file)) return `${frame}`;
    const map = maps.get(file) ?? new SourceMap(JSON.parse(readFileSync(file, "utf8")));
    maps.set(file, map);
    const entry = map.findEntry((frame.getLineNumber() ?? 1) - 1, (frame.getColumnNumber() ?? 1) - 1);
    if (!("originalSource" in entry)) return `${frame}`;
    const place = `${join(dirname(main), entry.originalSource)}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
    return frame.getFunctionName() ? `${frame.getFunctionName()} (${place})` : place;
  }

  Error.prepareStackTrace = (error, frames) =>
    [Error.prototype.toString.call(error), ...frames.map(describe)].join("\n    at ");
}
