import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { exec, succeed, writeFiles } from "./sandbox.ts";
import { once } from "./shared.ts";
import { isTestAll } from "./tools.ts";

export const checkout = join(import.meta.dir, "../..");

/** Time enough to install and compile on a busy machine. */
export const slow = 240_000;

/** Packing writes into the folder that it packs, so it is done in a copy. */
async function packCopy(folder) {
  const copy = await copyCheckout(folder);
  symlinkSync(join(checkout, "node_modules"), join(copy, "node_modules"));
  await succeed([process.execPath, "pm", "pack", "--quiet", "--filename", "create-cheer.tgz"], { cwd: copy });
  return join(copy, "create-cheer.tgz");
}

/** Puts the tarball that publishing would make into the empty `folder`, and gives its path. */
export async function pack(folder) {
  const tarball = join(folder, "create-cheer.tgz");
  cpSync(await once("tarball", packCopy), tarball);
  return tarball;
}

/**
 * Packs the checkout and installs it in the empty `folder`. `createCheer(args, options)` runs its bin as a user of Bun
 * would, and `scaffold(args, cwd)` does the same where it must succeed.
 */
export async function installPackage(folder) {
  const tarball = await pack(folder);
  writeFiles(folder, { "package.json": { type: "module", dependencies: { "create-cheer": "file:create-cheer.tgz" } } });
  await succeed([process.execPath, "install"], { cwd: folder });
  const bin = join(folder, "node_modules/.bin/create-cheer");
  // The bin starts on Node. The quick suite puts Bun in its place, as `bunx` does on a machine that has none.
  if (!isTestAll) symlinkSync(process.execPath, join(folder, "node"));
  // Under `npm test`, Bun is only in node_modules/.bin, which the scaffolder does not count as installed.
  const env = { ...process.env, PATH: `${machineWith(folder, ["bun"]).PATH}:${process.env.PATH}` };
  const createCheer = (args, options) => exec([bin, ...args], { env, ...options });
  const scaffold = (args, cwd) => succeed([bin, ...args], { cwd, env });
  return { tarball, bin, createCheer, scaffold };
}

/** Copies the checkout's files as they are now, committed or not, into the empty `folder`. */
export async function copyCheckout(folder) {
  const listed = await succeed(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    cwd: checkout,
  });
  for (const path of listed.split("\0").filter(Boolean)) {
    if (await Bun.file(join(checkout, path)).exists()) cpSync(join(checkout, path), join(folder, path));
  }
  return folder;
}

/** Makes the empty `folder` a git repository of those files. */
export async function commitCheckout(folder) {
  await commitAll(await copyCheckout(folder));
  return folder;
}

/** Commits everything in `cwd` that git does not ignore. */
export async function commitAll(cwd) {
  const settings = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Start"]]) {
    await succeed(["git", ...settings, ...args], { cwd });
  }
}

/** The environment of a machine that has only `tools`, which are linked into the empty `folder`. */
export function machineWith(folder, tools) {
  for (const tool of tools) {
    const path = tool === "bun" || tool === "bunx" ? process.execPath : Bun.which(tool);
    if (!path) throw new Error(`these tests need ${tool}`);
    symlinkSync(path, join(folder, tool));
  }
  // Under `npm test` these name a Node that such a machine may not have.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|NODE$)/.test(name));
  return { ...Object.fromEntries(inherited), PATH: folder };
}
