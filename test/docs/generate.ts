// `bun run docs` writes the files of the manual that are made from the code.
import { join } from "node:path";
import { markdown } from "create-cheer/reference";
import cli from "../../src/create/cli.ts";
import { apiIndex } from "./api-index.ts";
import { picture } from "./picture.ts";
import { publicNames } from "./public-names.ts";

/** What gives each file's text, by its path in the checkout. */
export const generators = {
  "docs/create-cheer.md": async () =>
    `<!-- Generated from the program's own tree by \`bun run docs\`. -->\n\n${await markdown(cli)}`,
  "docs/api.md": async () => apiIndex(await publicNames()),
  // Outside docs/, which every app gets a copy of.
  "docs/readme.svg": picture,
};

if (import.meta.main) {
  for (const [path, generate] of Object.entries(generators)) {
    await Bun.write(join(import.meta.dir, "../..", path), await generate());
  }
}
