import type { Context } from "../../../core/command/context.ts";
import { exitWithin } from "../../../platform/process.ts";
import { releaseAddress } from "../address.ts";
import { fetchLikeCurl } from "../connection.ts";
import { LIMITS } from "../limits.ts";
import type { UpdateNoticeOptions } from "../options.ts";
import { trustedKeys } from "../public-keys.ts";
import { fetchTrusted } from "../trusted-release.ts";
import { changeCache } from "./cache.ts";
import { isWholeProcess } from "./process.ts";

/** Fetches the newest version's number, and stores it in the cache. */
export async function refresh(context: Context, options: UpdateNoticeOptions, signal?: AbortSignal): Promise<void> {
  const network = { fetch: fetchLikeCurl, limits: LIMITS, signal };
  const trust = { keys: trustedKeys(options, "updateNotice"), rootName: context.root.name };
  const missingHint = "check the url given to updateNotice";
  const { version, signer, name } = await fetchTrusted(network, releaseAddress(options), missingHint, trust);
  const found = { latest: version, checkedAt: Date.now() };
  changeCache(context, { ...found, ...(signer && { signed: { ...found, key: signer, name } }) });
}

/** What the background process runs. It then exits, even if the program's modules have left a timer or socket open. */
export async function refreshAndEnd(context: Context, options: UpdateNoticeOptions): Promise<void> {
  await refresh(context, options);
  if (isWholeProcess(context)) exitWithin(1);
}
