// Tells the parts of a secret that would give it away from those that ordinary text has too.
import { attempt } from "../../platform/attempt.ts";

/** What any token of its kind has, such as `sk_test_`, or what is no secret, such as a URL's host. */
export const PUBLIC = 0;
export const WORDY = 1;
export const RANDOM = 2;
/** Looks random, but other tokens from the same issuer have it too: a JWT's header and claims. */
const SHARED = 3;

export interface SecretParts {
  /** One of the kinds above for each character. */
  readonly kinds: Uint8Array;
  /** The parts that are secrets by themselves, such as a URL's password. */
  readonly inner: string[];
  /** Passwords that are also ordinary words, as in `postgres:postgres@`. */
  readonly stock: string[];
}

const WORD = /[^\s_\-./\\:@,;="']+/g;
const PREFIX = /^[a-z][\w-]{0,14}?[_-](?:[a-z]+\d{0,2}[_-]){0,3}/i;
const ARMOUR = /-----(?:BEGIN|END) [A-Z\d ]{1,40}-----/g;
const KEY_BODY = /(?<=KEY-----)[^-]{40,}/g;
const JWT = /(?<![\w-])eyJ[\w-]+\.([\w-]+)\./g;
const ADDRESS =
  /(?:\b[a-z][a-z\d+.-]{0,30}:\/\/(?:[^\s:/@"]{0,500}(?::([^\s"]{0,2000}))?@)?|^[\w.-]+:(\S+)@)([^\s/?#;"]*)[^\s?#;"]*/dgi;
const FIELD = /(?<![\w.-])"?([a-z][\w.-]{0,60})"?(?: ?= ?|: |(?<="):)(?:"([^"]*)"|'([^']*)'|([^\s;&"'{[]+))/dgi;
const SECRET_NAME = /(pass(word|wd|phrase)?|pwd|secret|token|key|sig(nature)?|auth)$/i;
const CREDENTIALS = /^(?:(?:bearer|basic|token) |[\w.@-]+:(?!\/\/))([^\s@]+)$/i;
const STOCK_PASSWORD = /^(pass(word)?|secret|admin|root|test|user|guest|example|postgres|mysql|true|false|null|none)$/i;

/** Whether a run of characters reads as words or a number, such as `localhost`, `oauth2` or `MyDatabase2024`. */
export function isWordy(word: string): boolean {
  if (word.length > 64) return false;
  const humps = word.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+|[!-~]|[^!-~]+/g) ?? [];
  if (humps.length > 2 && (word.length < 3 * humps.length || /\d\D+\d/.test(word))) return false;
  if (word.length >= 12 && /[A-Z]\d+[A-Z]{2}|[a-z]\d+[a-z]/.test(word)) return false;
  return !humps.some((hump) => /[b-df-hj-np-tv-xz]{5}|[a-z]{16}/i.test(hump));
}

export function partsOf(secret: string): SecretParts {
  const kinds = new Uint8Array(secret.length).fill(WORDY);
  const passwords: string[] = [];
  const fill = (kind: number, { 0: text, index }: RegExpExecArray): void =>
    void kinds.fill(kind, index, index + text.length);
  /** Makes the words of a match public, but for those in `kept`. What looks random may be a token, and stays. */
  const publish = ({ 0: text, index }: RegExpExecArray, [from, to] = [0, 0]): void => {
    for (let at = index; at < index + text.length; at++)
      if (kinds[at] === WORDY && (at < from || at >= to)) kinds[at] = PUBLIC;
  };

  for (const word of secret.matchAll(WORD)) if (!isWordy(word[0])) fill(RANDOM, word);
  const prefix = PREFIX.exec(secret);
  if (prefix && kinds.includes(RANDOM)) publish(prefix);
  for (const body of secret.matchAll(KEY_BODY)) fill(RANDOM, body);
  for (const armour of secret.matchAll(ARMOUR)) fill(PUBLIC, armour);
  for (const space of secret.matchAll(/[\s"]+/g)) fill(PUBLIC, space);
  for (const token of secret.matchAll(JWT)) {
    fill(SHARED, token);
    passwords.push(token[1] as string);
  }
  for (const address of secret.matchAll(ADDRESS)) {
    const [, inUrl, bare, host] = address.indices as RegExpIndicesArray;
    const password = address[1] ?? address[2];
    publish(address, inUrl ?? bare);
    kinds.fill(PUBLIC, ...(host as [number, number]));
    if (password) passwords.push(password, attempt(() => decodeURIComponent(password)) ?? password);
  }
  for (const field of secret.matchAll(FIELD)) {
    const [, name = "", quoted, single, bare] = field;
    const value = quoted ?? single ?? bare ?? "";
    const isSecret = SECRET_NAME.test(name);
    publish(field, isSecret ? field.indices?.slice(2).find((range) => range) : undefined);
    if (isSecret)
      passwords.push(
        value,
        attempt(() => (quoted ? JSON.parse(`"${value}"`) : decodeURIComponent(value))),
      );
    else if (/^(host|server)$/i.test(name)) fill(PUBLIC, field);
  }
  passwords.push(CREDENTIALS.exec(secret)?.[1] ?? "");
  // A word with a number, such as `hunter2`, is seldom in a text by chance.
  for (const { 0: word, index } of secret.matchAll(/(?<![a-z\d])[a-z]{5,40}\d{1,8}(?![a-z\d])/gi))
    if (kinds[index] === WORDY && !/^oauth/i.test(word)) passwords.push(word);

  // A few characters beside random ones, as after a `/` in Base64, read as a word only by chance.
  for (let start = 0, end = 0; start < kinds.length; start = ++end) {
    while (kinds[end] === WORDY) end++;
    if (end > start && end - start <= 7 && (kinds[start - 1] === RANDOM || kinds[end] === RANDOM))
      kinds.fill(RANDOM, start, end);
  }

  const found = [...new Set(passwords)].filter((password) => password).slice(0, 100);
  const isStock = (password: string): boolean =>
    STOCK_PASSWORD.test(password) || (isWordy(password) && secret.includes(`${password}:${password}@`));
  return { kinds, inner: found.filter((password) => !isStock(password)), stock: found.filter(isStock) };
}
