import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { CliError } from "../command/errors.ts";

/**
 * Lends `work` a temporary folder inside `parent`. What it makes there can be renamed into place in one step, so a
 * failure never leaves half a file.
 */
export async function withStaging<T>(parent: string, work: (staging: string) => Promise<T>): Promise<T> {
  const staging = await writing(parent, async () => {
    await mkdir(parent, { recursive: true });
    return mkdtemp(join(parent, ".cheer-"));
  });
  try {
    return await work(staging);
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

const reasons: Record<string, string> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EISDIR: "a folder is in the way",
  EEXIST: "a file is in the way",
  ENOTDIR: "a file is in the way",
  ENAMETOOLONG: "the name is too long",
};

/** Runs `work`, and words a refusal from the file system as a failure to write `path`. */
export async function writing<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    const { code = "", syscall, message } = (cause ?? {}) as NodeJS.ErrnoException;
    if (syscall === undefined) throw cause;
    throw new CliError(`cannot write ${path}: ${reasons[code] ?? message}`, { cause });
  }
}
