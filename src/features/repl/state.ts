import type { Level } from "../../core/command/level.ts";
import type { RootCommand } from "../../core/command/mountable.ts";
import type { Run } from "../../core/run/state.ts";
import type { Host } from "../../platform/host.ts";
import type { Terminal } from "../../platform/terminal.ts";

/** The state that lasts from line to line. Options and arguments do not carry over. */
export interface Session {
  readonly root: RootCommand;
  readonly level: Level;
  readonly prog: string;
  readonly host: Host;
  readonly interactive: boolean;
  /** The line that is running. */
  current: Run | undefined;
  /** The terminal, while a line is being typed. */
  terminal?: Terminal | undefined;
  /** The secrets of all lines so far. */
  readonly secrets: Set<string>;
  /** Whether any handler was left running. */
  hasAbandonedHandler: boolean;
  /** The exit code of the last line that failed. */
  exitCode: number;
}
