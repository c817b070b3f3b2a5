import { strict as assert } from "node:assert";

/** A commander program from npm. Its version is in the package.json beside this file. */
export interface RealProgram {
  name: string;
  package: string;
  /** Makes the text of its `bin` run through Cheer, as docs/commander.md says to. */
  wrap(source: string): string;
  /** Its `cheer` settings, if it needs any. */
  settings?: object;
  /** A line that works on the inputs. */
  job: string[];
  /** The job's exit code, if it is not 0. */
  exitCode?: number;
  /** The file that the job writes, if it prints nothing. */
  writes?: string;
  /** The words before a Tab, and what it must offer. */
  tab: [words: string[], candidate: string];
}

const IMPORTS = 'import { main } from "create-cheer"; import { fromCommander } from "create-cheer/commander";';
const REQUIRES = 'const { main } = require("create-cheer"), { fromCommander } = require("create-cheer/commander");';
const RUN = `main(fromCommander(program).subcommand("completion", () => import("create-cheer/completion"), {
  about: "Print a shell completion script",
}))`;

/** The text before a call, and the text after it. */
function around(source: string, call: string): [string, string] {
  const parts = source.split(call);
  assert.equal(parts.length, 2, `expected one ${call}`);
  return parts as [string, string];
}

/** For a program whose work follows its call of `parse`. That work moves into a callback, which `opening` takes. */
function moveRest(source: string, call: string, opening: string): string {
  const [before, rest] = around(source, call);
  return `${before};\n${opening} async () => {${rest}});\n${IMPORTS}\n${RUN};\n`;
}

const AFTER_ACTION = 'program.hook("postAction",';

/** These were chosen before any was measured. */
export const programs: RealProgram[] = [
  {
    name: "markdownlint",
    package: "markdownlint-cli",
    wrap: (source) => moveRest(source, "program.parse(process.argv);", "program.action("),
    job: ["guide.md"],
    exitCode: 1,
    tab: [["--f"], "--fix"],
  },
  {
    name: "svgo",
    package: "svgo",
    wrap: (source) => around(source, "program.parseAsync(process.argv)").join(`${IMPORTS}\n${RUN}`),
    // It imports the user's config file.
    settings: { allowUnresolved: [""] },
    job: ["drawing.svg", "--output", "-"],
    tab: [["--mu"], "--multipass"],
  },
  {
    name: "html-minifier-terser",
    package: "html-minifier-terser",
    wrap: (source) => moveRest(source, ".parse(process.argv);", AFTER_ACTION),
    job: ["page.html", "--collapse-whitespace", "--remove-comments", "--minify-css", "true", "--minify-js", "true"],
    tab: [["--mi"], "--minify-css"],
  },
  {
    name: "asar",
    package: "@electron/asar",
    wrap: (source) => moveRest(source, "program.parse(process.argv)", AFTER_ACTION),
    job: ["pack", "site", "site.asar"],
    writes: "site.asar",
    tab: [["pack", "--un"], "--unpack"],
  },
  {
    name: "dotenvx",
    package: "@dotenvx/dotenvx",
    wrap: (source) => around(source, "program.parse(process.argv)").join(`${REQUIRES}\n${RUN}`),
    // The flag keeps it from its online service.
    job: ["get", "URL_7", "--no-armor"],
    tab: [["get", "--ov"], "--overload"],
  },
];
