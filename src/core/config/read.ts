import { attempt } from "../../platform/attempt.ts";
import { dirname, statSync } from "../../platform/file-system.ts";
import type { Host } from "../../platform/host.ts";
import { readFileChunks } from "../../platform/read-chunks.ts";
import { namesStdin } from "../../platform/stdin-names.ts";
import { decode } from "./decode.ts";
import { MAX_BYTES } from "./limits.ts";
import { type Parsed, parseConfig } from "./parse.ts";
import { invalidConfig, systemCause } from "./refuse.ts";

/** A parsed config file. */
export interface ConfigFile extends Parsed {
  readonly path: string;
  readonly text: string;
  /** What its relative paths start from. A pipe has no folder. */
  readonly folder: string | undefined;
  /** In a `package.json`, the key that holds the options. */
  readonly key?: string | undefined;
}

/** What `--config -` reads. */
export const STDIN = "/dev/stdin";

export function isStdin(path: string): boolean {
  return namesStdin(path);
}

/** A run's own stdin. Without one, as at Tab, nothing is read that could make the program wait. */
export type Streams = Pick<Host, "stdin" | "ownsStdin" | "pipedConfig">;

/** Reads a regular file, or with `streams` also a pipe or a device. */
export async function readConfig(path: string, streams: Streams | undefined): Promise<ConfigFile> {
  const text = await readText(path, streams);
  // What a shell redirects may be a regular file, but its folder is not known.
  const isRedirected = isStdin(path) || /^\/(dev|proc\/\w+)\/fd\//.test(path);
  const folder = !isRedirected && attempt(() => statSync(path).isFile()) ? dirname(path) : undefined;
  return { ...(await parseConfig(path, text)), path, text, folder };
}

export async function readText(path: string, streams: Streams | undefined): Promise<string> {
  const parts: Uint8Array[] = [];
  let size = 0;
  const stop = new AbortController();
  try {
    for await (const chunk of await chunksOf(path, streams, stop.signal)) {
      size += chunk.length;
      if (size > MAX_BYTES) break;
      // A copy, since a slow pipe gives a few bytes of a large buffer each time.
      parts.push(new Uint8Array(chunk));
    }
  } catch (error) {
    const { code } = error as { code?: string };
    throw code ? invalidConfig(path, ...systemCause(path, code)) : error;
  } finally {
    stop.abort();
  }
  if (size > MAX_BYTES)
    throw invalidConfig(path, "it is larger than the limit of 4 MB", "check that it is the right file");
  return decode(path, Buffer.concat(parts));
}

async function chunksOf(
  path: string,
  streams: Streams | undefined,
  signal: AbortSignal,
): Promise<AsyncIterable<Uint8Array> | Uint8Array[]> {
  if (streams?.pipedConfig !== undefined) return [Buffer.from(streams.pipedConfig)];
  if (streams && isStdin(path)) {
    if (!streams.ownsStdin) return [Buffer.from(await streams.stdin.text())];
    // Opening it by name fails for a socket, which is what Node gives a child, and on Windows.
    return (await import("#platform/stdin")).readStdin(signal);
  }
  const stats = statSync(path);
  if (stats.isDirectory()) throw invalidConfig(path, "it is a folder", "name a file in it");
  if (!streams && !stats.isFile()) {
    throw invalidConfig(
      path,
      "it is not a regular file",
      "remove it, or name it with --config to read it all the same",
    );
  }
  return readFileChunks(path);
}
