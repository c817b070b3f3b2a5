import { escapeRegExp } from "./escape.ts";

/** What stands in the place of a secret. */
export const MASK = "***";

/** The runs of letters and digits that are long enough to give part of a secret away. */
const piecePattern = (): RegExp => /[\p{L}\p{N}]{4,}/gu;

/** Any run of this many characters from a secret is masked, even in the middle of a word. */
const MIN_MATCH_LENGTH = 8;

/** A secret as it is, and as libraries write it into addresses, JSON, HTML and headers. */
function encodingsOf(secret: string): string[] {
  const text = secret.toWellFormed();
  const json = JSON.stringify(text).slice(1, -1);
  const bytes = Buffer.from(text);
  const encodings = [
    secret,
    encodeURI(text),
    encodeURIComponent(text),
    encodeURIComponent(encodeURIComponent(text)),
    new URLSearchParams({ "": text }).toString().slice(1),
    json,
    json.replaceAll("/", "\\/"),
    json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
  ];
  if (bytes.length < 6) return encodings;
  const hex = bytes.toString("hex");
  // Base64 depends on where in a group of three bytes the secret starts, as after `user:`.
  const shifted = [0, 1, 2].map((start) => bytes.subarray(start));
  const base64 = shifted.flatMap((part) => [part.toString("base64"), part.toString("base64url")]);
  return [...encodings, hex, hex.replace(/..(?!$)/g, "$& "), bytes.join(", "), ...base64];
}

/** Unlike `toLowerCase`, this keeps the length. */
function foldCase(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/** Every substring of `MIN_MATCH_LENGTH` characters in the encodings, in lower case. */
function substringsOf(encodings: readonly string[]): Set<string> {
  const substrings = new Set<string>();
  for (const encoding of encodings.map(foldCase)) {
    for (let at = 0; at + MIN_MATCH_LENGTH <= encoding.length; at++)
      substrings.add(encoding.slice(at, at + MIN_MATCH_LENGTH));
  }
  return substrings;
}

/** Masks each long enough substring of a secret, as when a message has cut the secret short. */
function maskSubstrings(text: string, substrings: ReadonlySet<string>): string {
  const folded = foldCase(text);
  let masked = "";
  let end = 0;
  for (let at = 0; at + MIN_MATCH_LENGTH <= text.length; at++) {
    if (!substrings.has(folded.slice(at, at + MIN_MATCH_LENGTH))) continue;
    if (at > end || !end) masked += text.slice(end, at) + MASK;
    end = at + MIN_MATCH_LENGTH;
  }
  return masked + text.slice(end);
}

/** Gives a function that masks secrets, for use on many texts. */
export function redactor(secrets: readonly string[]): (text: string) => string {
  if (!secrets.length) return (text) => text;
  const trimmed = secrets.map((secret) => secret.trim()).filter(Boolean);
  const encodings = [...new Set(trimmed.flatMap(encodingsOf))].sort((a, b) => b.length - a.length);
  // A very short one is masked only as a whole word, or the rest of the message would be lost.
  const patterns = encodings.map((encoding) =>
    encoding.length < 4 ? new RegExp(`(?<!\\w)${escapeRegExp(encoding)}(?!\\w)`, "g") : encoding,
  );
  const substrings = substringsOf(encodings);
  const pieces = new Set(trimmed.flatMap((secret) => secret.toLowerCase().match(piecePattern()) ?? []));
  return (text) => {
    let masked = text;
    for (const pattern of patterns) masked = masked.replaceAll(pattern, MASK);
    return maskSubstrings(masked, substrings).replace(piecePattern(), (piece) =>
      pieces.has(piece.toLowerCase()) ? MASK : piece,
    );
  };
}

/** Masks secrets in text that the framework did not write, such as an author's message or a parser's. */
export function redact(text: string, secrets: readonly string[]): string {
  return redactor(secrets)(text);
}
