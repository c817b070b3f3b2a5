import { mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Context } from "../../core/command/context.ts";
import { CliError } from "../../core/command/errors.ts";
import { writing } from "../../core/errors/system.ts";
import { quote } from "../../core/text/escape.ts";
import { digestOf, saveChunks } from "../../platform/large-files.ts";
import { OS } from "../../platform/process.ts";
import { clearAbandoned, createStaging, inTurn, removeStaging } from "../../platform/staging.ts";
import { exec } from "../kit/exec.ts";
import { logger } from "../kit/logger.ts";
import { progress } from "../kit/progress.ts";
import { shownAddress } from "./address.ts";
import { BadArchive } from "./archive/member.ts";
import { programIn } from "./archive/program.ts";
import { download, type Network } from "./download.ts";
import { addToReceipt } from "./receipt.ts";
import { clearReplaced, identityOf, replaceProgram } from "./replace-program.ts";
import { findVersion } from "./version.ts";

/** One binary to put in the place of another. */
export interface Replacement {
  /** The real path of the installed program. */
  readonly path: string;
  /** The binary's file name in the archive. */
  readonly name: string;
  readonly version: string;
  readonly url: URL;
  readonly sha256: string;
}

const BAD_RELEASE_HINT = "nothing was changed; tell the program's author";

function hintFor(code: string): string {
  if (code !== "EACCES" && code !== "EPERM") {
    return `nothing was changed${/^(ENOSPC|EDQUOT)$/.test(code) ? "; free some space there and try again" : ""}`;
  }
  return OS === "win32" ? "run this again as an administrator" : "run this again as the folder's owner, or with sudo";
}

/** Removes files that earlier updates left, because they were killed or the old version was still running. */
export async function clearLeftovers(path: string): Promise<void> {
  await clearAbandoned(dirname(path));
  clearReplaced(path);
}

/** Downloads, checks and tries a new binary beside the program. Only the last step touches the program itself. */
export async function install(context: Context, network: Network, replacement: Replacement): Promise<void> {
  const { path } = replacement;
  const work = async (): Promise<void> => {
    const before = identityOf(path);
    const staging = await createStaging(dirname(path));
    try {
      const archive = resolve(staging, "archive");
      await fetchArchive(context, network, replacement, archive);
      const fresh = await unpack(context, network, replacement, archive);
      await smokeTest(context, network, replacement, fresh);
      await swap(context, { path, before, fresh, staging });
    } finally {
      // The next update clears what this one cannot.
      await removeStaging(staging).catch(() => {});
    }
  };
  await writing(path, work, hintFor);
}

async function fetchArchive(context: Context, network: Network, replacement: Replacement, file: string): Promise<void> {
  const { url, version, sha256 } = replacement;
  const missingHint = "the release may still be uploading; try again later";
  await progress(
    context,
    `Downloading ${context.prog} ${version}`,
    async ({ advance, update }) => {
      async function* counted(): AsyncGenerator<Uint8Array> {
        const onSize = (total: number): void => update({ total });
        for await (const chunk of download(network, { url, kind: "archive", missingHint, onSize })) {
          advance(chunk.length);
          yield chunk;
        }
      }
      await saveChunks(file, counted());
    },
    { unit: "bytes" },
  );
  const digest = await digestOf(file);
  if (digest === sha256) return;
  throw new CliError(`the checksum of ${shownAddress(url)} is ${digest}, not ${sha256}`, {
    hint: "nothing was changed; the download may be damaged, so try again",
  });
}

async function unpack(
  { signal }: Context,
  { limits }: Network,
  { name, url }: Replacement,
  archive: string,
): Promise<string> {
  // It goes in a subfolder, so that its name cannot clash with the archive's.
  const fresh = resolve(archive, "../new", name);
  mkdirSync(dirname(fresh));
  try {
    await saveChunks(fresh, programIn(archive, name, limits.unpackedBytes, signal));
    return fresh;
  } catch (cause) {
    if (!(cause instanceof BadArchive)) throw cause;
    throw new CliError(`cannot use ${shownAddress(url)}: ${cause.message}`, { hint: BAD_RELEASE_HINT, cause });
  }
}

/** Runs the new binary with `--version`. If it reported another version, every later update would install it again. */
async function smokeTest(
  context: Context,
  { limits }: Network,
  { version }: Replacement,
  fresh: string,
): Promise<void> {
  const stop = new AbortController();
  const onAbort = (): void => stop.abort(context.signal.reason);
  const tooSlow = new CliError(`it has not printed its version after ${limits.startSeconds} seconds`);
  const timer = setTimeout(() => stop.abort(tooSlow), limits.startSeconds * 1000);
  context.signal.throwIfAborted();
  context.signal.addEventListener("abort", onAbort);
  try {
    const { stdout } = await exec({ ...context, signal: stop.signal }, [fresh, "--version"]);
    const isRight = stdout.split(/\s+/, 100).some((word) => findVersion(word) === version);
    if (!isRight) throw new CliError(`its --version prints ${quote(stdout.trim())}`);
  } catch (cause) {
    if (context.signal.aborted || !(cause instanceof CliError)) throw cause;
    const message = `${context.prog} ${version} failed its trial run on this machine: ${cause.message}`;
    throw new CliError(message, { hint: BAD_RELEASE_HINT });
  } finally {
    clearTimeout(timer);
    context.signal.removeEventListener("abort", onAbort);
  }
}

async function swap(context: Context, files: Record<"path" | "before" | "fresh" | "staging", string>): Promise<void> {
  const { path, before, fresh, staging } = files;
  const digest = await digestOf(fresh);
  await addToReceipt(path, digest).catch((error: Error) => {
    logger(context).warn(`install.sh --uninstall will not know the new version: ${error.message}`);
  });
  const isSwapped = await inTurn(staging, context.signal, () => {
    if (identityOf(path) !== before) return false;
    replaceProgram(path, fresh);
    return true;
  });
  // Another update came first. That is only a failure if it installed something else.
  if (isSwapped || (await digestOf(path)) === digest) return;
  throw new CliError(`${path} was replaced while this update ran`, { hint: "check its version, and update again" });
}
