// Recognises a program that a package manager installed, by its path. origin.ts handles npm and its like.
import { shellWord } from "../../core/text/shell.ts";

/** Tells whether there is a file at a path. */
export type Exists = (path: string) => boolean;

/** A package manager, its command to update the program, and any advice to add after that. */
export type Owner = [manager: string, command: string, advice?: string];

/** A program's real path with forward slashes, its name, and the version that is wanted. */
interface Copy {
  readonly path: string;
  readonly name: string;
  readonly version: string;
}

/** The folder of each manager. `command` gets the name that `home` captures, or else the program's, shell-quoted. */
const HOMES: [manager: string, home: RegExp, command: (name: string) => string, advice?: string][] = [
  ["Homebrew", /\/(?:Cellar|Caskroom)\/([^/]+)\/[^/]+\//, (name) => `brew upgrade ${name}`],
  ["Nix", /\/nix\/store\//, (name) => `nix profile upgrade ${name}`, ", or update the Nix configuration that names it"],
  ["Guix", /\/gnu\/store\//, (name) => `guix upgrade ${name}`],
  ["aqua", /\/(?:aquaproj-aqua|\.aqua)\/pkgs\//, (name) => `aqua update ${name}`],
  ["Volta", /\/\.?volta\/tools\/image\/packages\/((?:@[^/]+\/)?[^/]+)\//i, (name) => `volta install ${name}`],
  [
    "winget",
    /\/WinGet\/Packages\/([^/]+?)(?:_Microsoft\.Winget\.[^/]*|__DefaultSource)?\//i,
    (id) => `winget upgrade ${id}`,
  ],
  ["Chocolatey", /\/chocolatey\/lib\/([^/]+)\//i, (name) => `choco upgrade ${name}`],
  // `~/snap` holds only the user's own files.
  ["snap", /^(?:\/var\/lib\/snapd)?\/snap\/([^/]+)\/[^/]+\//, (name) => `sudo snap refresh ${name}`],
  ["Flatpak", /\/flatpak\/app\/([^/]+)\//, (id) => `flatpak update ${id}`],
];

/** Each distribution's manager, by the file that shows it to be in use. */
const DISTRIBUTIONS: [file: string, command: string][] = [
  ["/var/lib/dpkg/status", "apt install --only-upgrade"],
  ["/usr/bin/dnf", "dnf upgrade"],
  ["/usr/bin/yum", "yum update"],
  ["/usr/bin/zypper", "zypper update"],
  ["/usr/bin/pacman", "pacman -Syu"],
  ["/etc/apk/world", "apk upgrade"],
];

/** The manager whose folder holds the program. It owns any `node_modules` in that folder too. */
export function ownerOf(copy: Copy, exists: Exists): Owner | undefined {
  const { path, name } = copy;
  for (const [manager, home, command, advice = ""] of HOMES) {
    const match = home.exec(path);
    if (match) return [manager, command(shellWord(match[1] ?? name)), advice];
  }
  // Inside a Flatpak sandbox, the app's files are under /app.
  if (path.startsWith("/app/") && exists("/.flatpak-info")) return ["Flatpak", "flatpak update"];
  return versionManagerOf(copy, exists);
}

/** mise and asdf have the same layout. Their folder can have any name, so their marker files are checked too. */
function versionManagerOf({ path, name, version }: Copy, exists: Exists): Owner | undefined {
  const [, home, tool = ""] = /^(.*?)\/installs\/([^/]+)\/[^/]+\//.exec(path) ?? [];
  // They install Node, but a global package inside that Node belongs to npm.
  if (home === undefined || (/^(node|nodejs|bun)$/.test(tool) && path.includes("/node_modules/"))) return undefined;
  const marks = [".mise.backend", ".mise.backend.toml"].map((file) => `${home}/installs/${tool}/${file}`);
  if (/\/\.?mise$/.test(home) || marks.some((mark) => exists(mark))) {
    // The folder of `github:acme/tool` is `github-acme-tool`, from which the tool's name cannot be recovered.
    if (/^(aqua|asdf|github|gitlab|http|npm|ubi|vfox)-/.test(tool) && tool !== name) {
      return ["mise", "mise upgrade --interactive"];
    }
    return [
      "mise",
      version === "latest" ? `mise upgrade ${shellWord(tool)}` : `mise use ${shellWord(`${tool}@${version}`)}`,
    ];
  }
  if (!/\/\.?asdf$/.test(home) && !exists(`${home}/plugins/${tool}/bin/install`)) return undefined;
  return [
    "asdf",
    `asdf install ${shellWord(tool)} ${shellWord(version)}`,
    ", then choose that version with 'asdf set'",
  ];
}

/** The system's package manager, if the program is in a system folder and `install.sh` did not put it there. */
export function systemOwnerOf({ path, name }: Copy, exists: Exists): Owner | undefined {
  if (exists(path.replace(/\/[^/]+\/([^/]+)$/, "/lib/install-receipts/$1"))) return undefined;
  const advice = "; if you put it there yourself, move it to /usr/local/bin";
  if (path.startsWith("/opt/local/") && exists("/opt/local/bin/port")) {
    return ["MacPorts", `sudo port upgrade ${shellWord(name)}`, advice];
  }
  if (!/^\/(usr\/)?(s?bin|lib(64|exec)?|share)\//.test(path)) return undefined;
  const command = DISTRIBUTIONS.find(([file]) => exists(file))?.[1];
  return ["the system's package manager", command ? `sudo ${command} ${shellWord(name)}` : "", advice];
}
