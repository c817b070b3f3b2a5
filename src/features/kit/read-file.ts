import { CliError } from "../../core/command/errors.ts";
import { printable } from "../../core/text/escape.ts";
import { readFileChunks } from "../../platform/read-chunks.ts";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  ELOOP: "it is a link that leads back to itself",
  ENAMETOOLONG: "the name is too long",
};

/** A file's bytes as they arrive. A failure is a `CliError` whose message refers to the file as `name`. */
export async function* readFile(file: string, name: string): AsyncGenerator<Uint8Array> {
  try {
    yield* readFileChunks(file);
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new CliError(`cannot read ${name}: ${REASONS[code] ?? printable(message)}`, { cause });
  }
}
