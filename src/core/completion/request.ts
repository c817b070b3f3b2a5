import type { Surroundings } from "../command/spec.ts";
import type { Matcher } from "./matching.ts";
import type { Completion, Offer } from "./offer.ts";

/** The shell's settings for listing files, for when the program lists them. */
export interface PathSettings {
  /** Whether dot files are offered before the dot is typed. */
  readonly showsHidden?: boolean;
  /** Names with these endings are left out. */
  readonly ignoredEndings?: readonly string[];
}

/** What a shell's script asked, and how to answer it. */
export interface Request extends PathSettings {
  /** The words after the program's name, unquoted; the last is the one under the cursor. */
  readonly words: readonly string[];
  /** Whether the cursor is in the file name of a redirection, which is then the only word. */
  readonly redirected?: boolean;
  /** Defaults to matching by prefix and case. */
  readonly matches?: Matcher;
  /** Whether the shell lists the offer's paths itself. */
  readonly listsPaths?: (offer: Offer) => boolean;
  /** The answer's records, each ending in a newline. No candidate holds a control character. */
  readonly answer: (offer: Offer, candidates: readonly Completion[]) => string;
}

/** The record that tells the shell to list paths itself. */
export function pathsRecord({ paths, extensions }: Offer): string {
  return paths && !extensions ? `paths\t${paths}\n` : "";
}

/** One press of Tab. */
export interface Tab {
  /** The words after the program's name, the last being the one under the cursor. */
  readonly words: readonly string[];
  readonly surroundings: Surroundings;
  /** Defaults to matching by prefix and case. */
  readonly matches?: Matcher | undefined;
  /** Where `CHEER_DEBUG=1` reports a completer that throws. */
  readonly stderr?: { write(text: string): unknown };
  /** Called before an author's completer runs. */
  readonly beforeCompleter?: () => unknown;
}
