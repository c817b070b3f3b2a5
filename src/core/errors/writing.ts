import { CliError } from "../command/errors.ts";

const reasons: Record<string, string> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EISDIR: "a folder is in the way",
  EEXIST: "a file is in the way",
  ENOTDIR: "a file is in the way",
  ENAMETOOLONG: "the name is too long",
};

/** Runs `work`, and words a refusal from the file system as a failure to write `path`. */
export async function writing<T>(
  path: string,
  work: () => Promise<T>,
  hintFor?: (code: string) => string | undefined,
): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    const { code = "", syscall, message } = (cause ?? {}) as NodeJS.ErrnoException;
    if (syscall === undefined) throw cause;
    throw new CliError(`cannot write ${path}: ${reasons[code] ?? message}`, { hint: hintFor?.(code), cause });
  }
}
