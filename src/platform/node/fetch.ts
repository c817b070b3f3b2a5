import type { IncomingMessage } from "node:http";
import type { AgentOptions } from "node:https";
import type { FetchPlatform } from "../interface.ts";

const { bun, deno } = process.versions;
const isNode = bun === undefined && deno === undefined;

// The flag came with the agent's `proxyEnv`, in Node 22.21 and 24.5.
export const FOLLOWS_PROXY: FetchPlatform["FOLLOWS_PROXY"] =
  !isNode || process.allowedNodeEnvironmentFlags.has("--use-env-proxy");

export const fetchWith: FetchPlatform["fetchWith"] = async (url, init, { ca, proxy }) => {
  if (isNode && (ca || (proxy && FOLLOWS_PROXY))) {
    const { no_proxy, NO_PROXY } = process.env;
    const proxyEnv = proxy && { https_proxy: proxy, no_proxy: no_proxy ?? NO_PROXY };
    return requestWith(url, init, { ...(ca && { ca }), ...(proxyEnv && { proxyEnv }) });
  }
  if (!ca) return fetch(url, init);
  const { Deno } = globalThis as { Deno?: { createHttpClient(options: { caCerts: string[] }): unknown } };
  return fetch(url, { ...init, ...(Deno ? { client: Deno.createHttpClient({ caCerts: ca }) } : { tls: { ca } }) });
};

/** Node's `fetch` takes authorities and a proxy only as settings of the whole process. */
async function requestWith(url: string, { signal, headers }: RequestInit, options: AgentOptions): Promise<Response> {
  const [{ Agent, get }, { Readable }] = await Promise.all([import("node:https"), import("node:stream")]);
  const message = await new Promise<IncomingMessage>((resolve, reject) => {
    const sent = { "user-agent": "node", ...(headers as Record<string, string>) };
    get(url, { agent: new Agent(options), headers: sent, signal: signal ?? undefined }, resolve).on("error", reject);
    // A request that waits for its tunnel does not notice the signal.
    signal?.addEventListener("abort", () => reject(signal.reason));
  });
  const { statusCode: status = 500 } = message;
  const body = status === 200 ? (Readable.toWeb(message) as unknown as ReadableStream) : null;
  if (!body) message.destroy();
  return new Response(body, { status, headers: message.headers as Record<string, string> });
}
