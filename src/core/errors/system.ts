// The system's error codes in plain words. Each action has its own list, so that a program carries only those it needs.
import { CliError } from "../command/errors.ts";

type Reasons = Readonly<Record<string, string>>;

/** The usual reasons why a file cannot be read. */
export const READ_REASONS: Reasons = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
};

export const RARE_READ_REASONS: Reasons = {
  EPERM: "permission denied",
  ELOOP: "it is a link that leads back to itself",
  ENAMETOOLONG: "the name is too long",
};

export const START_REASONS: Reasons = {
  // The program's file exists, so ENOENT is about its interpreter.
  ENOENT: "the interpreter that it needs is missing; see its first line",
  EACCES: "permission denied",
  ENOEXEC: "it is no program for this machine, and has no #! line",
  EFTYPE: "Windows cannot start a file of this type; run it through its interpreter",
  E2BIG: "its arguments and environment are too long",
  ENAMETOOLONG: "its arguments are too long",
};

const WRITE_REASONS: Reasons = {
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
    throw new CliError(`cannot write ${path}: ${WRITE_REASONS[code] ?? message}`, {
      hint: hintFor?.(code),
      cause,
    });
  }
}
