import type { FetchPlatform } from "../interface.ts";

export const FOLLOWS_PROXY: FetchPlatform["FOLLOWS_PROXY"] = true;

export const fetchWith: FetchPlatform["fetchWith"] = (url, init, { ca }) =>
  fetch(url, ca ? { ...init, tls: { ca } } : init);
