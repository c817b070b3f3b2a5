// The `publicKeys` option. Every run of a program that updates itself loads this file, so it has no cryptography.
import { DefinitionError } from "../../core/command/errors.ts";
import type { Command } from "../../core/command/types.ts";
import type { UpdateNoticeOptions } from "./options.ts";

/** The keys that one call of `updateCommand` or `updateNotice` was given, if any. */
export interface DeclaredKeys {
  readonly caller: string;
  readonly keys: string[] | undefined;
}

/**
 * `create-cheer release` puts this list on `globalThis` before it loads a program's commands. So it learns of the keys
 * however they are mounted, and whichever copy of Cheer has them. It is absent in any other process.
 */
export interface KeyCollector {
  cheerUpdateKeys?: DeclaredKeys[];
}

/** The key on the last line of a `.pub` file, or by itself. In base64, it is "Ed", an id of 8 bytes and 32 bytes. */
function publicKeyIn(text: unknown): string | undefined {
  return typeof text === "string" ? /(?:^|\n)(RW[Q-T][A-Za-z\d+/]{53})$/.exec(text.trim())?.[1] : undefined;
}

/** The keys to trust, or `undefined` if releases need no signature. Throws for a list that is a mistake. */
export function trustedKeys({ publicKeys }: UpdateNoticeOptions, caller: string): string[] | undefined {
  if (publicKeys === undefined) return undefined;
  if (!Array.isArray(publicKeys) || publicKeys.length === 0) {
    throw new DefinitionError(`${caller}(): publicKeys needs a list of at least one key, from create-cheer keygen`);
  }
  const keys: string[] = [];
  for (const text of publicKeys) {
    const key = publicKeyIn(text);
    // It is not shown, since it may be the secret key.
    if (!key) throw new DefinitionError(`${caller}(): publicKeys[${keys.length}] is not a minisign public key`);
    keys.push(key);
  }
  return keys;
}

/** Makes the keys of `made` known to `release`, or a mistake in them to `check`. */
export function withKeysDeclared(made: Command, options: UpdateNoticeOptions, caller: string): Command {
  try {
    const keys = trustedKeys(options, caller);
    (globalThis as KeyCollector).cheerUpdateKeys?.push({ caller, keys });
    return made;
  } catch (mistake) {
    // Only `check` loads this command, so the program's other commands still run.
    const load = (): Promise<{ default: Command }> => Promise.reject(mistake);
    return made.subcommand(`__${caller}`, load, { hide: true }) as unknown as Command;
  }
}
