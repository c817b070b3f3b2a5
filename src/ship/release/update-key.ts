// Signing a release for the program's own `update`.
import { readFileSync, rmSync } from "node:fs";
import { CliError } from "../../core/command/errors.ts";
import type { DeclaredKeys } from "../../features/update/public-keys.ts";
import { RELEASE_FILE } from "../../features/update/release-file.ts";
import { SIGNATURE_ENDING } from "../../features/update/signature.ts";
import { attempt } from "../../platform/attempt.ts";
import { bytesOf, type Entry } from "./archive/entry.ts";
import type { Product } from "./product.ts";
import type { SecretKey } from "./secret-key.ts";
import { sumsFile } from "./sums.ts";

const signedFiles = [sumsFile, RELEASE_FILE];

/** Where in a signed release the signatures go. */
export const signaturePaths = signedFiles.map((path) => path + SIGNATURE_ENDING);

/** The signatures of those of `files` that get one. */
export function signaturesOf(files: Entry[], { name, version }: Product, key: SecretKey): Entry[] {
  return files
    .filter(({ path }) => signedFiles.includes(path))
    .map(({ path, content }) => ({
      path: path + SIGNATURE_ENDING,
      content: key.sign(content, `${path} of ${name} ${version}`),
    }));
}

/** Throws if the program would reject a release that `key` signs, or with no key an unsigned one. */
export function requireTrusted(declared: DeclaredKeys[], key: SecretKey | undefined): void {
  const { caller } = declared.find(({ keys }) => keys && !(key && keys.includes(key.publicKey))) ?? {};
  if (caller === undefined) return;
  if (!key) {
    throw new CliError(`the program's ${caller} has publicKeys, so it would reject a release that is not signed`, {
      hint: "Give --update-key FILE, or put the key's text in CHEER_UPDATE_KEY. A workflow must pass that secret on.",
    });
  }
  throw new CliError(`the program would reject this release: its ${caller} does not trust the key that would sign it`, {
    hint: `Sign with a key in its publicKeys, or add this one there: ${key.publicKey}`,
  });
}

/** A warning if only some of the program checks signatures. */
export function uncheckedWarnings(declared: DeclaredKeys[]): string[] {
  const unchecked = declared.some(({ keys }) => keys) && declared.find(({ keys }) => !keys);
  return unchecked ? [`${unchecked.caller} has no publicKeys, so it trusts a release that nobody signed`] : [];
}

/** Throws if the key is among `documents`, or in a file that `built` was made from. It then deletes those binaries. */
export function refuseLeak(key: SecretKey, documents: Entry[], sources: string[], built: string[]): void {
  const holder =
    documents.find((entry) => key.isIn(Buffer.from(bytesOf(entry))))?.path ??
    [...new Set(sources)].find((path) => attempt(() => key.isIn(readFileSync(path))));
  if (holder === undefined) return;
  for (const path of built) rmSync(path, { force: true });
  throw new CliError(`will not release the program: ${holder} holds the secret key, and would be shipped`, {
    hint: "Keep the key outside the project. If a build with it has been published, change to a new key.",
  });
}
