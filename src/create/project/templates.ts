/** Each template, with the line that describes it and the words that try it out. */
export const templates = {
  greeter: { about: "one command, an argument and two options", tryOut: "world --loud" },
  devtool: { about: "subcommands, hooks, SQLite, config and a REPL", tryOut: "db status" },
} as const;

/** The name of a folder under templates/. */
export type TemplateName = keyof typeof templates;

export const templateNames = Object.keys(templates) as TemplateName[];
export const defaultTemplate: TemplateName = "greeter";
