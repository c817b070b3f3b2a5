import type { Stats } from "node:fs";
import type { FilesPlatform } from "../interface.ts";
import { builtin } from "./builtin.ts";

function statsOf(path: string): Stats | undefined {
  try {
    return builtin("node:fs").statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const isFolder: FilesPlatform["isFolder"] = async (path) => statsOf(path)?.isDirectory() === true;

export const namesIn: FilesPlatform["namesIn"] = (folder, start, onlyFiles) => {
  try {
    return builtin("node:fs")
      .readdirSync(folder, { withFileTypes: true })
      .filter((entry) => !onlyFiles || entry.isFile())
      .map(({ name }) => name)
      .filter((name) => name.startsWith(start) && (name[0] !== "." || start[0] === "."));
  } catch {
    return [];
  }
};
