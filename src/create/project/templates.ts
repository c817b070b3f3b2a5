/** Each template, with its description, arguments for a first run, and whether it ships as a binary or a script. */
export const templates = {
  greeter: { about: "one command, an argument and two options", tryOut: "world --loud", ships: "either" },
  devtool: { about: "subcommands, hooks, SQLite, config and a REPL", tryOut: "db status", ships: "binary" },
  filetool: { about: "progress, tables and questions; runs on Node", tryOut: "largest src", ships: "script" },
} as const;

/** The name of a folder under templates/. */
export type TemplateName = keyof typeof templates;

export const templateNames = Object.keys(templates) as TemplateName[];
export const defaultTemplate: TemplateName = "greeter";
