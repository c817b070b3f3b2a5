import { type Data, Literal, ParseError } from "./data.ts";

export const MAX_BYTES: number = 4 * 1024 * 1024;
export const MAX_DEPTH = 64;
/** The most values and characters that a file may hold once YAML's aliases are expanded. */
export const MAX_EXPANDED: number = 2 * MAX_BYTES;

/** The text is past a limit, whichever format it is in. */
export class LimitError extends ParseError {}

export const tooDeep = (): ParseError => new LimitError(`it nests more than ${MAX_DEPTH} deep`);
export const tooWide = (): ParseError => new LimitError("its aliases expand to more than 8 MB");

/** Refuses data that is past a limit, having visited no more of it than the limit allows. */
export function checkExtent(data: Data): void {
  let extent = 0;
  const visit = (item: Data, depth: number): void => {
    const value = item instanceof Literal ? item.written : item;
    extent += typeof value === "string" ? value.length + 1 : 1;
    if (extent > MAX_EXPANDED) throw tooWide();
    if (typeof value !== "object" || value === null) return;
    if (depth > MAX_DEPTH) throw tooDeep();
    for (const inner of Array.isArray(value) ? value : Object.values(value)) visit(inner, depth + 1);
  };
  visit(data, 1);
}
