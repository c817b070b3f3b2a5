// Installing completion takes nothing away: Tab still follows the user's settings, and does what it does for `cat`.
import { beforeAll, describe, expect, test } from "bun:test";
import { chmodSync, symlinkSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { built } from "../../support/runtimes.ts";
import { sandbox } from "../../support/sandbox.ts";
import { keys } from "../../support/terminal.ts";
import { bashCompletion, firstScript, fixture, hasShell, slow, useShell } from "./shells.ts";

const folder = sandbox();
// A stand-in, which the shells complete as they do the real one.
const bin = folder({ sudo: '#!/bin/sh\nexec "$@"\n' });
const cwd = folder({
  "Docs/Read me.md": "",
  "notes.txt": "",
  "main.c": "",
  "main.o": "",
  snake_case: "",
  "hidden/.only": "",
  "pair/one": "",
  "pair/two": "",
});

beforeAll(async () => {
  const program = await built(fixture);
  // The shells have no completion for the second name.
  for (const name of ["my-tool", "plain"]) symlinkSync(program, join(bin, name));
  chmodSync(join(bin, "sudo"), 0o755);
}, slow);

const { username, homedir } = userInfo();
const startOfUser = `~${username.slice(0, -1)}`;
const bind = (...settings) => settings.map((setting) => `bind 'set ${setting}'`).join("\n");
const loadPackage = `source ${bashCompletion}`;

const user = [`${startOfUser}\t`, `${homedir}/`];
// Left alone, the glob would not lose a letter of the name.
const glob = [`*.txt\t${keys.backspace.repeat(2)}`, "notes.tx"];
const bashPaths = [user, glob, ["$HOM\t", "HOME/"], ['"$HOM\t', "HOME/"], ["if=no\t", "if=notes.txt"]];
const wrapped = (...wrappers) =>
  wrappers.flatMap((wrapper) => [
    [`${wrapper} my-tool build --color=f\t --format=\tj\t`, ["build", "--color=false", "--format=json"]],
    [`${wrapper} my-tool pick user@\t'my f\tdb:se\t`, ["pick", "user@host", "my file", "db:seed"]],
    [`${wrapper} my-tool cat no\t`, ["cat", "notes.txt"]],
  ]);
const afterBreaks = [
  ["sudo my-tool build --format=\tj\t", ["build", "--format=json"]],
  ["sudo my-tool pick db:\ts\t", ["pick", "db:seed"]],
  ["sudo my-tool pick x=\t'my f\t", ["pick", "x=1", "my file"]],
  [`sudo my-tool pick db:sx${keys.left}\t\x0b`, ["pick", "db:seed"]],
];

/**
 * `paths` are a word as typed and as it must arrive, both with the script and for a program that has none.
 * `lines` are what is typed, the argv that must arrive, and any text that must be shown on the way.
 */
const setups = {
  bash: {
    paths: [...bashPaths, ["doc\t", "doc"], ["hidden/\t", "hidden/.only"]],
    lines: [
      ["my-tool env $HOM\t", ["env", "HOME/"]],
      ["my-tool build --out $HOM\t", ["build", "--out", "HOME/"]],
      ["my-tool build --input=$HOM\t", ["build", "--input=HOME/"]],
      ["my-tool build --jobs 1 --out no\t", ["build", "--jobs", "1", "--out", "no"]],
      ["my-tool build<no\t--fo\tj\t", ["build", "--format", "json"]],
      ["my-tool build -ihidden/\t", ["build", "-ihidden/.only"]],
      ["my-tool env sta\t", ["env", "sta"]],
    ],
  },
  "bash without compopt": { setup: "enable -n compopt", paths: bashPaths },
  "bash with bash-completion": {
    setup: loadPackage,
    paths: [user],
    lines: [["my-tool cat $HOM\t", ["cat", "HOME/"]], ...afterBreaks, ...wrapped("sudo", "time", "command", "nice")],
  },
  "bash with bash-completion and version 1": { setup: loadPackage, script: firstScript, lines: afterBreaks },
  "bash with other word breaks": {
    setup: `${loadPackage}; COMP_WORDBREAKS=$' \\t\\n"><;|&('`,
    lines: [...afterBreaks, ["my-tool build --input=no\t", ["build", "--input=notes.txt"]]],
  },
  "bash that ignores case": {
    setup: bind("completion-ignore-case on", "completion-map-case on"),
    paths: [
      ["doc\tr\t", "Docs/Read me.md"],
      ["snake-\t", "snake_case"],
    ],
    lines: [
      ["my-tool BUI\t--FO\tJ\t--out=doc\t", ["build", "--format", "json", "--out=Docs/"]],
      ["my-tool build --format=J\t-idoc\tr\t", ["build", "--format=json", "-iDocs/Read me.md"]],
      ['my-tool pick \'MY F\tMY\\ F\t"M"y\tdb:S\t', ["pick", "my file", "my file", "my file", "db:seed"]],
      ["my-tool env s\tg\t", ["env", "Staging"]],
      ["my-tool env dry-\t", ["env", "dry_run"]],
      ["my-tool mixed do\ts\t", ["mixed", "Docs/"]],
    ],
  },
  "bash that leaves things out": {
    setup: `FIGNORE=.o\n${bind("mark-directories off", "match-hidden-files off")}`,
    paths: [
      ["ma\t", "main.c"],
      ["Do\tx", "Docsx"],
      ["hidden/\t", "hidden/"],
    ],
    lines: [
      ["my-tool build -ima\t", ["build", "-imain.c"]],
      ["my-tool build -iDo\tx", ["build", "-iDocsx"]],
      ["my-tool build -ihidden/\t", ["build", "-ihidden/"]],
    ],
  },
  "bash with menu-complete": {
    setup: "bind 'TAB: menu-complete'",
    paths: [["pair/\t\t", "pair/two"]],
    lines: [["my-tool pick pa\t\t", ["pick", "pair$two"]]],
  },
  ...Object.fromEntries(
    ["show-all-if-ambiguous", "show-all-if-unmodified"].map((setting) => [
      `bash with ${setting}`,
      {
        setup: bind(`${setting} on`),
        paths: [["ma\tc", "main.c"]],
        lines: [
          ["my-tool bu\tn\t", ["bundle"], "bundle  (Pack it up)"],
          ["my-tool pick pa\t\\$\t", ["pick", "pair$two"]],
        ],
      },
    ]),
  ),
  zsh: {
    paths: [
      [`${startOfUser}\t/`, `${homedir}/`],
      ["$HOM\t/", "HOME/"],
      ["doc\t", "doc"],
      ["p/o\t", "pair/one"],
    ],
    lines: [...wrapped("sudo", "env A=1", "time", "command"), ["my-tool env sta\t", ["env", "sta"]]],
  },
  "zsh with a matcher-list": {
    setup: "zstyle ':completion:*' matcher-list '' 'm:{a-zA-Z}={A-Za-z}' 'l:|=* r:|=*'; fignore=(.o)",
    paths: [
      ["doc\tr\t", "Docs/Read me.md"],
      ["otes\t", "notes.txt"],
      ["ma\t", "main.c"],
    ],
    lines: [
      ["my-tool BUI\t--FO\tJ\t--tags=red,GR\t", ["build", "--format", "json", "--tags=red,green"]],
      ["my-tool env duct\t", ["env", "production"]],
    ],
  },
  "zsh that corrects": {
    setup: "zstyle ':completion:*' completer _complete _approximate",
    lines: [["my-tool env prodx\t", ["env", "production"]]],
  },
  fish: {
    paths: [
      ["$HOM\t", "HOME"],
      ["doc\tr\t", "Docs/Read me.md"],
      ["otes\t", "notes.txt"],
      ["ntxt\t", "notes.txt"],
      ["p/on\t", "pair/one"],
      ["if=no\t", "if=notes.txt"],
      [`~${username}/../${cwd}/no\t`, `${homedir}/../${cwd}/notes.txt`],
    ],
    lines: [
      ...wrapped("sudo", "env A=1", "time", "command"),
      ["my-tool BUI\t--format=J\t--out=doc\t", ["build", "--format=json", "--out=Docs/"]],
      ["my-tool build --out doc\t -iNOT\t", ["build", "--out", "Docs/", "-inotes.txt"]],
      ["my-tool env duct\t", ["env", "production"]],
      ["my-tool env pdn\t", ["env", "production"]],
      ["my-tool < notes.txt 2>&1 env pro\t", ["env", "production"]],
      ["my-tool seen --note '>' \t", ["seen", "--note", ">", "note-1"]],
      ["my-tool mixed dock\t", ["mixed", "dock"]],
      ["my-tool mixed not\t", ["mixed", "notes.txt"]],
    ],
  },
  nushell: {
    paths: [
      ["doc\tr\t", "Docs/Read me.md"],
      ["hidden/\t", "hidden/.only"],
      ["pai/o\t", "pair/one"],
    ],
    lines: [["my-tool BUI\t--format=J\t", ["build", "--format=json"]]],
  },
  "nushell by substring and case": {
    setup: "$env.config.completions.algorithm = 'substring'; $env.config.completions.case_sensitive = true",
    paths: [["otes\t", "notes.txt"]],
    lines: [["my-tool env ta\t", ["env", "Staging"]]],
  },
  "nushell, fuzzy and with no search of PATH": {
    setup: "$env.config.completions.algorithm = 'fuzzy'; $env.config.completions.external.enable = false",
    paths: [["ntxt\t", "notes.txt"]],
    lines: [["my-tool env pdn\t", ["env", "production"]]],
  },
};

for (const [name, { paths = [], lines = [], ...options }] of Object.entries(setups)) {
  const [shell] = name.split(/\W/);
  if (!hasShell(shell, options.setup)) continue;
  describe(name, () => {
    const { enter } = useShell(shell, { home: folder(), cwd, bin, ...options });
    const asForAny = paths.flatMap(([typed, path]) =>
      ["plain", "my-tool"].map((program) => [`${program} cat ${typed}`, ["cat", path]]),
    );
    for (const [typed, expected, text = ""] of [...asForAny, ...lines]) {
      test(
        JSON.stringify(typed),
        async () => {
          const { arrived, shown } = await enter(typed);
          expect(arrived).toEqual(expected);
          expect(shown).toContain(text);
        },
        slow,
      );
    }
  });
}
