// The code that `add` writes for a command: its file, and the call that mounts it.
import { braces, fileText, fits, importLine, literal, type Style, specifierFor } from "./style.ts";

/** The export that a new command names in `inherits<typeof ...>()`. */
export interface Inherited {
  file: string;
  exported: string;
  local: string;
}

/** A lazy `.subcommand(...)` call. With an `about`, it has a summary. */
export interface Mount {
  name: string;
  specifier: string;
  about: string | undefined;
}

/** A command to write. It is a group if it has a `child`, and otherwise prints `stdout`. */
export interface NewCommand {
  file: string;
  words: string[];
  inherited: Inherited | undefined;
  /** The file that mounts it with a summary, if one does. */
  summaryIn: string | undefined;
  child: Mount | undefined;
  stdout: string;
}

/** The call on one line. */
export function mountCall({ name, specifier, about }: Mount, style: Style): string {
  const summary = about === undefined ? "" : `, ${braces(`about: ${literal(about, style)}`, style)}`;
  return `.subcommand(${literal(name, style)}, () => import(${literal(specifier, style)})${summary})`;
}

/** The call, to go after `before` on its line. As formatters do, it wraps a summary that does not fit. */
export function mountLines(mount: Mount, before: string, style: Style): string[] {
  const call = mountCall(mount, style);
  if (mount.about === undefined || fits(`${before}${call};`, style)) return [call];
  const opening = mountCall({ ...mount, about: undefined }, style).replace(/\)$/, ", {");
  return [opening, `${style.indent}about: ${literal(mount.about, style)}${style.trailingComma}`, "})"];
}

/**
 * A command's `about` is in one place, since a file that contradicts its summary is a DefinitionError. A placeholder
 * is there to be rewritten, so it goes in the command's own file.
 */
export function commandText({ file, words, inherited, summaryIn, child, stdout }: NewCommand, style: Style): string {
  const placeholder = child ? `The ${words.join(" ")} commands` : `Run ${words.join(" ")}`;
  const handler = [`.run((_args, ${braces("print", style)}) => {`, `\tprint(${literal(stdout, style)});`, "})"];
  const settings = [
    ...(inherited ? [`.inherits<typeof ${inherited.local}>()`] : []),
    ...(summaryIn ? [] : [`.about(${literal(placeholder, style)})`]),
  ];
  const calls = [...settings, ...(child ? mountLines(child, style.indent, style) : handler)];
  const start = `export default command(${literal(`${words.at(-1)}`, style)})`;
  const isShort = settings.length === 0 && fits(start + calls[0], style);
  const chain = isShort ? [start + calls[0], ...calls.slice(1)] : [start, ...calls.map((call) => `\t${call}`)];

  const imports = [importLine("command", "command", "create-cheer", style)];
  if (inherited) {
    const { exported, local } = inherited;
    imports.push(importLine(exported, local, specifierFor(file, inherited.file, style), style, "import type"));
  }
  const parent = summaryIn && specifierFor(file, summaryIn, { ...style, imports: "source", alias: undefined });
  const comment = parent ? [`// Set this command's \`about\` in ${parent}, not here.`] : [];
  return fileText(
    [...imports.map((line) => `${line};`), "", ...comment, ...chain.slice(0, -1), `${chain.at(-1)};`],
    style,
  );
}
