import { chmodSync, cpSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { compile } from "create-cheer/test";
import { checkout, installPackage } from "./package.ts";
import { succeed, writeFiles } from "./sandbox.ts";
import { once } from "./shared.ts";
import { inAll, isTestAll } from "./tools.ts";

const tools = join(checkout, "test/tools");
export const installTools = () => succeed([process.execPath, "install", "--frozen-lockfile"], { cwd: tools });
if (isTestAll) await once("tools", installTools);

/** The path of a file in one of the packages of `test/tools/package.json`. Only test:all installs them. */
export const tool = (path) => join(tools, "node_modules", path);

const machine = `${process.platform}-${process.arch}`;
export const node20 = tool(`node-20-${machine}/bin/node`);
export const newestNode = tool(`node-newest-${machine}/bin/node`);
export const deno = tool(`@deno/${machine}-glibc/deno`);
export const nushell = tool(`@nushell/${machine}/bin/nu`);

/** What runs a script build, by name. */
export const scriptRunners = [
  ...inAll(["Node 20", [node20]], ["the newest Node", [newestNode]], ["Deno", [deno, "run", "--allow-all"]]),
  ["Bun, as a script", [process.execPath]],
];

/** A project that has the packed tarball installed. All files share it, so each writes only to folders of its own. */
export const packedProject = () => once("project", (folder) => installPackage(folder).then(() => folder));

/** Builds a one-file program against the packed tarball, once in a run. `kind` is "binary", "aot" or "script". */
export function built(source, kind = "binary") {
  const name = `${relative(checkout, source).replace(/\W/g, "-")}-${kind}`;
  return once(name, async () => {
    // Fixtures have no types, and --aot would stop at that.
    const settings = { "tsconfig.json": { compilerOptions: { noCheck: true } } };
    const entry = join(writeFiles(join(await packedProject(), name), settings), basename(source));
    cpSync(source, entry);
    return compile(entry, { script: kind === "script", aot: kind === "aot" });
  });
}

/** An executable that starts `script` on `runner`, and becomes the runtime's own process. */
function launcherOf(script, runner) {
  // Bun would take a first `--` for its own.
  const words = [...runner, script, ...(runner[0] === process.execPath ? ["--"] : [])];
  const line = words.map(Bun.$.escape).join(" ");
  return once(`launcher-${Bun.hash(line).toString(36)}`, (folder) => {
    const path = join(writeFiles(folder, { start: `#!/bin/sh\nexec ${line} "$@"\n` }), "start");
    chmodSync(path, 0o755);
    return path;
  });
}

/**
 * Gives `[runtime, executable]` for each way to run a one-file program, for `describe.each`. The quick suite has the
 * binary. test:all adds an `--aot` one, and the script on each runtime.
 */
export async function onEveryRuntime(source) {
  const programs = [["the binary", await built(source)]];
  if (!isTestAll) return programs;
  programs.push(["the --aot binary", await built(source, "aot")]);
  const script = await built(source, "script");
  for (const [name, runner] of scriptRunners) programs.push([name, await launcherOf(script, runner)]);
  return programs;
}
