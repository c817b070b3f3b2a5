import { beforeAll, describe, expect, test } from "bun:test";
import { chmodSync, existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { built } from "../../support/runtimes.ts";
import { sandbox } from "../../support/sandbox.ts";
import { keys } from "../../support/terminal.ts";
import { isTestAll } from "../../support/tools.ts";
import { bashCompletion, firstScript, fixture, hasShell, slow, useShell } from "./shells.ts";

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

beforeAll(async () => symlinkSync(await built(fixture), join(bin, "my-tool")), slow);

const shells = {
  bash: { setup: "set -u" },
  "bash without compopt": { setup: "set -u; enable -n compopt" },
  "bash with bash-completion": { setup: `source ${bashCompletion}` },
  "zsh, sourced": {},
  "zsh, from fpath": { setup: "fpath=(~/functions $fpath); autoload -Uz compinit; compinit -u" },
  fish: {},
  nushell: {},
  "bash, version 1": { setup: "set -u", script: firstScript },
  "zsh, version 1": { script: firstScript },
  "fish, version 1": { script: firstScript },
  "nushell, version 1": { script: firstScript },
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

const shellOf = (name) => name.split(/\W/)[0];
const installed = isTestAll
  ? Object.keys(shells).filter((name) => hasShell(shellOf(name), shells[name].setup))
  : ["bash"];

describe.each(installed)("%s", (name) => {
  const home = folder({ "at home.txt": "" });
  const shell = useShell(shellOf(name), { home, cwd, bin, ...shells[name] });
  const { enter } = shell;
  beforeAll(() => symlinkSync(bin, join(home, "local")));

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
  const dismiss = shellOf(name) === "nushell" ? keys.enter : "";

  // Two of these take seconds, so each shell waits for them in its first setup only.
  const waits = installed.find((other) => shellOf(other) === shellOf(name)) === name;

  test.each(waits ? ["throws", "hangs", "spins"] : ["throws"])(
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

  if (waits) {
    test.each([
      ["item49999\t", "item49999x"],
      ["i\t49999\t", "item49999x"],
    ])(
      "answers %j among 50,000 candidates",
      async (typed, word) => expect((await enter(`my-tool many ${typed}`)).arrived).toEqual(["many", word]),
      slow,
    );
  }

  test(
    "lists candidates with their descriptions as text",
    async () => {
      shell.type("my-tool bu\t\t");
      await shell.waitFor("Build it: $(touch ran) `touch ran` \\ 100%");
      await shell.waitFor("Pack it up");
      await shell.restart();
      expect(existsSync(join(cwd, "ran"))).toBe(false);
    },
    slow,
  );
});

describe.each(["bash", "zsh", "fish", "nushell"].filter((name) => hasShell(name)))("%s", (name) => {
  describe("with a program that knows only version 1", () => {
    const old = folder({
      "my-tool": `#!/bin/sh\n[ "$1 $2" = "__complete 2" ] && exit 2\nexec '${bin}/my-tool' "$@"\n`,
    });
    chmodSync(join(old, "my-tool"), 0o755);
    const { enter } = useShell(name, { home: folder(), cwd, bin: old });

    test(
      "still completes",
      async () => expect((await enter("my-tool bui\t--input no\t")).arrived).toEqual(["build", "--input", "notes.txt"]),
      slow,
    );
  });

  describe("with the program gone", () => {
    const { enter } = useShell(name, { home: folder(), cwd, bin: folder() });

    test(
      "completes files",
      async () => {
        const { arrived } = await enter(`my-tool cat not\t\x01${bin}/\x05`);
        expect(arrived).toEqual(["cat", "notes.txt"]);
      },
      slow,
    );
  });
});
