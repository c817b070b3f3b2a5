import type { Warning } from "../../parse/problem.ts";
import { type Data, Literal, QUOTE_IT } from "../data.ts";

/** Whether a value, or one of its items, follows a YAML anchor that nothing uses. */
export function hasUnusedAnchor(data: Data): boolean {
  if (data instanceof Literal) return data.value !== null && data.cutAt !== undefined;
  return typeof data === "object" && data !== null && Object.values(data).some(hasUnusedAnchor);
}

/** It does not repeat the anchor, which may be the start of a password. */
export function unusedAnchor(place: string): Warning {
  const message = `${place} starts with &, so its first word is a YAML anchor; if that is part of the text, ${QUOTE_IT}`;
  return { kind: "config", message };
}
