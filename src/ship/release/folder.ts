// A release folder is uploaded whole, so it holds no list of its files. They are recognised by their contents.

import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { constants, gunzipSync } from "node:zlib";
import { readBytes } from "../../platform/large-files.ts";
import { filesUnder, type OutputFolder } from "../build/replace.ts";
import { targets } from "../build/targets.ts";
import { sha256 } from "./archive/entry.ts";
import { isOwnTar } from "./archive/tar.ts";
import { isOwnZip } from "./archive/zip.ts";
import { isInstallScript } from "./installer.ts";
import { isListingPath } from "./listings/index.ts";
import { isStamped } from "./listings/stamp.ts";

export const installerFile = "install.sh";
export const sumsFile = "SHA256SUMS";

const sumLine = new RegExp(String.raw`^([\da-f]{64})  ([\w.+-]+-(?:${targets.join("|")})\.(?:tar\.gz|zip))$`);
const headSize = 8192;

/** The folder of a release, in which only what a release wrote, and nobody has changed since, is replaced. */
export function releaseFolder(path: string): OutputFolder {
  return {
    path,
    writer: "a release",
    ownFiles: () => ownFiles(path),
    records: [installerFile, sumsFile],
    removesFirst: true,
  };
}

/**
 * The files that a release wrote. `SHA256SUMS` follows the archives that it identifies, so it is removed after them.
 */
function ownFiles(folder: string): string[] {
  const present = filesUnder(folder);
  const passes = (file: string, test: (path: string) => boolean): boolean => {
    try {
      return present.includes(file) && test(join(folder, file));
    } catch {
      // What cannot be read or unpacked is not ours.
      return false;
    }
  };
  const hasInstaller = passes(installerFile, (path) => isInstallScript(readFileSync(path, "utf8")));
  const listed = passes(sumsFile, (path) => readSums(path).length > 0) ? readSums(join(folder, sumsFile)) : [];
  const archives = listed
    .filter(({ file, digest }) => passes(file, (path) => isOwnArchive(path) && sha256(readFileSync(path)) === digest))
    .map(({ file }) => file);
  const hasSums = listed.length > 0 && (hasInstaller || archives.length > 0);
  return [
    ...present.filter((file) => /^npm\/[^/]+\.tgz$/.test(file) && passes(file, isOwnPackage)),
    ...present
      .filter(isListingPath)
      .filter((file) => passes(file, (path) => isStamped(file, readFileSync(path, "utf8")))),
    ...archives,
    ...(hasSums ? [sumsFile] : []),
    ...(hasInstaller ? [installerFile] : []),
  ];
}

/** The lines of a `SHA256SUMS`, or none if any line is not one that a release writes. */
function readSums(path: string): { digest: string; file: string }[] {
  const lines = readFileSync(path, "utf8").trimEnd().split("\n");
  const sums = lines.map((line) => sumLine.exec(line)).flatMap((match) => (match ? [match] : []));
  return sums.length === lines.length ? sums.map(([, digest = "", file = ""]) => ({ digest, file })) : [];
}

function isOwnArchive(path: string): boolean {
  return path.endsWith(".zip") ? isOwnZip(readBytes(path, 0, headSize)) : isOwnTar(unpackedHead(path));
}

/** Whether a release wrote this tarball under this name. A renamed copy belongs to the user. */
function isOwnPackage(path: string): boolean {
  const start = unpackedHead(path);
  const [, name = "", version] =
    /^\{\n {2}"name": "@?(.*)",\n {2}"version": "(.*)"/.exec(start.toString("utf8", 512)) ?? [];
  return isOwnTar(start) && basename(path) === `${name.replace("/", "-")}-${version}.tgz`;
}

function unpackedHead(path: string): Buffer {
  return gunzipSync(readBytes(path, 0, headSize), { finishFlush: constants.Z_SYNC_FLUSH });
}
