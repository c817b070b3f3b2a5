// The request with which `create-cheer release` tries a built program. It loads every lazy command, and runs none.

import type { Host } from "../../platform/host.ts";
import { childLevel, isUnderItself } from "../command/children.ts";
import { rootLevel } from "../command/create-level.ts";
import type { Level } from "../command/level.ts";
import type { AnyCommand } from "../command/mountable.ts";

/** A line of the answer. A command is named by its words after the program's name. */
export type TrialRecord =
  | { type: "started" | "ended" }
  | { type: "loading" | "loaded"; command: string }
  | { type: "server"; words: readonly string[] }
  | { type: "failed"; command: string; reason: string };

/** How long a worker or a timer that a module started as it loaded gets to fail. */
const LINGER_MS = 400;

/** Answers `__complete trial 1 SKIPPED...`. Each step is told first, since a module may end the process. */
export async function loadCommands(root: AnyCommand, skipped: readonly string[], { stdout }: Host): Promise<number> {
  const tell = (record: TrialRecord): void => void stdout.write(`\ncheer-trial ${JSON.stringify(record)}\n`);
  async function visit(level: Level, words: string[]): Promise<void> {
    if (level.definition.hostsCalls) tell({ type: "server", words });
    for (const mount of isUnderItself(level) ? [] : level.definition.mounts) {
      const command = [...words, mount.name].join(" ");
      if (skipped.includes(command)) continue;
      try {
        if (mount.load) tell({ type: "loading", command });
        const child = await childLevel(level, mount);
        if (mount.load) tell({ type: "loaded", command });
        await visit(child, [...words, mount.name]);
      } catch (error) {
        tell({ type: "failed", command, reason: `${Object(error).message ?? error}` });
      }
    }
  }
  tell({ type: "started" });
  await visit(rootLevel(root), []);
  tell({ type: "ended" });
  await new Promise((resolve) => setTimeout(resolve, LINGER_MS));
  return 0;
}
