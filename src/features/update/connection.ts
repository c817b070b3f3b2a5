// Reaching a server from inside a company's network, which may have a proxy and a certificate authority of its own.
import { FOLLOWS_PROXY, fetchWith } from "#platform/fetch";
import { authorityHint, UNKNOWN_AUTHORITY } from "../../core/errors/thrown.ts";
import { printable } from "../../core/text/escape.ts";
import { attempt } from "../../platform/attempt.ts";
import { isLoopback } from "./address.ts";

export const RETRY = "check the network and try again";

/** The variable that names a proxy for `url`, in curl's order. */
function proxyVariable(url: URL): string | undefined {
  if (isLoopback(url)) return undefined;
  return ["https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY"].find((name) => process.env[name]);
}

/** The address of an HTTP proxy for `url`. As in curl, the variable may leave the scheme out. */
function proxyFor(url: URL): string | undefined {
  const name = proxyVariable(url);
  const value = name && process.env[name];
  if (!value?.includes("://")) return value && `http://${value}`;
  return /^https?:/.test(value) ? value : undefined;
}

/** Like `fetch`, but it trusts the system's authorities too, and uses the environment's proxy, as curl does. */
export async function fetchLikeCurl(url: string, init: RequestInit): Promise<Response> {
  const proxy = proxyFor(new URL(url));
  try {
    return await fetchWith(url, init, { proxy });
  } catch (error) {
    // The system's store can be slow to read, and few users need it.
    const ca = UNKNOWN_AUTHORITY.test(innermost(error).whole) && (await allAuthorities());
    if (!ca) throw error;
    return fetchWith(url, init, { proxy, ca });
  }
}

/** Node before 22.15 cannot list them, and Deno may lack the permission. */
async function allAuthorities(): Promise<string[] | undefined> {
  const { default: tls } = await import("node:tls");
  return attempt(() => [...new Set([...tls.getCACertificates("default"), ...tls.getCACertificates("system")])]);
}

/** Node and Deno put the reason in `cause`. */
function innermost(error: unknown): { message: string; whole: string } {
  const { cause, code = "", message = "" } = Object(error);
  // Node tries each address of a host, and then has only a code.
  return cause && cause !== error ? innermost(cause) : { message: `${message || code}`, whole: `${code} ${message}` };
}

/** Why a request for `url` got no answer, and what to do about it. */
export function explain(error: unknown, url: URL): { reason: string; hint: string } {
  const { message, whole } = innermost(error);
  if (UNKNOWN_AUTHORITY.test(whole)) {
    return { reason: "its certificate is not from a trusted authority", hint: authorityHint() };
  }
  const proxy = proxyVariable(url);
  if (proxy && / 407 |\(407\)|proxy authentication/i.test(whole)) {
    return {
      reason: "the proxy asks for a login",
      hint: `give it in ${proxy}, as in http://user:password@proxy.example.com:8080`,
    };
  }
  // Runtimes add advice for programmers, and addresses, which may hold a password or a token.
  const reason = printable(
    message
      .replace(/\.? For more information.*/s, "")
      .replace(/^error sending request.*?\): (client error \(\w+\): )?/s, "")
      .replace(/(\w+:\/\/)\S*@/g, "$1")
      .replace(/\?[^\s"]+/g, ""),
  );
  const isCertificate = /CERT_|certificate/.test(whole);
  const hint = isCertificate ? "check this machine's clock, and whether the network wants a login" : networkHint(url);
  return { reason, hint };
}

/** What to try when `url` cannot be reached. */
export function networkHint(url: URL): string {
  const proxy = proxyVariable(url);
  if (!proxy) return isLoopback(url) ? RETRY : `${RETRY}; behind a proxy, set HTTPS_PROXY`;
  if (FOLLOWS_PROXY) return `check the network, and the proxy that ${proxy} names`;
  return `this Node cannot use the proxy that ${proxy} names; Node 22.21, 24.5 and later can`;
}
