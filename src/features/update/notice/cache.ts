import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Context } from "../../../core/command/context.ts";
import { makeFolders } from "../../../platform/make-folders.ts";
import { writeAtomically } from "../../../platform/write-atomically.ts";
import { folders } from "../../kit/folders.ts";
import { parseFields } from "../release-file.ts";

/** Add fields without raising this. A version that does not know a field preserves it. */
const FORMAT = 1;

/** The contents of `update-check.json`. Times are milliseconds since 1970. Any field may be absent or invalid. */
export interface Cache {
  /** The newest version, as of `checkedAt`. */
  readonly latest?: unknown;
  readonly checkedAt?: unknown;
  /** When a check last started, even if it failed. */
  readonly triedAt?: unknown;
  readonly toldAt?: unknown;
  /**
   * `latest` and `checkedAt` of the last release whose signature was checked, with its `key` and `name`. They are kept
   * apart, because a version with no keys writes the plain ones and preserves the rest.
   */
  readonly signed?: unknown;
}

function pathOf(context: Context): string {
  return resolve(folders(context).cache, "update-check.json");
}

/** A damaged file counts as empty. Throws for a later version's format, which must not be written over. */
export function readCache(context: Context): Cache {
  const path = pathOf(context);
  const fields = existsSync(path) ? parseFields(readFileSync(path, "utf8")) : {};
  const { format } = fields;
  if (typeof format === "number" && format > FORMAT) throw new Error(`${path} has format ${format}`);
  return format === FORMAT ? fields : {};
}

export function changeCache(context: Context, changes: Cache): void {
  makeFolders(folders(context).cache);
  const path = pathOf(context);
  const text = `${JSON.stringify({ format: FORMAT, ...readCache(context), ...changes })}\n`;
  writeAtomically(path, text, `${path}.${process.pid}.partial`);
}

/** Whether `time` lies within the last `hours`. One in the future does not, as the clock has been set back. */
export function isRecent(time: unknown, hours: number): boolean {
  return typeof time === "number" && time <= Date.now() && Date.now() - time < hours * 3_600_000;
}
