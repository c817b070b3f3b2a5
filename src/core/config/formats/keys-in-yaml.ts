import { EVENT_ALIAS, EVENT_MAPPING, EVENT_POP, EVENT_SCALAR, type Event, getScalarValue } from "js-yaml";
import type { KeyPlaces } from "../data.ts";
import { eventsOf } from "./yaml-events.ts";

/** Where the keys are in a YAML text that is known to parse. A key that comes by an alias is at its anchor. */
export function placesOfKeys(text: string): KeyPlaces {
  const events = eventsOf(text);
  const anchors = new Map<string, KeyPlaces>();
  let next = 0;

  /** The keys of a table, or those of all the tables in a list or a document, since `<<` takes a list. */
  function readNode(): KeyPlaces {
    const event = events[next++] as Event;
    const anchor = "anchorStart" in event ? text.slice(event.anchorStart, event.anchorEnd) : "";
    if (event.type === EVENT_ALIAS) return anchors.get(anchor) ?? new Map();
    const places: KeyPlaces = new Map();
    if (anchor) anchors.set(anchor, places);
    if (event.type === EVENT_SCALAR) return places;
    while (events[next]?.type !== EVENT_POP) {
      if (event.type === EVENT_MAPPING) readPair(places);
      else addMissing(places, readNode());
    }
    next++;
    return places;
  }

  function readPair(places: KeyPlaces): void {
    const key = events[next] as Event;
    readNode();
    const below = readNode();
    if (key.type !== EVENT_SCALAR) return;
    const name = getScalarValue(text, key);
    if (name === "<<") addMissing(places, below);
    else places.set(name, { offset: key.valueStart, below });
  }

  const top: KeyPlaces = new Map();
  while (next < events.length) addMissing(top, readNode());
  return top;
}

function addMissing(places: KeyPlaces, others: KeyPlaces): void {
  for (const [key, place] of others) if (!places.has(key)) places.set(key, place);
}
