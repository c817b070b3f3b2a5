import { chmodSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { checkout } from "../support/package.ts";
import { writeFiles } from "../support/sandbox.ts";

/**
 * The environment that a page's commands run in. The new folder `bin` gets Bun, `create-cheer` and `programs`, which
 * has each one's file by its name. What they store for the user goes there too.
 */
export function readersMachine(bin, programs = {}) {
  for (const [name, entry] of Object.entries({ "create-cheer": join(checkout, "src/create/main.ts"), ...programs })) {
    writeFiles(bin, { [name]: `#!/bin/sh\nexec "${process.execPath}" "${entry}" -- "$@"\n` });
    chmodSync(join(bin, name), 0o755);
  }
  for (const name of ["bun", "bunx"]) symlinkSync(process.execPath, join(bin, name));
  return {
    ...process.env,
    PATH: `${bin}:${process.env.PATH}`,
    XDG_CONFIG_HOME: bin,
    XDG_DATA_HOME: `${bin}/data`,
    NO_COLOR: "1",
  };
}

/** The programs that some steps start and that a machine with only Bun lacks. */
export const toolsOf = (steps) =>
  ["node", "npm", "npx"].filter((tool) => steps.some(({ line }) => line.startsWith(`${tool} `)));
