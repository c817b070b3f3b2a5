// No runtime can read a terminal's modes, so `stty` does. It runs only while bars are drawn beside a child of `exec`.
import { spawnSync } from "node:child_process";
import { attempt } from "../../../platform/attempt.ts";

/** A reading is reused for this long, since a child's output may ask for one at each line. */
const FRESH_MS = 20;

function readModes(): string | undefined {
  if (process.platform === "win32") return undefined;
  // The shell opens the terminal, since Bun and Deno cannot give a child this process's stderr as its stdin.
  const line = "exec stty -g </dev/tty";
  const env = { PATH: "/bin:/usr/bin" };
  const stty = attempt(() =>
    spawnSync("/bin/sh", ["-c", line], { stdio: ["ignore", "pipe", "ignore"], env, timeout: 1000 }),
  );
  return stty?.status === 0 ? stty.stdout.toString() : undefined;
}

/**
 * Gives a check of whether the terminal's modes differ from now. A program that shows a dialog changes them, and it may
 * be no child of this one: gpg's agent starts pinentry.
 */
export function watchModes(): () => boolean {
  const usual = readModes();
  let readAt = Date.now();
  let areChanged = false;
  return () => {
    if (usual === undefined || Math.abs(Date.now() - readAt) < FRESH_MS) return areChanged;
    areChanged = (readModes() ?? usual) !== usual;
    readAt = Date.now();
    return areChanged;
  };
}
