import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { onEveryRuntime } from "../../support/runtimes.ts";
import { exec, sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const programs = await onEveryRuntime(join(import.meta.dir, "app.ts"));

// Root may read anything, until it gives up that right.
const isRoot = process.geteuid() === 0;
const unprivileged = isRoot ? "setpriv --bounding-set=-dac_override,-dac_read_search" : "";
const closedCases = [
  [
    `mkdir -p .config/app; chmod 0 .config/app; ${unprivileged} $APP; chmod 700 .config/app`,
    "unset",
    /warning: .*\.config\/app: permission denied/,
  ],
  [`touch app.toml; chmod 0 app.toml; ${unprivileged} $APP`, "", /app\.toml: permission denied/],
];

/** A shell line, what it prints, and what it says on stderr. */
const cases = [
  [`echo 'name = "a"' > app.toml; $APP`, "a"],
  [`mkdir -p .config/app; printf 'name: &a b\\nname: *a' > .config/app/config.yml; $APP`, "b"],
  [`{ yes // | head -n 30000; echo '{"name": "c"}'; } > app.json; $APP`, "c"],
  [`printf 'name = "%0500000d"' 0 > app.toml; $APP`, "0".repeat(20)],
  [`printf '\\xfe\\xff\\0n\\0a\\0m\\0e\\0:\\0 \\0\\xe9' > app.yaml; $APP`, "é"],
  [`$APP --config <(echo '{"name": "d"}')`, "d"],
  [`echo 'name = "e"' | $APP --config /dev/stdin`, "e"],
  ["mkfifo pipe; echo 'name: f' > pipe & $APP --config pipe", "f"],
  ["echo 'name: g' > rc; cd /; $APP --config=~/rc", "g"],
  ["mkdir -p a/b; ln -s a/b link; echo 'name: h' > a/rc; $APP --config link/../rc", "h"],
  ["echo 'name: i' > app.yaml; $APP --config /dev/null", "unset"],
  ["ln -s /dev/null app.toml; $APP", "unset"],
  ["ln -s gone app.toml; $APP", "unset", /warning: .*app\.toml: it is a link to something that does not exist/],
  ["ln -s app.toml app.toml; $APP", "unset", /warning: .*app\.toml: it is a link that leads back/],
  ["mkdir .config; ln -s gone .config/app; $APP", "unset", /warning: .*\.config\/app: it is a link/],
  ["mkdir app.toml; $APP", "unset", /warning: .*app\.toml: it is a folder/],
  ["mkfifo app.toml; $APP", "", /not a regular file/],
  ["$APP --config /dev/zero", "", /limit of 4 MB/],
  ["$APP --config ''", "", /is empty/],
  ["printf '\\nname = True' > app.toml; $APP", "", /TOML near line 2: a boolean has a capital/],
  [`echo '{"name": "j"}' > .apprc; $APP`, "j"],
  ["ln -s gone .apprc; $APP", "unset", /warning: .*\.apprc: it is a link to something that does not exist/],
  [`echo '{"app": {"out": "a"}}' > package.json; $APP --out b`, "CWD/a,b"],
  ["mkfifo package.json; $APP", "unset", /warning: .*package\.json: it is not a regular file/],
  ["$APP --config <(echo 'out: a')", "a"],
  ["mkfifo pipe; echo 'out: ~/a' > pipe & $APP --config pipe", "~/a"],
  ["echo 'out: a' > rc; $APP --config - < rc", "a"],
  ["printf '\\nname: k' > .apprc; CHEER_EXPLAIN=1 $APP", "k", /name = "k" from .*\.apprc:2\n/],
  ...closedCases,
];

describe.each(programs)("%s", (_, APP) => {
  test.each(cases.map(([line, printed, message = /^$/]) => [line, printed, message]))(
    "%s",
    async (line, printed, message) => {
      const cwd = folder();
      const env = { PATH: process.env.PATH, HOME: cwd, APP, NO_COLOR: "1" };
      const { stdout, stderr, exitCode } = await exec(["bash", "-c", line], { cwd, env });
      expect(stderr).toMatch(message);
      expect([stdout.trim(), exitCode]).toEqual([printed, printed ? 0 : 2]);
    },
  );
});
