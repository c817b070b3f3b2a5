import { spawnSync } from "node:child_process";
import { devNull } from "node:os";
import { gzipSync } from "node:zlib";
import { findBun } from "../../build/bun.ts";
import { sourceOf } from "../../build/task.ts";
import * as inBun from "../in-bun/gzip.ts" with { type: "text" };

const level = 6;

/** The bytes as a gzip stream, with no name or time in its header. */
export function gzip(bytes: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  // Bun's libdeflate is the faster, which counts for binaries of 150 MB.
  const { Bun: bun } = globalThis as Partial<typeof globalThis>;
  return bun ? bun.gzipSync(bytes, { library: "libdeflate", level }) : gzipSync(bytes, { level });
}

/** Like `gzip`, but on Node it compresses in a child Bun, so that a release has the same bytes on either runtime. */
export function gzipAsBun(bytes: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  const bun = process.versions.bun ? undefined : findBun({ cwd: process.cwd() });
  if (bun === undefined) return gzip(bytes);
  const words = ["--no-env-file", "--no-install", `--config=${devNull}`, "--eval", sourceOf(inBun)];
  const env = { ...process.env, BUN_OPTIONS: undefined };
  const { status, stdout } = spawnSync(bun, words, { input: bytes, env, maxBuffer: Infinity, windowsHide: true });
  // If that fails, Node's output is just as valid.
  return status === 0 ? stdout : gzip(bytes);
}
