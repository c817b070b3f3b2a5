import { isFolder, namesIn } from "#platform/files";
import type { Env } from "../../platform/host.ts";
import { OS } from "../../platform/process.ts";
import { dropRepeats, type Offer } from "./offer.ts";
import type { PathSettings } from "./request.ts";

/**
 * Adds the files and folders that an offer asks for, in order of name. With a shell's `env`, a folder that starts with
 * `~` or a variable is looked for where that shell would put it; the candidates keep it as typed.
 */
export async function addPaths(offer: Offer, cwd: string, env?: Env, settings: PathSettings = {}): Promise<void> {
  const { prefix } = offer;
  const { showsHidden, ignoredEndings = [] } = settings;
  const isWindows = OS === "win32";
  const folder = prefix.slice(0, Math.max(prefix.lastIndexOf("/"), isWindows ? prefix.lastIndexOf("\\") : -1) + 1);
  const start = prefix.slice(folder.length);
  const expanded = env ? expandStart(folder, env) : folder;
  const isAbsolute = expanded[0] === "/" || (isWindows && /^(\\|[a-z]:)/i.test(expanded));
  const place = isAbsolute ? expanded : `${cwd}/${expanded}`;

  const list = (onlyFiles: boolean): string[] =>
    namesIn(place, "", onlyFiles).concat(showsHidden || start[0] === "." ? namesIn(place, ".", onlyFiles) : []);
  const isIgnored = (name: string): boolean => ignoredEndings.some((end) => name !== end && name.endsWith(end));
  const names = list(false)
    .filter((name) => offer.matches(name, start) && !isIgnored(name))
    .sort();
  const files = new Set(names.length ? list(true) : []);
  if (start === "..") names.unshift(start);
  for (const name of names) {
    // An entry that is not a regular file need not be a folder: it may be a pipe, a device or a broken link.
    if (!files.has(name) && (await isFolder(place + name))) offer.candidates.push({ value: `${folder}${name}/` });
    else if (offer.paths === "file" && hasEnding(name, offer.extensions))
      offer.candidates.push({ value: folder + name });
  }
  dropRepeats(offer);
}

function hasEnding(name: string, endings: readonly string[] | undefined): boolean {
  return !endings || endings.some((ending) => name.toLowerCase().endsWith(ending));
}

function expandStart(folder: string, env: Env): string {
  if (folder[0] !== "~" && folder[0] !== "$") return folder;
  return folder.replace(/^(?:~|\$(\w+)|\$\{(\w+)\})(?=[\\/])/, (typed, bare, braced) => {
    return (typed === "~" ? (env["HOME"] ?? env["USERPROFILE"]) : env[bare ?? braced]) ?? typed;
  });
}
