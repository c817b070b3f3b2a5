import type { Host } from "../../platform/host.ts";
import type { RootCommand } from "../command/mountable.ts";
import type { Configured } from "../config/tables.ts";
import type { Line } from "../parse/line.ts";
import type { Warning } from "../parse/problem.ts";
import type { Values } from "../parse/value.ts";
import type { Lifetime } from "./lifetime.ts";

/** One run of one line. The stages fill it in as they go, so a failure can be reported from any of them. */
export interface Run {
  readonly root: RootCommand;
  readonly prog: string;
  readonly argv: readonly string[];
  readonly host: Host;
  readonly lifetime: Lifetime;
  /** The warnings that have not been printed yet. */
  readonly warnings: Warning[];
  /** Whether the caller gets the result. If not, the items of `outputEach` are not kept. */
  keepsResult?: true;
  /** How many of the lifetime's failures have been printed. */
  failuresTold?: number;
  json?: boolean;
  line?: Line;
  /** What the config files give, by name. */
  config?: ReadonlyMap<string, Configured> | undefined;
  values?: Values;
}

export function createRun(root: RootCommand, argv: readonly string[], host: Host, prog: string | undefined): Run {
  return { root, prog: prog ?? root?.name, argv, host, lifetime: {}, warnings: [] };
}
