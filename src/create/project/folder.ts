import { existsSync, lstatSync, readdirSync, statSync } from "node:fs";
import { printable } from "../../core/text/escape.ts";
import { isHalfWritten, workFolder } from "./journal.ts";

const maxNamesShown = 3;
/** A folder with only these, which create-cheer, git and file managers leave, counts as empty. */
const ignoredNames = [workFolder, ".git", ".DS_Store", "Thumbs.db", "desktop.ini"];

/** Why a project cannot be written into `folder`, if it cannot. */
export function folderMistake(folder: string): string | undefined {
  try {
    if (!lstatSync(folder, { throwIfNoEntry: false })) return undefined;
    if (!existsSync(folder)) return "it is a link that leads nowhere";
    if (!statSync(folder).isDirectory()) return "it is a file";
    const names = readdirSync(folder).filter((name) => !ignoredNames.includes(name));
    if (names.length === 0 || isHalfWritten(folder)) return undefined;
    const more = names.length > maxNamesShown ? ` and ${names.length - maxNamesShown} more` : "";
    return `it already holds ${names.sort().slice(0, maxNamesShown).map(printable).join(", ")}${more}`;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    return code === "ENOTDIR" ? "part of its path is a file" : `it cannot be read (${code ?? printable(message)})`;
  }
}
