import type { Empty } from "./inference.ts";

/** A command that works under a parent whose hooks and options give `Above`. */
export interface Mountable<Above> {
  /** The name it was declared with. */
  readonly name: string;
  /**
   * Exists only in the types. A parameter, so that a parent may give more than is needed.
   * Its key is a string and not a symbol, so that a command from another copy of Cheer fits too.
   */
  readonly "~inherited": (above: Above) => void;
}

/** Any command at all. */
export type AnyCommand = Mountable<never>;

/** A command that needs nothing from a parent, and so can be run. */
export type RootCommand = Mountable<Empty>;

/** What `subcommand` takes. The second parameter is only there to appear in the compiler's message. */
export interface Subcommand<
  Above,
  _Hint = "If it inherits from a command above this one, add .inherits<typeof thatCommand>() to this one too",
> extends Mountable<Above> {}
