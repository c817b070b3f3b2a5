// Recognises by their contents the files of a release that has no list: 0.1.0 and 0.2.0 kept none, and one can be lost.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { constants, gunzipSync } from "node:zlib";
import { attempt } from "../../platform/attempt.ts";
import { readBytes } from "../../platform/large-files.ts";
import { filesUnder } from "../build/replace.ts";
import { sha256 } from "./archive/entry.ts";
import { installerFile, isInstallScript } from "./installer.ts";
import { isListingPath } from "./listings/index.ts";
import { isStamped } from "./listings/stamp.ts";
import { packagePath } from "./npm.ts";
import { signatureHeading } from "./secret-key.ts";
import { parseSums, sumsFile } from "./sums.ts";
import { signaturePaths } from "./update-key.ts";

const headSize = 8192;
/** A deflated file of 1 January 2000, in hexadecimal. The flags of 0.2.0 and earlier come first. */
const zipStart = /^504b03041400(0008|0800)080000002128/;
/** A file with no owner, of 1 January 2000. Other tools record a time, an owner or a folder first. */
const tarStart = /^.{108}(0{7}\0){2}.{12}07033241600\0.{8}[0x]\0{100}ustar\0(00)\0{247}/s;

/** The files that a release wrote. `SHA256SUMS` follows the archives that it identifies, so it goes after them. */
export function unlistedFiles(folder: string): string[] {
  const present = filesUnder(folder);
  // What cannot be read or unpacked is not ours.
  const read = <T>(path: string, reader: (file: string) => T): T | undefined =>
    present.includes(path) ? attempt(() => reader(join(folder, path))) : undefined;
  const textOf = (path: string): string => read(path, (file) => readFileSync(file, "utf8")) ?? "";

  const hasInstaller = isInstallScript(textOf(installerFile));
  const sums = parseSums(textOf(sumsFile));
  const archives = sums.filter(({ path, digest }) =>
    read(path, (file) => isOwnArchive(file) && sha256(readFileSync(file)) === digest),
  );
  const hasSums = sums.length > 0 && (hasInstaller || archives.length > 0);
  return [
    // A renamed copy belongs to the user.
    ...present.filter((path) => path.startsWith("npm/") && read(path, ownPackagePath) === path),
    ...present.filter((path) => isListingPath(path) && isStamped(path, textOf(path))),
    ...signaturePaths.filter((path) => textOf(path).startsWith(signatureHeading)),
    ...archives.map(({ path }) => path),
    ...(hasSums ? [sumsFile] : []),
    ...(hasInstaller ? [installerFile] : []),
  ];
}

function isOwnArchive(file: string): boolean {
  if (file.endsWith(".zip")) return zipStart.test(readBytes(file, 0, headSize).toString("hex"));
  return tarStart.test(tarHead(file));
}

/** Where a release put this npm package, if one wrote it. */
function ownPackagePath(file: string): string | undefined {
  const head = tarHead(file);
  const [, name, version = ""] = /^\{\n {2}"name": "(.*)",\n {2}"version": "(.*)"/.exec(head.slice(512)) ?? [];
  return name && tarStart.test(head) ? packagePath(name, version) : undefined;
}

function tarHead(file: string): string {
  return gunzipSync(readBytes(file, 0, headSize), { finishFlush: constants.Z_SYNC_FLUSH }).toString("latin1");
}
