import { CliError } from "../../core/command/errors.ts";
import { shellWord } from "../../core/text/shell.ts";
import type { Manifest } from "../build/manifest.ts";
import type { Target } from "../build/targets.ts";
import { sha256 } from "./archive/entry.ts";
import template from "./install.sh.txt";

export const installerFile = "install.sh";

/** The digest of the fixed lines of version 0.1.0's script, which does not hold a digest of itself. */
const legacyTemplateDigest = "076eb934d91754db537d53e6f3ebb6c87d9b3d90341e6384fa2eded83e285a84";

/** What the install script needs to know. */
export interface InstallerSettings {
  name: string;
  version: string;
  baseUrl: string | undefined;
  /** The digest of each `.tar.gz`. They are in the script itself, so replacing an archive on the server is detected. */
  checksums: Map<Target, string>;
}

/** The text of `install.sh`. */
export function installScript({ name, version, baseUrl = "", checksums }: InstallerSettings): string {
  const settings = { name, version, base_url: baseUrl, targets: [...checksums.keys()].join(", ") };
  const parts: Record<string, string[]> = {
    settings: Object.entries(settings).map(([key, value]) => `${key}=${shellWord(value)}`),
    checksums: [...checksums].map(([target, digest]) => `    ${target}) echo ${digest} ;;`),
  };
  // Git may have checked the template out with CRLF, which no shell takes.
  const text = template
    .replaceAll("\r\n", "\n")
    .replace(/\{\{(\w+)\}\}/g, (_, key: string) => parts[key]?.join("\n") ?? "");
  return text.replace("\n", `\n# Written by create-cheer release (format 1, ${sha256(text)}).\n`);
}

/** Whether `text` is an install script as some release wrote it, with no change since. */
export function isInstallScript(text: string): boolean {
  const [line, digest] = /^# Written by create-cheer release \(format 1, (\w+)\)\.\n/m.exec(text) ?? [];
  if (line) return sha256(text.replace(line, "")) === digest;
  const filledIn = /^((name|version|base_url|targets)=.*| {4}[\w-]+\) echo [\da-f]{64} ;;)\n/gm;
  // With no archive to list, the table of checksums was an empty line.
  return sha256(text.replaceAll("\r", "").replace(filledIn, "").replace("in\n\n", "in\n")) === legacyTemplateDigest;
}

/** `owner/name`, if the package's repository is on GitHub. */
export function githubRepository({ repository }: Manifest): string | undefined {
  const address = typeof repository === "string" ? repository : repository?.url;
  const prefix = /^(github:|git@github\.com:|[a-z+]+:\/\/([^/@]+@)?(www\.)?github\.com[/:])/;
  return /^([\w-]+\/[\w.-]+?)(\.git)?\/?(#.*)?$/.exec(String(address).replace(prefix, ""))?.[1];
}

/** The address of the folder that will hold the archives: the one given, or else the repository's release. */
export function downloadAddress(given: string | undefined, manifest: Manifest): string | undefined {
  if (given === undefined) {
    const repository = githubRepository(manifest);
    return repository && `https://github.com/${repository}/releases/download/v${manifest.version}`;
  }
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !/[?#]/.test(url.href)) return url.href.replace(/\/+$/, "");
  throw new CliError(`${JSON.stringify(given)} is not the web address of a folder`, {
    exitCode: 2,
    hint: "Give --base-url an address like https://example.com/downloads/v1.0.0, with no ? or # part.",
  });
}
