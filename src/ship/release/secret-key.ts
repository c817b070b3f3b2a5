// The key that signs updates, in minisign's format. No message here shows any part of one.
import { createPrivateKey, createPublicKey, type KeyObject, randomBytes, sign } from "node:crypto";
import { CliError } from "../../core/command/errors.ts";
import { keyId, prehash } from "../../features/update/signature.ts";

/** A secret key that is ready to sign. */
export interface SecretKey {
  /** As `publicKeys` takes it. */
  publicKey: string;
  /** The text of the signature file for a file. The same input gives the same text. */
  sign(content: string | Uint8Array, comment: string): string;
  /** Whether the key's own text is in `content`. */
  isIn(content: Buffer): boolean;
}

/** The first line of each signature that a release writes. */
export const signatureHeading = "untrusted comment: signature from create-cheer release\n";

/** The line of a key file, wherever it is: a secret in CI may have lost its line breaks. */
const keyLine = /RW[Q-T][A-Za-z\d+/]{208}=/;

/** Ed25519, no password, BLAKE2b. Then come 48 bytes of settings for a password, the id, the key and a checksum. */
const header = Buffer.from("Ed\0\0B2");
const [idAt, seedAt, pointAt, checksumAt] = [54, 62, 94, 126];

/** What makes the 32 bytes of an Ed25519 key a PKCS #8 file (RFC 8410). */
const pkcs8Start = Buffer.from("302e020100300506032b657004220420", "hex");

const base64 = (...parts: Uint8Array[]): string => Buffer.concat(parts).toString("base64");

function keyPair(seed: Uint8Array): { key: KeyObject; point: Buffer } {
  const key = createPrivateKey({ key: Buffer.concat([pkcs8Start, seed]), format: "der", type: "pkcs8" });
  return { key, point: createPublicKey(key).export({ format: "der", type: "spki" }).subarray(-32) };
}

/** The text of a new key's file, and its public key. */
export function generateKey(): { text: string; publicKey: string } {
  const [id, seed] = [randomBytes(8), randomBytes(32)];
  // Like `minisign -W`, it leaves the checksum empty. That only tells whether a password was right.
  const line = base64(header, Buffer.alloc(idAt - header.length), id, seed, keyPair(seed).point, Buffer.alloc(32));
  const { publicKey } = parseSecretKey(line, "the new key");
  return { text: `untrusted comment: minisign secret key ${keyId(publicKey)}\n${line}\n`, publicKey };
}

/** Whether some text holds the start of a secret key, even one that is cut off. */
export function looksLikeSecretKey(text: string): boolean {
  return /RWQAAEIy|RWRTY0Iy/.test(text);
}

/** Reads the text of a key file. `source` says where it came from. */
export function parseSecretKey(text: string, source: string): SecretKey {
  // Windows PowerShell saves text as UTF-16.
  const [line = ""] = keyLine.exec(text.replaceAll("\0", "")) ?? [];
  const bytes = Buffer.from(line, "base64");
  if (bytes.toString("latin1", 0, 4) === "EdSc") {
    throw new CliError(`the key in ${source} has a password, which release cannot take`, {
      hint: "An empty password counts too. Remove it from a copy of the key's file: minisign -C -W -s COPY",
    });
  }
  if (!bytes.subarray(0, header.length).equals(header)) throw notAKey(text, source);
  const id = bytes.subarray(idAt, seedAt);
  const { key, point } = keyPair(bytes.subarray(seedAt, pointAt));
  if (!point.equals(bytes.subarray(pointAt, checksumAt))) throw notAKey(line, source);
  return {
    publicKey: base64(Buffer.from("Ed"), id, point),
    sign(content, comment) {
      const signature = sign(null, prehash(content), key);
      const ofComment = sign(null, Buffer.concat([signature, Buffer.from(comment)]), key);
      const lines = [base64(Buffer.from("ED"), id, signature), `trusted comment: ${comment}`, base64(ofComment)];
      return `${signatureHeading}${lines.join("\n")}\n`;
    },
    isIn: (content) => content.includes(line),
  };
}

function notAKey(text: string, source: string): CliError {
  const hint = "It must hold the text of the file that create-cheer keygen wrote.";
  if (looksLikeSecretKey(text)) return new CliError(`the key in ${source} is cut off or damaged`, { hint });
  const isPublic = /^RW[Q-T]\S{53}\s*$/m.test(text);
  return new CliError(`${source} holds ${isPublic ? "a public key, not the secret one" : "no secret key"}`, { hint });
}
