import { statSync } from "node:fs";
import type { Context } from "../../../core/command/context.ts";
import { runOf } from "../../../core/run/context.ts";
import { hasStandardFlag } from "../../../core/run/standard-flags.ts";
import { userId } from "../../../platform/file-system.ts";
import { onExit } from "../../../platform/process.ts";
import { folders } from "../../kit/folders.ts";
import { logger } from "../../kit/logger.ts";
import { isCi } from "../../kit/surroundings.ts";
import { currentVersion } from "../current.ts";
import type { UpdateNoticeOptions } from "../options.ts";
import { trustedKeys } from "../public-keys.ts";
import { isUpgrade, isVersion } from "../version.ts";
import { type Cache, changeCache, isRecent, readCache } from "./cache.ts";
import { isWholeProcess } from "./process.ts";

const DAY_HOURS = 24;
/** How long to wait after a failed check. */
const RETRY_HOURS = 1;

function isDisabled(context: Context): boolean {
  const { env, root, prog } = context;
  const isOff = (name: string): boolean => !!env[`${name.toUpperCase().replace(/[^A-Z\d]/g, "_")}_NO_UPDATE_CHECK`];
  if (isCi(env) || isOff(root.name) || isOff(prog) || hasStandardFlag(runOf(context), "quiet")) return true;
  // Under sudo, root would make a cache folder in the user's home that the user could not write to.
  return userId() === 0 && !!env["SUDO_USER"] && !!env["HOME"] && statSync(env["HOME"]).uid !== 0;
}

/**
 * Starts a check if one is due, and schedules the notice if an earlier check found a newer version. It never waits for
 * the server.
 */
export async function watch(context: Context, options: UpdateNoticeOptions, fetchOption: string): Promise<void> {
  if (isDisabled(context)) return;
  const current = currentVersion(context);
  const cache = readCache(context);
  const { triedAt, toldAt } = cache;
  const keys = trustedKeys(options, "updateNotice");
  const { latest, checkedAt } = keys ? await signedPart(cache, keys, context) : cache;
  if (isVersion(latest) && isUpgrade(current, latest) && !isRecent(toldAt, DAY_HOURS)) {
    notifyAtEnd(context, await (await import("./message.ts")).noticeText(context, current, latest));
  }
  if (isRecent(checkedAt, DAY_HOURS) || isRecent(triedAt, RETRY_HOURS)) return;
  // Write first: if the cache is not writable this throws, so that not every run contacts the server.
  changeCache(context, { triedAt: Date.now() });
  await startCheck(context, options, fetchOption);
}

/** What the cache knows from a release of this program that one of `keys` signed. */
async function signedPart({ signed }: Cache, keys: string[], { root }: Context): Promise<Cache> {
  const { key, name, ...found } = Object(signed);
  if (!keys.includes(key)) return {};
  return (await import("../own-program.ts")).isReleasedAs(name, root.name) ? found : {};
}

function notifyAtEnd(context: Context, text: string): void {
  const notify = (): void => {
    try {
      if (isRecent(readCache(context).toldAt, DAY_HOURS)) return;
      changeCache(context, { toldAt: Date.now() });
      logger(context).info(text);
    } catch {
      // A notice is not worth a failure.
    }
  };
  // Prefer the exit event. `defer` would run before the command's output is printed, and would change what Ctrl-C does.
  if (isWholeProcess(context)) onExit(notify);
  else context.defer(notify);
}

async function startCheck(context: Context, options: UpdateNoticeOptions, fetchOption: string): Promise<void> {
  const owner = runOf(context)?.line?.level.chain.find((level) => level.options.has(fetchOption));
  if (owner && isWholeProcess(context)) {
    // Check in a background process, since most runs end before a server could answer.
    const { startInBackground } = await import("../own-program.ts");
    return startInBackground([...owner.path, `--${owner.options.get(fetchOption)?.long}`], folders(context).cache);
  }
  // This run is embedded in a larger program, which is not safe to start again. So check here, until the run ends.
  const runEnded = new AbortController();
  context.defer(() => runEnded.abort());
  (await import("./refresh.ts")).refresh(context, options, runEnded.signal).catch(() => {});
}
