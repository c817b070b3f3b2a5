import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { declarationMap } from "./declaration-map.ts";

// Nothing is checked, so this needs no package but this one, as is all there is after installing from a git URL.
const compilerOptions = {
  target: "ESNext",
  module: "Preserve",
  moduleResolution: "bundler",
  types: [],
  allowImportingTsExtensions: true,
  strict: true,
  exactOptionalPropertyTypes: true,
  noCheck: true,
};

/** Writes `lib/types/`: the declarations that the entries lead to, each with a map back to its source. */
export async function writeDeclarations(entries: string[]): Promise<void> {
  const emitted = mkdtempSync(join(tmpdir(), "cheer-types-"));
  try {
    emit(entries, emitted);
    const modules = new Set(entries.map((entry) => entry.replace(/^src\/|\.ts$/g, "")));
    for (const module of modules) {
      const text = await Bun.file(join(emitted, "out", `${module}.d.ts`)).text();
      for (const [, path = ""] of text.matchAll(/(?:from |import\()"(\.[^"]*)\.[jt]s"/g)) {
        modules.add(posix.join(module, "..", path));
      }
      await writeWithMap(`lib/types/${module}.d.ts`, text, `src/${module}.ts`);
    }
  } finally {
    rmSync(emitted, { recursive: true, force: true });
  }
}

/** Writes into `out/` of the folder. It works on a copy, since Bun takes its settings from beside the sources. */
function emit(entries: string[], cwd: string): void {
  for (const path of ["src", "package.json"]) cpSync(path, join(cwd, path), { recursive: true });
  writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  const flags = ["--dts", "--target=bun", "--packages=external", "--root=src", "--outdir=out"];
  const { success, stderr } = Bun.spawnSync([process.execPath, "build", ...flags, ...entries], { cwd });
  if (!success) throw new Error(`cannot write the declarations\n${stderr}`);
}

async function writeWithMap(path: string, text: string, source: string): Promise<void> {
  const file = posix.basename(path);
  const sources = [posix.relative(posix.dirname(path), source)];
  const mappings = declarationMap(text, await Bun.file(source).text());
  await Bun.write(path, `${text}//# sourceMappingURL=${file}.map\n`);
  await Bun.write(`${path}.map`, JSON.stringify({ version: 3, file, sources, names: [], mappings }));
}
