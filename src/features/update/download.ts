import { CliError } from "../../core/command/errors.ts";
import { isLoopback, safeAddress, shownAddress } from "./address.ts";
import { explain, networkHint, RETRY } from "./connection.ts";
import { type Limits, megabytes } from "./limits.ts";
import { parseRelease, type ReleaseFile } from "./release-file.ts";

/** What all the downloads of one update share. */
export interface Network {
  readonly fetch: (url: string, init: RequestInit) => Promise<Response>;
  readonly limits: Limits;
  readonly signal?: AbortSignal | undefined;
}

/** One file to download. */
interface Resource {
  readonly url: URL;
  readonly kind: "release" | "signature" | "archive";
  /** The remedy if the server does not have it. */
  readonly missingHint: string;
  readonly onSize?: (bytes: number) => void;
}

const REDIRECTS = [301, 302, 303, 307, 308];

function cannotDownload(url: URL, reason: string, hint?: string, cause?: unknown): CliError {
  return new CliError(`cannot download ${shownAddress(url)}: ${reason}`, { hint, cause });
}

/** Follows redirects by hand, so that each URL is checked before it is requested. */
async function request({ fetch, limits }: Network, resource: Resource, signal: AbortSignal): Promise<Response> {
  let { url } = resource;
  for (let redirects = 0; redirects <= limits.redirects; redirects++) {
    // Some servers send a `.tar.gz` with `Content-Encoding: gzip`. The checksum is of the compressed bytes, so keep
    // them.
    const raw = resource.kind === "archive" && { decompress: false, headers: { "accept-encoding": "identity" } };
    // Plain HTTP must not leave this machine by way of a proxy.
    const direct = isLoopback(url) && { proxy: false as const };
    const response = await fetch(url.href, { redirect: "manual", signal, ...raw, ...direct });
    if (response.status === 200) return response;
    await response.body?.cancel();
    const location = REDIRECTS.includes(response.status) && response.headers.get("location");
    if (!location) {
      const isMissing = response.status === 404;
      const meaning = isMissing && resource.kind === "signature" ? ", so the release has no signature" : "";
      const hint = isMissing ? resource.missingHint : "try again later";
      throw cannotDownload(resource.url, `the server answered ${response.status}${meaning}`, hint);
    }
    url = safeAddress(location, url);
  }
  throw cannotDownload(resource.url, `it redirects more than ${limits.redirects} times`);
}

/** The bytes of a file as they come, within the limits of size and time. */
export async function* download(network: Network, resource: Resource): AsyncGenerator<Uint8Array> {
  const { limits, signal } = network;
  const { url, kind } = resource;
  const maxBytes = kind === "archive" ? limits.archiveBytes : limits.releaseBytes;
  const maxSeconds = kind === "archive" ? limits.archiveSeconds : limits.releaseSeconds;
  const tooLarge = (): CliError => cannotDownload(url, `it is larger than ${megabytes(maxBytes)}`);

  signal?.throwIfAborted();
  const stop = new AbortController();
  const onAbort = (): void => stop.abort(signal?.reason);
  const giveUp = (seconds: number, reason: string): ReturnType<typeof setTimeout> =>
    setTimeout(() => stop.abort(cannotDownload(url, `${reason} ${seconds} seconds`, networkHint(url))), seconds * 1000);
  signal?.addEventListener("abort", onAbort);
  const deadline = giveUp(maxSeconds, "it takes more than");
  const silence = giveUp(limits.silenceSeconds, "the server sent nothing for");
  let received = 0;
  try {
    const { headers, body } = await request(network, resource, stop.signal);
    const size = Number(headers.get("content-length"));
    if (size > maxBytes) throw tooLarge();
    if (size > 0) resource.onSize?.(size);
    for await (const chunk of body ?? []) {
      received += chunk.length;
      if (received > maxBytes) throw tooLarge();
      yield chunk;
      silence.refresh();
    }
  } catch (error) {
    if (stop.signal.aborted) throw stop.signal.reason;
    if (error instanceof CliError) throw error;
    const { reason, hint } = received > 0 ? { reason: "the connection broke off", hint: RETRY } : explain(error, url);
    throw cannotDownload(url, reason, hint, error);
  } finally {
    clearTimeout(deadline);
    clearTimeout(silence);
    signal?.removeEventListener("abort", onAbort);
    stop.abort();
  }
}

/** All the bytes of a small file. */
export async function downloadWhole(network: Network, resource: Resource): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of download(network, resource)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** Downloads and checks a `release.json` that needs no signature. */
export async function fetchRelease(network: Network, url: URL, missingHint: string): Promise<ReleaseFile> {
  const content = await downloadWhole(network, { url, kind: "release", missingHint });
  return parseRelease(new TextDecoder().decode(content), shownAddress(url));
}
