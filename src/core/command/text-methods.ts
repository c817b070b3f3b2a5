/** The methods of a command that say how it is described and listed. None changes its types. */
export interface TextMethods {
  /** Sets the command's one-line description, shown in its own help and in its parent's. */
  about(text: string): this;
  /** Sets the description that takes the place of `about` in `--help` and in reference pages. */
  longAbout(text: string): this;
  /** Sets text to print above the command's help. */
  beforeHelp(text: string): this;
  /** Sets text to print below the command's help. A function gets the program's name and returns the text. */
  afterHelp(text: string | ((prog: string) => string)): this;
  /** Sets the text that takes the place of `afterHelp` in `--help` and in reference pages. */
  afterLongHelp(text: string | ((prog: string) => string)): this;
  /** Replaces the generated usage line. Give the whole line, or several. */
  usage(text: string): this;
  /** Adds an example to the command's help. Give the whole line, with the program's name. */
  example(line: string, description?: string): this;
  /**
   * Sets the version, and adds `-V` and `--version`. `{ short: "v" }` changes `-V`, and `{ short: false }` drops it.
   * `{ bare: true }` prints the version without the name before it.
   */
  version(version: string, flag?: { readonly short?: string | false; readonly bare?: boolean }): this;
  /** Makes every subcommand, at any depth, answer `--version` too. */
  propagateVersion(): this;
  /** Adds other names for the command, such as `rm` for `remove`. */
  aliases(...names: readonly string[]): this;
  /** Adds other names that work, but show nowhere. */
  hiddenAliases(...names: readonly string[]): this;
  /** Adds old names. They show nowhere, and using one prints a warning that gives the command's name. */
  deprecatedAliases(...names: readonly string[]): this;
  /** Leaves the command out of help, completion and suggestions. It still works. */
  hide(): this;
  /** Marks the command as deprecated in help, and warns when it is used. The reason should say what to use instead. */
  deprecated(reason?: string): this;
  /** Sets the command's place in its parent's help. Lower numbers come first, and commands without one come last. */
  displayOrder(order: number): this;
  /** Sets the heading that the command is listed under in its parent's help. */
  helpHeading(text: string): this;
  /**
   * Declares what the command does: `"read"` changes nothing, `"write"` adds or changes something, and `"destructive"`
   * may delete or overwrite. `--help` shows it, and only a command with an effect is an MCP tool.
   */
  effect(effect: "read" | "write" | "destructive"): this;
}
