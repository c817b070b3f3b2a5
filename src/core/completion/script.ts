import { CliError } from "../command/errors.ts";
import type { AnyCommand } from "../command/mountable.ts";
import bash from "./scripts/bash.txt" with { type: "text" };
import fish from "./scripts/fish.txt" with { type: "text" };
import nushell from "./scripts/nushell.txt" with { type: "text" };
import powershell from "./scripts/powershell.txt" with { type: "text" };
import zsh from "./scripts/zsh.txt" with { type: "text" };

/** A shell that has a completion script. */
export type Shell = "bash" | "zsh" | "fish" | "powershell" | "nushell";

/** What {@link completionScript} takes. */
export interface ScriptOptions {
  /** The name that the program is called by. Defaults to the root's name. */
  readonly prog?: string | undefined;
}

const SCRIPTS: Readonly<Record<Shell, string>> = { bash, zsh, fish, powershell, nushell };

/** The script that makes Tab work in a shell. It holds only the program's name, so it never goes stale. */
export function completionScript(root: AnyCommand, shell: Shell, options: ScriptOptions = {}): string {
  const prog = options.prog ?? root.name;
  if (!Object.hasOwn(SCRIPTS, shell)) {
    const hint = `use one of ${Object.keys(SCRIPTS).join(", ")}`;
    throw new CliError(`there is no completion script for ${JSON.stringify(shell)}`, { hint });
  }
  // Some shells read a registered name as a pattern or parse it twice, so quoting could not make every name safe.
  if (!/^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.+:@-]*$/u.test(prog)) {
    const hint = "set prog to the name of the executable: a letter, digit or _, then those or any of . + : @ -";
    throw new CliError(`a shell cannot complete a program named ${JSON.stringify(prog)}`, { hint });
  }
  // Encode other characters, so that `my-tool` and `my_tool` get different function names.
  const name = `_cheer_${prog.replace(/[^A-Za-z\d]/gu, (character) => `_${character.codePointAt(0)?.toString(16)}_`)}`;
  // Git may have checked the scripts out with CRLF, which shells cannot read.
  const script = SCRIPTS[shell].replaceAll("\r\n", "\n");
  return script.replace(/@PROG@|@FUNCTION@/g, (slot) => (slot === "@PROG@" ? prog : name));
}
