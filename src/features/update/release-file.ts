import { CliError } from "../../core/command/errors.ts";
import { isVersion } from "./version.ts";

export const RELEASE_FILE = "release.json";

/**
 * Installed programs read the files of later releases, so add fields without raising this. Unknown ones are ignored.
 */
export const RELEASE_FORMAT = 1;

/** One platform's archive. Its address may be relative to that of `release.json`. */
export interface ReleaseArchive {
  readonly url: string;
  readonly sha256: string;
}

/** What `release.json` says. */
export interface ReleaseFile {
  /** The binary's name in the archives, without `.exe`. */
  readonly name: string;
  readonly version: string;
  /** By target. A program checks only its own, with `isArchive`. */
  readonly archives: Readonly<Record<string, unknown>>;
}

/** The fields of a JSON object, or `{}` for any other text. */
export function parseFields(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === "object" && value !== null && !Array.isArray(value) ? { ...value } : {};
  } catch {
    return {};
  }
}

/** Reads the text of a `release.json` that came from `address`. */
export function parseRelease(text: string, address: string): ReleaseFile {
  const { format, name, version, archives } = parseFields(text);
  if (typeof format === "number" && format > RELEASE_FORMAT) {
    throw new CliError(`${address} has format ${format}, which is too new for this version to read`, {
      hint: "install the new version as you installed this one",
    });
  }
  const hasName = typeof name === "string" && /^\w[\w.+-]{0,250}$/.test(name);
  if (format === RELEASE_FORMAT && hasName && isVersion(version) && typeof archives === "object" && archives !== null) {
    return { name, version, archives: { ...archives } };
  }
  throw new CliError(`${address} does not describe a release`, {
    hint: "a login page or a proxy may have answered in its place; if not, tell the program's author",
  });
}

export function isArchive(value: unknown): value is ReleaseArchive {
  const { url, sha256 } = (value ?? {}) as Record<string, unknown>;
  return typeof url === "string" && typeof sha256 === "string" && /^[\da-f]{64}$/.test(sha256);
}
