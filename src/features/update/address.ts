import { CliError, DefinitionError, UsageError } from "../../core/command/errors.ts";
import { quote } from "../../core/text/escape.ts";
import type { UpdateOptions } from "./options.ts";
import { RELEASE_FILE } from "./release-file.ts";

/** Whether a URL is on this machine. The URL parser has already normalised spellings such as `0x7f.1`. */
export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

/** A URL for a message, without its password and query, which may be secret. */
export function shownAddress({ protocol, host, pathname }: URL): string {
  return `${protocol}${host && "//"}${host}${pathname.slice(0, 300)}`;
}

/** Resolves `text` against `base`, and throws unless it is HTTPS, or HTTP on this machine. */
export function safeAddress(text: string, base?: URL): URL {
  if (!URL.canParse(text, base?.href)) throw new CliError(`cannot download from ${quote(text)}: it is no address`);
  const url = new URL(text, base);
  if (url.protocol === "https:" || (url.protocol === "http:" && isLoopback(url))) return url;
  throw new CliError(`will not download from ${shownAddress(url)}: an update must come over HTTPS`, {
    hint: base ? `${shownAddress(base)} leads there; tell the program's author` : "tell the program's author",
  });
}

function folderOf({ url, versionUrl }: UpdateOptions, version: string | undefined): string {
  if (version === undefined) return url;
  const github = /^(https:\/\/github\.com\/[^/]+\/[^/]+\/releases)\/latest\/download\/?$/.exec(url)?.[1];
  const pattern = versionUrl ?? (github && `${github}/download/v{version}`);
  if (pattern === undefined) {
    throw new UsageError("this program can update only to its newest version", { hint: "leave the version out" });
  }
  if (!pattern.includes("{version}")) throw new DefinitionError("updateCommand(): versionUrl needs {version} in it");
  return pattern.replaceAll("{version}", version);
}

/** Where `release.json` is, for a version or else for the newest. */
export function releaseAddress(options: UpdateOptions, version?: string): URL {
  const url = safeAddress(folderOf(options, version));
  if (!url.pathname.endsWith(`/${RELEASE_FILE}`)) url.pathname = `${url.pathname.replace(/\/$/, "")}/${RELEASE_FILE}`;
  return url;
}
