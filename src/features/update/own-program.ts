import { spawn } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { readBytes } from "../../platform/large-files.ts";

/** The file that this process runs, with links followed. */
export interface OwnProgram {
  readonly path: string;
  /** Whether it is a compiled binary. If not, `path` is the entry module. */
  readonly isBinary: boolean;
}

function isBinary(): boolean {
  return process.versions["bun"] !== undefined && /^(\/\$bunfs|[A-Z]:[\\/]~BUN)[\\/]/.test(process.argv[1] ?? "");
}

export function ownProgram(): OwnProgram {
  const given = isBinary() ? process.execPath : (process.argv[1] ?? "");
  // Linux adds this to the name of a program that has been replaced since it started.
  const path = existsSync(given) ? given : given.replace(/ \(deleted\)$/, "");
  return { path: existsSync(path) ? realpathSync(path) : path, isBinary: isBinary() };
}

/** A build defines this as the name that it gives the program. */
declare const $cheerName: string | undefined;

/** Whether this program was released under `name`, whatever it is called now. From source, the root's name counts. */
export function isReleasedAs(name: string, rootName: string): boolean {
  return name === (typeof $cheerName === "undefined" ? rootName : $cheerName);
}

/** The target that a binary on this machine was built for, such as `linux-x64-musl`. */
export function targetOf(binary: string): string {
  const os = process.platform === "win32" ? "windows" : process.platform;
  // The start of an ELF file names its loader.
  const isMusl = os === "linux" && readBytes(binary, 0, 4096).includes("/ld-musl-");
  return `${os}-${process.arch}${isMusl ? "-musl" : ""}`;
}

/** Starts this program again with other words. It has no streams and no terminal, and nothing waits for it. */
export function startInBackground(words: readonly string[], cwd: string): void {
  // The runtime's own flags are left out, since `--watch` or `--inspect-brk` would keep it alive.
  const args = isBinary() ? words : [process.argv[1] ?? "", ...words];
  const child = spawn(process.execPath, args, { cwd, detached: true, stdio: "ignore", windowsHide: true });
  child.on("error", () => {});
  child.unref();
}
