import { afterAll, beforeAll } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { completionScript } from "../../../src/core/completion/index.ts";
import { command } from "../../../src/index.ts";
import { nushell } from "../../support/runtimes.ts";
import { writeFiles } from "../../support/sandbox.ts";
import { keys, terminal } from "../../support/terminal.ts";
import { has, isTestAll } from "../../support/tools.ts";

export const slow = 120_000;
export const fixture = join(import.meta.dir, "fixture/main.ts");

export const currentScript = (shell) => completionScript(command("my-tool"), shell);

/** The scripts of version 1, as users have them installed. */
export const firstScript = (shell) => readFileSync(join(import.meta.dir, `version-1/${shell}.txt`), "utf8");

export const bashCompletion = "/usr/share/bash-completion/bash_completion";

/** Whether this run has the tests of a shell with this setup. The quick suite has only plain bash. */
export function hasShell(shell, setup = "") {
  if (!setup.includes(bashCompletion)) return has(shell === "nushell" ? nushell : shell);
  if (isTestAll && !existsSync(bashCompletion)) throw new Error("these tests need bash-completion");
  return isTestAll;
}

/** Each installs a script in a home folder, after the user's own setup, and gives the command that starts the shell. */
const installers = {
  bash(home, script, setup) {
    writeFiles(home, { script, ".inputrc": "", rc: `PS1='READY> '\n${setup}\nsource ~/script` });
    return ["bash", "--noprofile", "--rcfile", join(home, "rc")];
  },
  zsh(home, script, setup) {
    // Zsh's default Tab expands the word before any completion starts; `complete-word` leaves only our part.
    const start = "PS1='READY> '; bindkey -e; bindkey '^I' complete-word";
    const load = setup.includes("fpath") ? "" : "source ~/functions/_my-tool";
    writeFiles(home, { "functions/_my-tool": script, ".zshrc": `${start}\n${setup}\n${load}` });
    return ["zsh", "-d"];
  },
  fish(home, script, setup) {
    writeFiles(home, {
      ".config/fish/completions/my-tool.fish": script,
      ".config/fish/config.fish": `function fish_prompt; echo 'READY> '; end; set fish_autosuggestion_enabled 0\n${setup}`,
      // Without this folder fish starts to read every man page in the background.
      ".local/share/fish/generated_completions/.keep": "",
    });
    return ["fish"];
  },
  nushell(home, script, setup) {
    writeFiles(home, {
      ".config/nushell/autoload/my-tool.nu": script,
      ".config/nushell/env.nu": "",
      ".config/nushell/config.nu": `$env.PROMPT_COMMAND = 'READY'; $env.PROMPT_COMMAND_RIGHT = ''
        $env.config.show_banner = false; $env.config.show_hints = false\n${setup}`,
    });
    return [nushell];
  },
};

/** Keeps a shell running in a terminal for the tests of a `describe`. `bin` is put on its `PATH`. */
export function useShell(name, { home, cwd, bin, setup = "", script = currentScript }) {
  let argv = [];
  let shell = null;

  async function restart() {
    await shell?.close();
    const env = { HOME: home, PATH: `${bin}:${process.env.PATH}`, LANG: "C.UTF-8" };
    shell = terminal(argv, { env, cwd, cols: 200 });
    await shell.waitFor("READY>");
  }

  /** Types a line and Enter, and gives the argv that arrived with all that was shown before it. */
  async function enter(line) {
    try {
      shell.type(`${line}${keys.enter}`);
      const shown = await shell.waitFor(/ARGV .* END\n/);
      await shell.waitFor("READY>");
      return { shown, arrived: JSON.parse(/ARGV (.*) END/.exec(shown)[1].replaceAll(home, "HOME")) };
    } catch (error) {
      await restart();
      throw error;
    }
  }

  beforeAll(async () => {
    argv = installers[name](home, script(name), setup);
    await restart();
  }, slow);
  afterAll(() => shell?.close());

  return { enter, restart, type: (text) => shell.type(text), waitFor: (wanted) => shell.waitFor(wanted) };
}
