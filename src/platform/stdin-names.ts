import { fstatSync, lstatSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { attempt } from "./attempt.ts";

/** As many links as Linux follows. */
const MAX_LINKS = 40;

/** Whether links lead from a path to descriptor 0. The last one, to what that descriptor has open, is not followed. */
function leadsToStdin(path: string): boolean {
  const self = attempt(() => readlinkSync("/proc/self"));
  const names = new RegExp(`^/(dev/stdin|(dev|proc/${self}(/task/\\d+)?)/fd/0)$`);
  for (let links = 0; links < MAX_LINKS; links++) {
    const folder = realpathSync.native(dirname(path));
    if (names.test(join(folder, basename(path)))) return true;
    const target = readlinkSync(path);
    path = target.startsWith("/") ? target : `${folder}/${target}`;
  }
  return false;
}

/** Whether a path is the very pipe that is stdin, as a named one or a copy of the descriptor is. */
function isStdinPipe(path: string): boolean {
  const [file, stdin] = [statSync(path, { bigint: true }), fstatSync(0, { bigint: true })];
  return (stdin.isFIFO() || stdin.isSocket()) && file.ino === stdin.ino && file.dev === stdin.dev;
}

/**
 * Whether an absolute path stands for the process's stdin. Opening it would bypass the run's own stream and take, say,
 * an MCP client's messages. It also fails if stdin is a socket.
 */
export function namesStdin(path: string): boolean {
  if (path === "/dev/stdin" || path === "/dev/fd/0") return true;
  if (process.platform === "win32" || attempt(() => lstatSync(path).isFile()) !== false) return false;
  return attempt(() => leadsToStdin(path)) === true || attempt(() => isStdinPipe(path)) === true;
}
