// How the secret key for updates reaches `release`, and nothing else.
import { READ_REASONS } from "../core/errors/system.ts";
import { printable } from "../core/text/escape.ts";
import { CliError, type Context, UsageError } from "../index.ts";
import { readFileChunks } from "../platform/read-chunks.ts";
import { looksLikeSecretKey, parseSecretKey, type SecretKey } from "../ship/release/secret-key.ts";
import { keyVariable, takenKeyText } from "./key-variable.ts";
import { absolutePath } from "./project/paths.ts";

const maxFileBytes = 10_000;

/** The key in `file`, or else in the variable. */
export async function readUpdateKey(file: string | undefined, { cwd, env }: Context): Promise<SecretKey | undefined> {
  if (file === undefined) {
    const text = (env[keyVariable] ?? takenKeyText())?.trim();
    return text ? parseSecretKey(text, keyVariable) : undefined;
  }
  if (looksLikeSecretKey(file)) {
    throw new UsageError("--update-key takes the path of a file, not the key itself", {
      hint: `Put the key's text in ${keyVariable}.`,
    });
  }
  let text = "";
  try {
    for await (const chunk of readFileChunks(absolutePath(cwd, file, env))) {
      text += Buffer.from(chunk).toString("latin1");
      if (text.length > maxFileBytes) break;
    }
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new CliError(`cannot read the key ${printable(file)}: ${READ_REASONS[code] ?? message}`, { cause });
  }
  return parseSecretKey(text, printable(file));
}
