// Runs the README's example in a real terminal, and draws what it shows.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { terminal } from "../support/terminal.ts";
import { blocksOf } from "./page.ts";
import { svg } from "./svg.ts";

const checkout = join(import.meta.dir, "../..");
const COLUMNS = { help: 58, run: 62 };
/** The lines of each file, and the words on a line. */
const FILES = {
  "api.md": [684, 9],
  "faq.md": [52, 14],
  "guide.md": [1240, 11],
  "news.md": [310, 6],
  "todo.md": [8, 5],
};
/** These are named pipes. The program waits at the first until time has passed, and at the second for the capture. */
const SLOW_FILES = ["faq.md", "news.md"];
const [ERASE_LINE, ERASE_DOWN] = ["\x1b[K", "\x1b[J"];

const textOf = (name) => `${"word ".repeat(FILES[name][1])}\n`.repeat(FILES[name][0]);
const shown = (line, output) => [`\x1b[32m$\x1b[39m ${line}`, ...output.replaceAll("\r", "").trimEnd().split("\n")];

function start(cwd, line, cols) {
  const count = `count() { exec "$BUN" --preload "$CLOCK" count.ts "$@"; }`;
  const clock = join(import.meta.dir, "picture-clock.ts");
  const env = { PATH: process.env.PATH, LANG: "C.UTF-8", LC_COLLATE: "C", BUN: process.execPath, CLOCK: clock };
  return terminal(["bash", "-c", `${count}; ${line}`], { cwd, env, cols });
}

async function help(cwd) {
  const line = "count --help";
  await using session = start(cwd, line, COLUMNS.help);
  await session.waitFor("Print help\n");
  return [{ title: "Help", lines: shown(line, session.raw) }];
}

async function run(cwd) {
  const line = "count *.md --sort words";
  await using session = start(cwd, line, COLUMNS.run);
  await session.waitFor("1/5");
  writeFileSync(join(cwd, "later"), "");
  const [first, second] = SLOW_FILES;
  await writeFile(join(cwd, first), textOf(first));
  await session.waitFor(/3\/5.* left/);
  await writeFile(join(cwd, second), textOf(second));
  await session.waitFor(/todo\.md.*\n/);
  const bar = session.raw.split(ERASE_LINE).find((frame) => /3\/5.* left/.test(frame));
  return [
    { title: "While it runs", lines: shown(line, bar.split(ERASE_DOWN)[0]) },
    { title: "When it is done", lines: shown(line, session.raw.split(ERASE_LINE).at(-1)) },
  ];
}

export async function picture() {
  const cwd = mkdtempSync(join(tmpdir(), "cheer-picture-"));
  try {
    const { file, code } = blocksOf(readFileSync(join(checkout, "README.md"), "utf8")).find(({ file }) => file);
    writeFileSync(join(cwd, file), code);
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(checkout, join(cwd, "node_modules/create-cheer"));
    for (const name of Object.keys(FILES)) {
      if (SLOW_FILES.includes(name)) await Bun.$`mkfifo ${name}`.cwd(cwd);
      else writeFileSync(join(cwd, name), textOf(name));
    }
    return svg("The help, the progress bar and the table of a program made with Cheer", [
      { columns: COLUMNS.help, windows: await help(cwd) },
      { columns: COLUMNS.run, windows: await run(cwd) },
    ]);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
