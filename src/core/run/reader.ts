import type { Link } from "../command/definition.ts";
import type { RootCommand } from "../command/mountable.ts";
import type { Line } from "../parse/line.ts";
import type { Run } from "./state.ts";

/** Another parser that gets a root's lines first, as commander does. The first link of the root holds it. */
export interface Reader {
  /** That parser's own program, which `create-cheer diff` describes. */
  readonly program: unknown;
  /** Takes the line of the process. Gives the words that are left for Cheer to run, or nothing if it ran them itself. */
  start(root: RootCommand, argv: readonly string[]): Promise<readonly string[] | undefined>;
  /** Takes the place of `scan`. Gives nothing if it ran the line itself. */
  read(run: Run): Promise<Line | undefined>;
}

export function otherReaderOf(root: RootCommand): Reader | undefined {
  let link = root as Link & { reader?: Reader };
  while (link?.previous) link = link.previous;
  return link?.reader;
}
