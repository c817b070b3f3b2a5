/** The limits of an update, in bytes and seconds. docs/updating.md lists them. */
export const LIMITS = {
  releaseBytes: 1e6,
  releaseSeconds: 30,
  archiveBytes: 1e9,
  archiveSeconds: 3600,
  unpackedBytes: 2e9,
  /** The longest wait for the next byte from the server. */
  silenceSeconds: 20,
  /** The longest wait for the new binary to print its version. */
  startSeconds: 30,
  redirects: 10,
};

export type Limits = Readonly<typeof LIMITS>;

/** A limit in bytes, for a message. */
export function megabytes(bytes: number): string {
  return `${bytes / 1e6} MB`;
}
