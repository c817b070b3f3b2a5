import { CliError } from "../command/errors.ts";

type Action = "read" | "write" | "run";

const DENIED = "permission denied";

/** What each of the system's error codes means, by what was tried with the file. */
const REASONS: Readonly<Record<string, Partial<Record<Action, string>>>> = {
  EACCES: { read: DENIED, write: DENIED, run: DENIED },
  EPERM: { read: DENIED, write: DENIED },
  // A program is looked for before it is run, so what is missing then is its interpreter.
  ENOENT: { read: "there is no such file", run: "the interpreter that it needs is missing; see its first line" },
  ENOTDIR: { read: "there is no such file", write: "a file is in the way" },
  EEXIST: { write: "a file is in the way" },
  EISDIR: { read: "it is a folder", write: "a folder is in the way" },
  ELOOP: { read: "it is a link that leads back to itself" },
  ENAMETOOLONG: { read: "the name is too long", write: "the name is too long", run: "its arguments are too long" },
  EROFS: { write: "the file system is read-only" },
  ENOSPC: { write: "the disk is full" },
  EDQUOT: { write: "the disk quota is used up" },
  ENOEXEC: { run: "it is no program for this machine, and has no #! line" },
  E2BIG: { run: "its arguments and environment are too long" },
};

/** Why the system refused, in plain words, if Cheer has any for this code. */
export function systemReason(action: Action, code: string): string | undefined {
  return REASONS[code]?.[action];
}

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
    throw new CliError(`cannot write ${path}: ${systemReason("write", code) ?? message}`, {
      hint: hintFor?.(code),
      cause,
    });
  }
}
