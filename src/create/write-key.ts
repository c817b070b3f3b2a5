import { spawnSync } from "node:child_process";
import { existsSync, lstatSync } from "node:fs";
import { open, rm } from "node:fs/promises";
import { dirname, join, relative } from "node:path";
import { writing } from "../core/errors/system.ts";
import { printable } from "../core/text/escape.ts";
import { CliError, type Context } from "../index.ts";
import { attempt } from "../platform/attempt.ts";
import type { Env } from "../platform/host.ts";
import { makeFolders } from "../platform/make-folders.ts";
import { which } from "../platform/which.ts";
import { generateKey } from "../ship/release/secret-key.ts";
import { absolutePath, foldersUpFrom, realPath } from "./project/paths.ts";

/** What `create-cheer keygen FILE` does. */
export async function writeKey(file: string, { cwd, env, print, stderr }: Context): Promise<void> {
  const path = absolutePath(cwd, file, env);
  if (attempt(() => lstatSync(path))) {
    throw new CliError(`will not replace ${printable(path)}`, {
      hint: "Name a new file. If this one is a key, installed programs may trust no other.",
    });
  }
  refuseIfCommitted(realPath(path), env);
  const { text, publicKey } = generateKey();
  await writing(printable(path), async () => {
    makeFolders(dirname(path), 0o700);
    const handle = await open(path, "wx", 0o600);
    try {
      await handle.writeFile(text);
      await handle.sync();
    } catch (error) {
      await rm(path, { force: true });
      throw error;
    } finally {
      await handle.close();
    }
  });
  stderr.write(`Wrote the secret key to ${printable(path)}. Keep a copy: without it, users cannot update.\n`);
  stderr.write("Put this public key in publicKeys, for updateCommand and updateNotice:\n");
  print(publicKey);
}

function refuseIfCommitted(path: string, env: Env): void {
  const folders = foldersUpFrom(dirname(path));
  const cwd = folders.find((folder) => existsSync(folder)) ?? path;
  const git = which("git", env);
  // It exits 0 for an ignored file, 1 for any other, and 128 outside a repository or in one that it will not read.
  const status =
    git && spawnSync(git, ["check-ignore", "--quiet", "--", `./${relative(cwd, path)}`], { cwd, env }).status;
  if (status === 0 || (status !== 1 && !folders.some((folder) => existsSync(join(folder, ".git"))))) return;
  const reason = status === 1 ? "git would commit it" : "it is in a repository, and git cannot say that it is ignored";
  throw new CliError(`will not write a secret key to ${printable(path)}: ${reason}`, {
    hint: "Name a file outside the repository, such as ~/.minisign/my-app.key, or one that git ignores.",
  });
}
