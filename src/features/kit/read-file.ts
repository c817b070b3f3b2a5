import { CliError } from "../../core/command/errors.ts";
import { RARE_READ_REASONS, READ_REASONS } from "../../core/errors/system.ts";
import { printable } from "../../core/text/escape.ts";
import { readFileChunks } from "../../platform/read-chunks.ts";

/** A file's bytes as they arrive. A failure is a `CliError` whose message refers to the file as `name`. */
export async function* readFile(file: string, name: string): AsyncGenerator<Uint8Array> {
  try {
    yield* readFileChunks(file);
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    const reason = READ_REASONS[code] ?? RARE_READ_REASONS[code] ?? printable(message);
    throw new CliError(`cannot read ${name}: ${reason}`, { cause });
  }
}
