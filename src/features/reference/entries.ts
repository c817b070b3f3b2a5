import { enter } from "../../core/command/children.ts";
import { rootLevel } from "../../core/command/create-level.ts";
import type { Mount } from "../../core/command/definition.ts";
import { checked, fullName, type Level } from "../../core/command/level.ts";
import type { AnyCommand } from "../../core/command/mountable.ts";
import { EXTENSIONS, patternOf, placesOf } from "../../core/config/locate.ts";
import { type Page, pageOf } from "../../core/help/page.ts";

/** What {@link markdown} takes. */
export interface ReferenceOptions {
  /** The program's name. Defaults to the root's name. */
  readonly prog?: string | undefined;
}

/** One command in a reference. */
export interface Entry {
  /** The words that call it, such as `app db migrate`. */
  readonly title: string;
  /** Its anchor or page name, which no other entry has. */
  readonly id: string;
  readonly level: Level;
  readonly page: Page;
  readonly parent: Entry | undefined;
  readonly children: Map<Mount, Entry>;
}

/** Every command that is not hidden, parents first. `toId` names each; a name that is taken gets a number. */
export async function entriesOf(root: AnyCommand, prog: string, toId: (title: string) => string): Promise<Entry[]> {
  const entries: Entry[] = [];
  const taken = new Set<string>();

  async function visit(level: Level, parent: Entry | undefined): Promise<Entry> {
    const title = fullName(level, prog);
    let id = toId(title);
    for (let number = 1; taken.has(id); number++) id = `${toId(title)}-${number}`;
    taken.add(id);
    const entry: Entry = {
      title,
      id,
      level,
      page: withFiles(await pageOf(level, prog, true), level),
      parent,
      children: new Map(),
    };
    entries.push(entry);
    for (const { child } of [...entry.page.sections.values()].flat()) {
      if (child) entry.children.set(child.mount, await visit(await enter(level, child.mount), entry));
    }
    return entry;
  }

  await visit(checked(rootLevel(root)), undefined);
  return entries;
}

/** Adds to a root's page where its config files are read from, in words that are the same on every machine. */
function withFiles(page: Page, { parent, root }: Level): Page {
  if (parent || !root.config) return page;
  const { userFile, files, packageKey, upward } = placesOf(root);
  const row = (literal: string, text: string) => ({ literal, placeholder: "", text, notes: [] });
  const where = upward ? "the working folder or the nearest folder above it" : "the working folder";
  const role = (index: number): string =>
    index
      ? "Read if the one before it is not found."
      : `A project's config file, in ${where}. Its options win over yours.`;
  const rows = [
    ...(page.sections.get("Files") ?? []),
    row(
      patternOf({ stem: `$XDG_CONFIG_HOME/${userFile}`, extensions: EXTENSIONS }),
      "Your config file. Without that variable, the folder is ~/.config on Linux, ~/Library/Application Support on macOS and %APPDATA% on Windows.",
    ),
    ...files.map((file, index) => row(patternOf(file), role(index))),
  ];
  if (packageKey !== undefined)
    rows.push(row("package.json", `${role(files.length)} Only its key "${packageKey}" counts.`));
  return { ...page, sections: new Map(page.sections).set("Files", rows) };
}
