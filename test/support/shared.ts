// What test files share lasts for one run, so it cannot be older than the source.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Longer than any build takes. After it, the process that was building has surely died. */
const patience = 600_000;

let own = null;

/** test/main.ts gives all processes one folder. Under plain `bun test`, this process makes its own. */
function sharedFolder() {
  if (process.env.TEST_SHARED) return process.env.TEST_SHARED;
  own ??= realpathSync(mkdtempSync(join(tmpdir(), "cheer-shared-")));
  return own;
}

/** A fresh folder that outlives the test file. It goes when the last test has run. */
export const lastingFolder = (name) => mkdtempSync(join(sharedFolder(), `${name}-`));

export function removeLastingFolders() {
  if (own) rmSync(own, { recursive: true, force: true });
  own = null;
}

/** Of all the processes that try to make a folder, only one succeeds. */
function claim(folder) {
  try {
    mkdirSync(folder);
    return true;
  } catch (error) {
    if (error.code !== "EEXIST") throw error;
    return false;
  }
}

/**
 * Calls `make(folder)` with an empty folder, once for each `name` in the whole run. Every caller, in any process, gets
 * its result, which must be JSON, or its failure.
 */
export async function once(name, make) {
  const folder = join(sharedFolder(), name);
  const record = `${folder}.json`;
  if (claim(folder)) {
    const outcome = await Promise.try(make, folder).then(
      (value) => ({ value }),
      (error) => ({ failure: Bun.inspect(error) }),
    );
    writeFileSync(`${record}.partial`, JSON.stringify(outcome));
    renameSync(`${record}.partial`, record);
  }
  const deadline = Date.now() + patience;
  while (!existsSync(record)) {
    if (Date.now() > deadline) throw new Error(`waited in vain for another process to make ${name}`);
    await Bun.sleep(50);
  }
  const { value, failure } = JSON.parse(readFileSync(record, "utf8"));
  if (failure) throw new Error(`cannot make ${name}: ${failure}`);
  return value;
}
