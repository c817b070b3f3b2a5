import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../../src/testing/index.ts";
import { sandbox, succeed, writeFiles } from "../support/sandbox.ts";
import { keys, terminal } from "../support/terminal.ts";
import { has } from "../support/tools.ts";

const slow = 120_000;
const folder = sandbox();
const bin = folder();
const cwd = folder({
  "notes.txt": "",
  "two words.txt": "",
  "src/main.ts": "",
  "some.txt": "",
  "big dir/inner.txt": "",
  "cost$1.txt": "",
});
const nu = join(import.meta.dir, "../../node_modules/.bin/nu");

/** What the ready command prints, without the program's banner. */
const script = async (shell) => (await succeed([join(bin, "my-tool"), "completion", shell])).replace(/.*\n/, "");

beforeAll(async () => {
  symlinkSync(await compile(join(import.meta.dir, "../completion/fixture/main.ts")), join(bin, "my-tool"));
}, slow);

const bash = (setup) => async (home) => {
  writeFiles(home, { script: await script("bash"), rc: `set -u; PS1='READY> '; ${setup}; source ~/script` });
  return ["bash", "--noprofile", "--rcfile", join(home, "rc")];
};
// Zsh's default Tab expands the word before any completion starts; `complete-word` leaves only our part.
const zsh = (setup) => async (home) => {
  writeFiles(home, {
    "functions/_my-tool": await script("zsh"),
    ".zshrc": `PS1='READY> '; bindkey -e; bindkey '^I' complete-word; ${setup}`,
  });
  return ["zsh", "-d"];
};

/** Each installs the script in a home folder, and gives the command that starts the shell. */
const shells = {
  bash: bash(":"),
  "bash without compopt": bash("enable -n compopt"),
  "zsh, sourced": zsh("source ~/functions/_my-tool"),
  "zsh, from fpath": zsh("fpath=(~/functions $fpath); autoload -Uz compinit; compinit -u"),
  async fish(home) {
    writeFiles(home, {
      ".config/fish/completions/my-tool.fish": await script("fish"),
      ".config/fish/config.fish": "function fish_prompt; echo 'READY> '; end; set fish_autosuggestion_enabled 0",
      // Without this folder fish starts to read every man page in the background.
      ".local/share/fish/generated_completions/.keep": "",
    });
    return ["fish"];
  },
  async nushell(home) {
    writeFiles(home, {
      ".config/nushell/autoload/my-tool.nu": await script("nushell"),
      ".config/nushell/env.nu": "",
      ".config/nushell/config.nu": `$env.PROMPT_COMMAND = 'READY'; $env.PROMPT_COMMAND_RIGHT = ''
        $env.config.show_banner = false; $env.config.show_hints = false`,
    });
    return [nu];
  },
};

const left = (count) => keys.left.repeat(count);
const clearLine = "\x05\x15";
const posix = /bash|zsh|fish/;

/** What is typed after the program's name, the argv that must arrive, and the shells it applies to if not all. */
const cases = [
  ["bui\t", ["build"]],
  ["bui\t--fo\tj\t", ["build", "--format", "json"]],
  ["mk --format y\t", ["mk", "--format", "yaml"]],
  ["--profile work bui\t", ["--profile", "work", "build"]],
  ["build --pro\tw\t", ["build", "--profile", "work"]],
  ["build --format=j\t", ["build", "--format=json"]],
  ["build -fy\t", ["build", "-fyaml"]],
  ["build --no-c\t", ["build", "--no-color"]],
  ["build --tags red,g\t", ["build", "--tags", "red,green"]],
  ["build --tags=red,s\t", ["build", "--tags=red,sky blue"]],
  ["build --name=my\t", ["build", "--name=my file"]],
  ["build --name=db:m\t", ["build", "--name=db:migrate"]],
  ["build --name='my f\t", ["build", "--name=my file"]],
  ["pick db:m\t", ["pick", "db:migrate"]],
  ["pick db:seed my\ta\t", ["pick", "db:seed", "my file", "a$b>c"]],
  ["pick it\tsa\tba\t", ["pick", "it's", 'say "hi"', "back\\slash"]],
  ["pick x=\tuser@\two\tgl\té\t", ["pick", "x=1", "user@host", "wow!now", "glob*[a]?", "élan 日本"]],
  ["pick ru\t", ["pick", "run$(touch ran)`touch ran`;touch ran"]],
  ["pick 'my\t", ["pick", "my file"]],
  ['pick "my f\t', ["pick", "my file"]],
  [`pick 'it\t"sa\t"a\t"wo\t"ba\t`, ["pick", "it's", 'say "hi"', "a$b>c", "wow!now", "back\\slash"]],
  [`pick "ru\t`, ["pick", "run$(touch ran)`touch ran`;touch ran"]],
  [`pick '#\t'~t\t"'q\t`, ["pick", "#hash", "~tilde", "'quoted'"]],
  ["pick my\\ f\t", ["pick", "my file"], posix],
  ["pick \\#\ta\\$\t", ["pick", "#hash", "a$b>c"], posix],
  ["pick my\\\t", ["pick", "my file"], /bash/],
  ["pick pa\t\\$\t", ["pick", "pair$two"], /bash/],
  [`build --format j --no-color${left(11)}\t`, ["build", "--format", "json", "--no-color"]],
  [`pick 'élan 日本' db:m x=1${left(4)}\t`, ["pick", "élan 日本", "db:migrate", "x=1"]],
  ["cat no\t", ["cat", "notes.txt"]],
  ["cat tw\tcos\t", ["cat", "two words.txt", "cost$1.txt"]],
  ["cat sr\tm\t", ["cat", "src/main.ts"]],
  ["cat bi\ti\t", ["cat", "big dir/inner.txt"]],
  ["cat 'bi\ti\t", ["cat", "big dir/inner.txt"]],
  ["cat ~/at\t", ["cat", "HOME/at home.txt"]],
  ["cat $HOME/at\t", ["cat", "HOME/at home.txt"], /bash|fish/],
  ["build --input=no\t", ["build", "--input=notes.txt"]],
  ["build -ino\t", ["build", "-inotes.txt"]],
  ["build --out s\tx", ["build", "--out", "src/x"]],
  ["build --out=s\tx", ["build", "--out=src/x"]],
  ["seen --note 'a b' \t", ["seen", "--note", "a b", "note-3"]],
  ["seen --note '' \t", ["seen", "--note", "", "note-0"]],
  ["build 2>/dev/null --format j\t", ["build", "--format", "json"], posix],
  ["build --input $(echo a-b) --format j\t", ["build", "--input", "a-b", "--format", "json"], posix],
  ["bundle < no\t", ["bundle"], posix],
  ["noisy \t", ["noisy", "quiet"]],
];

// The npm package of Nushell starts through Node.
const installed = Object.keys(shells).filter((name) => has(name === "nushell" ? "node" : name.split(/\W/)[0]));

describe.each(installed)("%s", (name) => {
  const home = folder({ "at home.txt": "" });
  let argv = [];
  let shell = null;

  async function start() {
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
      await start();
      throw error;
    }
  }

  beforeAll(async () => {
    symlinkSync(bin, join(home, "local"));
    argv = await shells[name](home);
    await start();
  }, slow);
  afterAll(() => shell?.close());

  for (const [typed, expected, where] of cases) {
    if (where && !where.test(name)) continue;
    test(
      JSON.stringify(typed),
      async () => {
        const { arrived, shown } = await enter(`my-tool ${typed}`);
        expect(arrived).toEqual(expected);
        expect(shown).not.toMatch(/noise|error|killed|signal/i);
        expect(existsSync(join(cwd, "ran"))).toBe(false);
      },
      slow,
    );
  }

  // Nushell opens a menu to say that it found nothing, and the first Enter only closes that.
  const dismiss = name === "nushell" ? keys.enter : "";

  test.each(["throws", "hangs", "spins"])(
    "a completer that %s gives nothing and prints nothing",
    async (command) => {
      const { arrived, shown } = await enter(`my-tool ${command} no\t${dismiss}`);
      expect(arrived).toEqual([command, "no"]);
      expect(shown).not.toMatch(/noise|error|killed|signal/i);
    },
    slow,
  );

  test.each([`cd .; ${bin}/my-tool`, "~/local/my-tool", "A=1 my-tool"].map((start, index) => [index + 1, start]))(
    "completes the program however it is called (%d)",
    async (_number, start) => expect((await enter(`${start} bui\t`)).arrived).toEqual(["build"]),
    slow,
  );

  test.each(["$(touch ran)/", '"$(touch ran)/', "`touch ran`/", "(touch ran) no", "'$(touch ran)/"])(
    "does not run %s",
    async (typed) => {
      const { arrived } = await enter(`my-tool cat ${typed}\t${clearLine}my-tool bui\t`);
      expect(arrived).toEqual(["build"]);
      expect(existsSync(join(cwd, "ran"))).toBe(false);
    },
    slow,
  );

  test(
    "lists candidates with their descriptions as text",
    async () => {
      shell.type("my-tool bu\t\t");
      await shell.waitFor("Build it: $(touch ran) `touch ran` \\ 100%");
      await shell.waitFor("Pack it up");
      await start();
      expect(existsSync(join(cwd, "ran"))).toBe(false);
    },
    slow,
  );
});
