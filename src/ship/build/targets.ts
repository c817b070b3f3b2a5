/** Every platform that a binary can be built for. */
export const targets = [
  "linux-x64",
  "linux-arm64",
  "linux-x64-musl",
  "linux-arm64-musl",
  "darwin-x64",
  "darwin-arm64",
  "windows-x64",
  "windows-arm64",
] as const;

/** A platform: operating system, processor and, for Alpine and the like, the C library. */
export type Target = (typeof targets)[number];

/** The platform of this machine. */
export function hostTarget(): Target {
  const os = process.platform === "win32" ? "windows" : process.platform;
  // Without this, Node does a DNS lookup for each open socket as it writes the report.
  if (os === "linux") Object.assign(process.report, { excludeNetwork: true });
  const report = os === "linux" ? (process.report.getReport() as { header: object }) : undefined;
  const musl = report !== undefined && !("glibcVersionRuntime" in report.header);
  return `${os}-${process.arch}${musl ? "-musl" : ""}` as Target;
}

/** The file name under which `target` runs a program called `name`. */
export function executableName(name: string, target: Target): string {
  return target.startsWith("windows") ? `${name}.exe` : name;
}

/** Where a binary for `target` sees its own modules and assets. */
export function embeddedFolder(target: Target): string {
  return target.startsWith("windows") ? "B:/~BUN/root" : "/$bunfs/root";
}
