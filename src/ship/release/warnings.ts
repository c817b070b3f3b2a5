// What the author should know of the npm package before publishing it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { mayNotWork } from "../build/advice.ts";
import { isAddon } from "../build/native.ts";
import type { Plan } from "../build/plan.ts";
import type { Script } from "../build/script.ts";
import type { Entry } from "./archive/entry.ts";
import type { Product } from "./product.ts";

/** Warns of `main`, `exports` and other `bin` entries, which the released package of the same name will not have. */
export function leftOutWarnings({ name, packageName, manifest }: Product, { root }: Plan): string[] {
  const { bin, main, exports } = manifest;
  // `npm init` writes this whether or not there is such a file.
  const hasMain = main !== undefined && (main !== "index.js" || existsSync(join(root, main)));
  const commands = typeof bin === "object" && bin !== null ? Object.keys(bin) : [];
  // A single command under another name is this program, and the build has a warning for that.
  const others = commands.length > 1 ? commands.filter((command) => command !== name) : [];
  const lost = [
    ...(hasMain ? ['"main"'] : []),
    ...(exports === undefined ? [] : ['"exports"']),
    ...others.map((command) => `the bin ${JSON.stringify(command)}`),
  ];
  if (lost.length === 0) return [];
  return [
    `the npm package holds only the command ${name}, and leaves out ${lost.join(", ")} of package.json; ` +
      `if people use those, publishing it as ${packageName} breaks them, so release from a package of its own`,
  ];
}

/** A man page's heading for an option that Node takes for its own, even after the script's name. */
const nodeFlag = /^\.B .*?\\fB.*?(\\-\\-env\\-file(?:\\-if\\-exists)?)(?![\w-]|\\-)/gm;

/** Warns where a script's package would behave differently. The program's flags are read from its man pages. */
export function scriptWarnings({ manifest }: Product, { files, warnings }: Script, manuals: Entry[]): string[] {
  const pages = manuals.filter(({ path }) => path.startsWith("man/")).map(({ content }) => String(content));
  const flags = new Set([...pages.join("\n").matchAll(nodeFlag)].map(([, flag = ""]) => flag.replaceAll("\\", "")));
  // A dependency's own warning has the better remedy.
  const hasAddon = files.some(({ path }) => isAddon(path)) && !warnings.some((text) => text.includes(mayNotWork));
  return [
    ...files
      .filter(({ path }) => /(^|\/)\.gitignore$/.test(path))
      .map(({ path }) => `npm renames the asset ${path} to .npmignore as it installs; give it another name`),
    ...[...flags].map(
      (flag) =>
        `Node takes ${flag} for its own before the script starts, even after its name; give the flag another name`,
    ),
    ...(hasAddon && !(manifest.os && manifest.cpu)
      ? ['the package holds a native addon; set "os" and "cpu" in package.json, so that npm installs it only there']
      : []),
  ];
}
