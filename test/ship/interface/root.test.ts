import { expect, test } from "bun:test";
import { basename, join } from "node:path";
import { rootBeside } from "../../../src/ship/interface/with-root.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const root = 'import { command } from "create-cheer";';

test.each([
  [{ "cli.ts": "", "cli.js": root }, "main.js", "cli.ts"],
  [{ "cli.js": root }, "main.js", "cli.js"],
  [{ "cli.js": "program.parse();", "cli.mjs": root }, "main.js", "cli.mjs"],
  [{ "cli.js": root }, "cli.js", "cli.ts"],
])("with %j and the entry %s, the root is looked for in %s", (files, entry, found) => {
  expect(basename(rootBeside(join(folder(files), entry)))).toBe(found);
});
