/** What `updateNotice` takes. */
export interface UpdateNoticeOptions {
  /** The folder that holds the newest release's `release.json`, such as a GitHub `releases/latest/download`. */
  readonly url: string;
  /** Public keys from `create-cheer keygen` or minisign. If given, only a release that one of them signed is trusted. */
  readonly publicKeys?: readonly string[] | undefined;
}

/** What `updateCommand` takes. */
export interface UpdateOptions extends UpdateNoticeOptions {
  /** The same folder for a named version, with `{version}` in it. It is derived from a GitHub `url`. */
  readonly versionUrl?: string | undefined;
}
