// Follows the tutorial as a reader does: in order, in a real terminal, saving each file when it comes.
import { expect } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkout, slow } from "../support/package.ts";
import { exec, sandbox, writeFiles } from "../support/sandbox.ts";
import { screen } from "../support/screen.ts";
import { testWith } from "../support/tools.ts";
import { readersMachine } from "./machine.ts";
import { blocksOf } from "./page.ts";
import { asShown, parseTranscript, textOf } from "./transcript.ts";

const folder = sandbox();
const blocks = blocksOf(readFileSync(join(checkout, "docs/tutorial.md"), "utf8"));

/** Types a step's line, answers any question that the page shows, and gives what the screen then has below the line. */
async function type(shell, { line, output }, number) {
  await shell.enter(line);
  const [, question, answer] = /^◇ {2}(.*\?)\n│ {2}(Yes|No)$/m.exec(output) ?? [];
  if (question) {
    const text = await shell.shows(new RegExp(`^<${number}> [^]*(${RegExp.escape(question)}|^<${number + 1}>)`, "m"));
    if (!text.endsWith(`<${number + 1}>`)) await shell.enter(answer[0]);
  }
  const text = await shell.shows(new RegExp(`^<${number + 1}>`, "m"));
  return new RegExp(`^<${number}> .*\\n([^]*?)^<${number + 1}>`, "m").exec(text)[1];
}

testWith("tmux", "node", "npx")(
  "the tutorial is true",
  async () => {
    const home = folder();
    const project = join(home, "dupes");
    // With CI set, Cheer treats a terminal as a pipe.
    const env = { ...readersMachine(folder()), CI: "", HISTFILE: "", npm_config_cache: folder() };
    await using shell = await screen(home, { columns: 120, timeout: slow, env });
    // Each prompt has the number of its command.
    await shell.enter("PS1='<\\#> '");
    let number = 2;
    let hasNewFiles = false;

    for (const { language, file, code } of blocks) {
      if (language === "ts") {
        writeFiles(project, { [file]: code });
        hasNewFiles = true;
      }
      if (language !== "console") continue;
      if (hasNewFiles) {
        const checked = await exec([process.execPath, "node_modules/.bin/tsc"], { cwd: project });
        expect(checked).toMatchObject({ stdout: "", exitCode: 0 });
        hasNewFiles = false;
      }
      for (const step of parseTranscript(code)) {
        const actual = (await type(shell, step, number++)).replaceAll(home, "/home/me");
        expect(textOf([asShown(step, actual)])).toBe(textOf([step]));
      }
    }
  },
  2 * slow,
);
