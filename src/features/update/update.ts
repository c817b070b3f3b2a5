import { existsSync } from "node:fs";
import type { Context } from "../../core/command/context.ts";
import { CliError, UsageError } from "../../core/command/errors.ts";
import { quote } from "../../core/text/escape.ts";
import { releaseAddress, safeAddress, shownAddress } from "./address.ts";
import { fetchLikeCurl } from "./connection.ts";
import { currentVersion } from "./current.ts";
import type { Network } from "./download.ts";
import { clearLeftovers, install, type Replacement } from "./install.ts";
import { LIMITS } from "./limits.ts";
import type { UpdateOptions } from "./options.ts";
import { originOf } from "./origin.ts";
import { type OwnProgram, ownProgram, targetOf } from "./own-program.ts";
import { trustedKeys } from "./public-keys.ts";
import { isArchive, type ReleaseFile } from "./release-file.ts";
import { fetchTrusted } from "./trusted-release.ts";
import { compareVersions, isUpgrade, isVersion } from "./version.ts";

/** What the user asked for. */
interface Request {
  readonly version: string | undefined;
  readonly check: boolean;
}

/** The parts of an update that tests replace. */
interface Surroundings extends Omit<Network, "signal"> {
  readonly program: OwnProgram;
}

/** Runs the `update` command, and returns the message to print. */
export async function update(
  context: Context,
  options: UpdateOptions,
  request: Request,
  { program, ...rest }: Surroundings = {
    program: ownProgram(),
    fetch: fetchLikeCurl,
    limits: LIMITS,
  },
): Promise<string> {
  const { prog } = context;
  const current = currentVersion(context);
  const keys = trustedKeys(options, "updateCommand");
  const named = namedVersion(request.version);
  const address = releaseAddress(options, named);
  const origin = originOf(program, context.root.name, (path) => existsSync(path), named);
  if (origin && !request.check) {
    throw new CliError(`${prog} ${origin.reason}, so it cannot update itself`, { hint: origin.remedy });
  }
  if (!request.check) await clearLeftovers(program.path);

  const network = { ...rest, signal: context.signal };
  const missingHint = named ? `check that there is a version ${named}` : "there may be no release yet; try again later";
  const release = await fetchTrusted(network, address, missingHint, { keys, rootName: context.root.name });
  const { version } = release;
  if (named && compareVersions(named, version) !== 0) {
    throw new CliError(`${shownAddress(address)} describes version ${version}, not ${named}`);
  }
  const order = compareVersions(version, current);
  if (order === 0) return `${prog} ${current} is ${named ? "already installed" : "up to date"}`;
  if (!named && !isUpgrade(current, version)) {
    return `${prog} ${current} is up to date; the release on offer, ${version}, is ${order < 0 ? "older" : "a prerelease"}`;
  }
  const replacement = origin ? undefined : replacementFor(program.path, release, address);
  if (!replacement || request.check) {
    const remedy = origin?.remedy ?? `run '${[prog, ...context.path, ...(named ? [named] : [])].join(" ")}'`;
    return `${prog} ${version} is available (this is ${current}); ${remedy}`;
  }
  await install(context, network, replacement);
  return `Updated ${prog} from ${current} to ${version}`;
}

/** The version that the user typed. It goes into a URL, so anything but a version is refused. */
function namedVersion(word: string | undefined): string | undefined {
  if (word === undefined || word === "latest") return undefined;
  const version = word.replace(/^v/, "");
  if (isVersion(version)) return version;
  throw new UsageError(`${quote(word)} is not a version`, { kind: "invalid-value", hint: "give one like 1.2.3" });
}

function replacementFor(path: string, { name, version, archives }: ReleaseFile, address: URL): Replacement {
  const target = targetOf(path);
  const archive = Object.entries(archives).find(([key]) => key === target)?.[1];
  if (!isArchive(archive)) {
    const missing = archive === undefined ? "build" : "valid address and checksum";
    throw new CliError(`${name} ${version} has no ${missing} for ${target}`, { hint: "tell the program's author" });
  }
  const file = target.startsWith("windows") ? `${name}.exe` : name;
  return { path, name: file, version, url: safeAddress(archive.url, address), sha256: archive.sha256 };
}
