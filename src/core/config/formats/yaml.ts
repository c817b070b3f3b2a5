import {
  EVENT_ALIAS,
  EVENT_MAPPING,
  EVENT_POP,
  EVENT_SCALAR,
  type Event,
  getScalarValue,
  type MappingEvent,
  SCALAR_STYLE_PLAIN,
  type ScalarEvent,
  type SequenceEvent,
} from "js-yaml";
import { type Data, isTable, Literal, LostValue, ParseError, QUOTE_IT, type Table } from "../data.ts";
import { MAX_EXPANDED, tooWide } from "../limits.ts";
import { noSpace } from "./yaml-errors.ts";
import { eventsOf } from "./yaml-events.ts";

/** The parser's events, and what is known from those read so far. */
interface Reader {
  readonly text: string;
  readonly events: readonly Event[];
  next: number;
  /** The names that any alias in the file uses. */
  readonly aliases: ReadonlySet<string>;
  readonly anchors: Map<string, Data>;
  mergedSize: number;
}

/** Parses YAML 1.2 with merge keys. It works from events, since they tell of the tags and anchors that loading drops. */
export function parse(text: string): Data {
  const events = eventsOf(text);
  const aliases = new Set<string>();
  for (const event of events)
    if (event.type === EVENT_ALIAS) aliases.add(text.slice(event.anchorStart, event.anchorEnd));
  const reader: Reader = { text, events, next: 0, aliases, anchors: new Map(), mergedSize: 0 };
  const documents: Data[] = [];
  // Each document is an event that opens it, a node, and an event that closes it.
  for (; reader.next < events.length; reader.next++) {
    const first = events[++reader.next] as Event;
    const document = readNode(reader, true);
    // A stray `---` makes an empty one.
    if (document === null) continue;
    if (first.type === EVENT_SCALAR) {
      checkColon(reader, first);
      throw new ParseError(
        "it must hold one table of options, and this has no key",
        first.valueStart,
        "write key: value",
      );
    }
    documents.push(document);
  }
  return documents.length > 1 ? documents : (documents[0] ?? null);
}

function readNode(reader: Reader, isRoot = false): Data {
  const { text, anchors } = reader;
  const event = reader.events[reader.next++] as Extract<Event, { anchorStart: number }>;
  const anchor = event.anchorStart < 0 ? undefined : text.slice(event.anchorStart, event.anchorEnd);
  if (event.type === EVENT_ALIAS) {
    const named = anchors.get(anchor as string);
    if (named !== undefined) return named;
    throw new ParseError("a value that starts with * must name an anchor above it", event.anchorStart, QUOTE_IT);
  }
  const tag = tagOf(text, event);
  if (tag && !isRoot && !isTypeTag(tag, event)) throw new LostValue(event.tagStart);

  const node: Data = event.type === EVENT_SCALAR ? readScalar(reader, event, tag, anchor) : emptyCollection(event);
  if (anchor !== undefined) anchors.set(anchor, node);
  if (event.type === EVENT_SCALAR) return node;
  while (reader.events[reader.next]?.type !== EVENT_POP) {
    if (Array.isArray(node)) node.push(readNode(reader));
    else readPair(reader, node as Table);
  }
  reader.next++;
  return node;
}

function emptyCollection(event: MappingEvent | SequenceEvent): Data {
  return event.type === EVENT_MAPPING ? Object.create(null) : [];
}

type NodeEvent = ScalarEvent | MappingEvent | SequenceEvent;

function tagOf(text: string, { tagStart, tagEnd }: NodeEvent): string {
  return tagStart < 0 ? "" : text.slice(tagStart, tagEnd).replace(/^!<tag:yaml\.org,2002:(.*)>$/, "!!$1");
}

/** Whether a tag only names a type. Any other is likelier the start of a password or a pattern. */
function isTypeTag(tag: string, event: NodeEvent): boolean {
  if (event.type !== EVENT_SCALAR || event.style !== SCALAR_STYLE_PLAIN) return tag.startsWith("!!");
  return /^!!(str|int|float|bool|null|binary|timestamp)$/.test(tag);
}

function readScalar({ text, aliases }: Reader, event: ScalarEvent, tag: string, anchor: string | undefined): Data {
  const written = getScalarValue(text, event);
  if (event.style !== SCALAR_STYLE_PLAIN) return written;
  const value = tag === "!!str" ? written : resolve(written);
  if (anchor !== undefined && !aliases.has(anchor)) {
    // With nothing after it, `&hunter2` was surely meant as the value.
    if (value === null && !written) throw new LostValue(event.anchorStart);
    if (value !== null) return new Literal(value, written, event.anchorStart);
  }
  return typeof value === "string" || value === null ? (value as string | null) : new Literal(value, written);
}

/** What an unquoted value means in YAML's core schema. */
function resolve(written: string): Literal["value"] {
  if (/^(|~|null|Null|NULL)$/.test(written)) return null;
  if (/^(true|True|TRUE|false|False|FALSE)$/.test(written)) return written.length === 4;
  if (/^\.(nan|NaN|NAN)$/.test(written)) return Number.NaN;
  const digits = written.replace(/^[-+]/, "");
  const sign = written[0] === "-" ? -1 : 1;
  if (/^\.(inf|Inf|INF)$/.test(digits)) return sign * Infinity;
  const isNumber = /^(0o[0-7]+|0x0*[\da-fA-F]{1,16}|(\.\d+|\d+(\.\d*)?)([eE][-+]?\d+)?)$/.test(digits);
  return isNumber ? sign * Number(digits) : written;
}

function readPair(reader: Reader, table: Table): void {
  const keyEvent = reader.events[reader.next] as Event;
  const keyNode = readNode(reader);
  // No option's name is a list or a table.
  const key = keyNode instanceof Literal ? keyNode.written : typeof keyNode === "string" ? keyNode : "?";
  let value = readNode(reader);
  if (keyEvent.type === EVENT_SCALAR && (value === null || value === ""))
    value = checkEmpty(reader, keyEvent, value as "" | null);
  if (key === "<<" && (isTable(value) || Array.isArray(value))) merge(reader, table, [value].flat().filter(isTable));
  else table[key] = value;
}

/** A table's own keys win over merged ones, and an earlier source over a later one. */
function merge(reader: Reader, table: Table, sources: readonly Table[]): void {
  for (const source of sources) {
    for (const key of Object.keys(source)) {
      // Written out, each key would also take at least a colon, a space and a newline.
      reader.mergedSize += key.length + 3;
      if (!(key in table)) table[key] = source[key] as Data;
    }
    if (++reader.mergedSize > MAX_EXPANDED) throw tooWide();
  }
}

/** What follows the key of an empty value, if it was meant as the value: `color: #fff` or `version: >2`. */
const MEANT_AS_VALUE = /["']? *:[ \t]+(?:(#)[^\s#]|[|>][-+]?\d)/y;

function checkEmpty(reader: Reader, key: ScalarEvent, value: null | string): Data {
  if (key.valueEnd < 0) return value;
  if (value === null && reader.text[key.valueEnd] !== ":") checkColon(reader, key);
  MEANT_AS_VALUE.lastIndex = key.valueEnd;
  const found = MEANT_AS_VALUE.exec(reader.text);
  if (!found) return value;
  if (found[1]) return value ?? new Literal(null, "", key.valueEnd);
  throw new ParseError(
    "a value that starts with > or | opens a block of text, and this one is empty",
    key.valueEnd,
    QUOTE_IT,
  );
}

/** Refuses `name:bob`, which is one word to YAML, where a key and its value belong. */
function checkColon({ text }: Reader, { style, valueStart, valueEnd }: ScalarEvent): void {
  const key = style === SCALAR_STYLE_PLAIN && /^[\w.-]+:[^ \t\n]/.exec(text.slice(valueStart, valueEnd));
  if (key) throw noSpace(valueStart + key[0].length - 1);
}
