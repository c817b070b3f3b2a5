// Checks a signature in minisign's format: https://jedisct1.github.io/minisign/
import { createHash, createPublicKey, verify } from "node:crypto";
import { CliError } from "../../core/command/errors.ts";

export const SIGNATURE_ENDING = ".minisig";

/** Four lines: a comment that is not signed, the file's signature, the trusted comment, and that one's signature. */
const LAYOUT =
  /^untrusted comment: [^\n]*\n(R[UW][Q-T][A-Za-z\d+/]{96}=)\r?\ntrusted comment: ([^\r\n]*)\r?\n([A-Za-z\d+/]{86}==)\s*$/;

const TELL_AUTHOR = "nothing was changed; if it happens again, tell the program's author";

/** The id in a key or a signature, as minisign prints it. */
export function keyId(base64: string): string {
  return Buffer.from(base64, "base64").subarray(2, 10).reverse().toString("hex").toUpperCase();
}

/** What minisign signs in place of a file. */
export function prehash(content: Uint8Array | string): Buffer {
  return createHash("blake2b512").update(content).digest();
}

function isSignedWith(publicKey: string, message: Uint8Array, signature: Uint8Array): boolean {
  const x = Buffer.from(publicKey, "base64").subarray(10).toString("base64url");
  return verify(null, message, createPublicKey({ key: { kty: "OKP", crv: "Ed25519", x }, format: "jwk" }), signature);
}

/** Gives the one of `keys` that signed `content`, or throws. `address` is where the content came from. */
export function signerOf(content: Uint8Array, signatureFile: Buffer, keys: readonly string[], address: string): string {
  // The comment is signed as bytes, which only this encoding keeps.
  const [, line, comment = "", commentLine = ""] = LAYOUT.exec(signatureFile.toString("latin1")) ?? [];
  if (!line) {
    throw new CliError(`the signature of ${address} is cut off, damaged or not minisign's`, { hint: TELL_AUTHOR });
  }
  const candidates = keys.filter((key) => keyId(key) === keyId(line));
  if (candidates.length === 0) {
    throw new CliError(`${address} is signed with the key ${keyId(line)}, which this program does not trust`, {
      hint: "nothing was changed; if the author has announced a new key, install the program again as you first did",
    });
  }
  const signature = Buffer.from(line, "base64").subarray(10);
  // "ED" marks a signature of the hash. With "Ed", as from `minisign -l`, it is of the file itself.
  const message = line.startsWith("RU") ? prehash(content) : content;
  const signer = candidates.find((key) => isSignedWith(key, message, signature));
  if (!signer) {
    throw new CliError(`${address} does not match its signature: one of them has been changed`, { hint: TELL_AUTHOR });
  }
  const signedComment = Buffer.concat([signature, Buffer.from(comment, "latin1")]);
  if (isSignedWith(signer, signedComment, Buffer.from(commentLine, "base64"))) return signer;
  throw new CliError(`the trusted comment in the signature of ${address} has been changed`, { hint: TELL_AUTHOR });
}
