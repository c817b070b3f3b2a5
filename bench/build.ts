import { dirname, join } from "node:path";
import { compileFlags, scriptFlags } from "../src/ship/build/flags.ts";
import { execute } from "./execute.ts";

/** Builds as a user does, with the installed `createCheer`, and gives the path of the binary or script. */
export function buildWith(createCheer: string, entry: string, flag?: "--aot" | "--script"): string {
  const cwd = dirname(entry);
  execute([createCheer, "build", entry, ...(flag ? [flag] : [])], { cwd, env: process.env });
  return join(cwd, flag === "--script" ? "dist/script/app.js" : "dist/app");
}

/** Compiles a peer or the floor with the bundler flags of `create-cheer build`, and gives the binary's path. */
export async function compile(entry: string): Promise<string> {
  const outfile = join(dirname(entry), "dist/app");
  await Bun.build({ ...compileFlags, entrypoints: [entry], compile: { ...compileFlags.compile, outfile } });
  return outfile;
}

/** Bundles a peer or the floor with the bundler flags of `create-cheer build --script`, and gives the script's path. */
export async function bundle(entry: string): Promise<string> {
  const outdir = join(dirname(entry), "dist/script");
  await Bun.build({ ...scriptFlags, entrypoints: [entry], outdir });
  return join(outdir, "main.js");
}
