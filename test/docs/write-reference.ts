import { join } from "node:path";
import { markdown } from "create-cheer/reference";
import cli from "../../src/create/cli.ts";

export const referenceFile = join(import.meta.dir, "../../docs/create-cheer.md");
export const reference = `<!-- Generated from the program's own tree by \`bun run docs\`. -->\n\n${await markdown(cli)}`;

if (import.meta.main) await Bun.write(referenceFile, reference);
