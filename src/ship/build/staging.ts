import { writing } from "../../core/errors/system.ts";
import { createStaging, removeStaging } from "../../platform/staging.ts";

/**
 * Lends `work` a temporary folder inside `parent`. What it makes there can be renamed into place in one step, so a
 * failure never leaves half a file. The folder of a killed run is removed by the next, so keep no only copy in it.
 */
export async function withStaging<T>(parent: string, work: (staging: string) => Promise<T>): Promise<T> {
  const staging = await writing(parent, () => createStaging(parent));
  try {
    return await work(staging);
  } finally {
    await removeStaging(staging);
  }
}
