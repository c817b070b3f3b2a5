// Users' installed scripts send these requests and read these answers. Add cases; never change one.
import { describe, expect, test } from "bun:test";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { onEveryRuntime } from "../../support/runtimes.ts";
import { exec, sandbox } from "../../support/sandbox.ts";
import { fixture, slow, useShell } from "./shells.ts";

const folder = sandbox();
const cwd = folder({ "a b.txt": "", "src/main.ts": "", "src/more.ts": "", "bad\x1b[2J": "", "bad\nend": "" });
const odd = folder({ ".dot": "", "Docs/x": "", "b.o": "", é: "" });
symlinkSync("Docs", join(odd, "link"));
symlinkSync("nowhere", join(odd, "lost"));

const encoded = (...words) => Buffer.from(words.map((word) => `\0${word}`).join("")).toBase64();
const bash = (line, { type = "9", fignore = "", on = ["compopt"] } = {}) => [
  "bash",
  `my-tool ${line}`,
  type,
  " \t\n\"'><=;|&(:",
  fignore,
  on.map((name) => `set ${name} on`).join("\n"),
];

const version1 = [
  [["bash", "my-tool bun", "bun", "9"], ["word\tbundle"]],
  [["bash", "my-tool build --format=j", "j", "9"], ["word\tjson"]],
  [["bash", "my-tool pick a", "a", "9"], ["word\ta\\$b\\>c"]],
  [["bash", "my-tool pick 'it", "it", "9"], ["word\tit'\\''s'"]],
  [
    ["bash", "my-tool cat s", "s", "9"],
    ["word\tsrc/", "nospace"],
  ],
  [
    ["bash", "my-tool pick pa", "pa", "9"],
    ["word\tpair", "word\tpair "],
  ],
  [
    ["bash", "my-tool pick pa", "pa", ""],
    ["word\tpair\\ one", "word\tpair\\$two"],
  ],
  [
    ["bash", "my-tool cat src/", "src/", "63"],
    ["word\tmain.ts", "word\tmore.ts"],
  ],
  [["bash", "my-tool --p", "--p", "63"], ["word\t--profile  (Whose settings)"]],
  [["bash", "my-tool >out 2> err -p $(a b) bun", "bun", "9"], ["word\tbundle"]],
  [["bash", "my-tool bundle >a", "a", "9"], ["word\ta\\ b.txt"]],
  [["bash", "my-tool pick '>' \\( my", "my", "9"], ["word\tmy\\ file"]],
  [["zsh", "bun"], ["word\tbundle:Pack it up"]],
  [["zsh", "pick", "'db:m"], ["word\tdb\\:migrate"]],
  [
    ["zsh", "build", "--format=j"],
    ["skip\t9", "word\tjson"],
  ],
  [["zsh", "build", "--tags", "sky\\ blue,r"], ["word\tsky blue,red"]],
  [["zsh", "cat", ""], ["paths\tfile"]],
  [
    ["zsh", "build", "--out="],
    ["skip\t6", "paths\tdirectory"],
  ],
  [["zsh", "cat", "$(x)/"], []],
  [["zsh", "odd", "d"], ["part\tdir/"]],
  [["fish", "bun"], ["word\tbundle\tPack it up"]],
  [["fish", "build", "--format=j"], ["word\t--format=json\t"]],
  [["fish", "cat", "~/s"], ["word\t~/src/\t"]],
  [["fish", "cat", "bad"], []],
  [["fish", "odd", "l"], ["word\tlong\tRed and first"]],
  [["nushell", "bun"], ["word\tbundle \tPack it up"]],
  [["nushell", "'build'", '--name="my f'], ['word\t--name="my file" \t']],
  [["nushell", "cat", "s"], ["word\tsrc/\t"]],
  [["nushell", "cat", "~/a"], ["word\t`~/a b.txt` \t"]],
  [["powershell", encoded("bun")], ["word\tbundle\tbundle\tPack%20it%20up"]],
  [["powershell", encoded("seen", "--note", "", "")], ["word\tnote-0\tnote-0\tnote-0"]],
  [["powershell", encoded("pick", "it")], ["word\t'it''s'\tit's\tit's"]],
  [["powershell", encoded("cat", "s")], ["part\tsrc%2F\tsrc%2F\tsrc%2F"]],
  [["bash", "my-tool build --name=db:m", "m", "9"], ["word\tmigrate"]],
  [
    ["bash", "my-tool build --format=", "=", ""],
    ["word\tjson", "word\tyaml"],
  ],
  [["bash", "my-tool env", "env", "33"], ["word\tenv"]],
  [["fish", "BUN"], []],
  [["bash", 'my-tool pick "a\\', "a\\", "9"], ['word\ta\\$b>c"']],
];

const version2 = [
  [bash("build --format=j"), ["word\tjson"]],
  [bash("BUN"), []],
  [bash("BUN", { on: ["completion-ignore-case"] }), ["word\tbundle"]],
  [
    bash("bu", { type: "63" }),
    ["word\tbuild   (Build it: $(touch ran) `touch ran` \\ 100%)", "word\tbundle  (Pack it up)"],
  ],
  [bash("pick pa", { type: "33" }), ["word\tpair one", "word\tpair$two"]],
  [bash("pick pa", { type: "37" }), ["word\tpair\\ one", "word\tpair\\$two"]],
  [bash("cat s"), ["paths\tfile"]],
  [bash("build --out=s"), ["paths\tdirectory"]],
  [bash("build --out=s", { on: [] }), ["word\tsrc/", "nospace"]],
  [
    bash(`build -i${odd}/`, { type: "63", fignore: ".o", on: ["match-hidden-files"] }),
    [".dot", "Docs/", "link/", "lost", "é"].map((name) => `word\t${name}`),
  ],
  [
    ["zsh", "build", "--format=x"],
    ["skip\t9", "word\tjson", "word\tyaml"],
  ],
  [["zsh", "cat", ""], ["paths\tfile"]],
  [["fish", "build", "--format=SN"], ["word\t--format=json\t"]],
  [["fish", "build", "--out="], ["paths\tdirectory"]],
  [["fish", "build", "-iA"], ["word\t-ia b.txt\t"]],
  [["nushell", "prefix", "false", "BUN"], ["word\tbundle \tPack it up"]],
  [["nushell", "substring", "true", "env", "ta"], ["word\tStaging \t"]],
  [["nushell", "fuzzy", "false", "cat", "src/mn"], ["word\tsrc/main.ts \t"]],
  [["nushell", "prefix", "false", "cat", "x"], ["paths\tfile"]],
  [["powershell", encoded("bun")], ["word\tbundle\tbundle\tPack%20it%20up"]],
  [["powershell", encoded("build", "--tags", "red,gr")], ["word\tgreen\tgreen\tgreen"]],
  [["powershell", encoded("cat", "$HOME/s")], ["part\t%24HOME%2Fsrc%2F\t%24HOME%2Fsrc%2F\t%24HOME%2Fsrc%2F"]],
  [["powershell", encoded("cat", "x")], ["paths\tfile"]],
  [["powershell", encoded("build", "--jobs", "")], []],
];

/** The command lines of the processes that have some text in their environment. */
function processesWith(text) {
  return readdirSync("/proc").flatMap((pid) => {
    try {
      return readFileSync(`/proc/${pid}/environ`).includes(text) ? [readFileSync(`/proc/${pid}/cmdline`, "utf8")] : [];
    } catch {
      return [];
    }
  });
}

test.if(process.platform === "linux").each(["process.exit()", 'process.kill(process.pid, "SIGKILL")'])(
  "the watchdog does not wait out its time after %s",
  async (end) => {
    const mark = crypto.randomUUID();
    const watchdog = JSON.stringify(join(import.meta.dir, "../../../src/platform/watchdog.ts"));
    const code = `import { killAfter } from ${watchdog}; killAfter(600); console.log("armed"); ${end}`;
    expect((await exec([process.execPath, "-e", code], { env: { ...process.env, mark } })).stdout).toBe("armed\n");
    while (processesWith(mark).length) await Bun.sleep(10);
  },
  slow,
);

describe.each(await onEveryRuntime(fixture))("%s", (_runtime, program) => {
  const ask = (fields, env) =>
    exec([program, "__complete", ...fields], { cwd, env: { ...process.env, HOME: cwd, ...env } });

  for (const [version, cases] of [
    ["1", version1],
    ["2", version2],
  ]) {
    test.each(cases)(
      `version ${version} answers %j`,
      async (fields, records) => {
        const { stdout, stderr, exitCode } = await ask([version, ...fields]);
        expect({ stderr, exitCode }).toEqual({ stderr: "", exitCode: 0 });
        expect(stdout.split("\n").slice(1)).toEqual(["", `cheer-completion ${version}`, ...records, "end", ""]);
      },
      slow,
    );
  }

  test.each([[[]], [["2", "bash"]], [["3", "fish", ""]], [["1", "tcsh"]]])(
    "refuses the request %j",
    async (fields) => {
      const { stdout, stderr, exitCode } = await ask(fields);
      expect(exitCode).toBe(2);
      expect(stderr).toContain("install its script again");
      expect(stdout).not.toContain("cheer-completion");
    },
    slow,
  );

  test(
    "what throws, hangs, spins or never loads gives nothing, and leaves nothing running",
    async () => {
      const mark = crypto.randomUUID();
      const commands = ["throws", "hangs", "spins", "stuck"];
      const [throws, hangs, spins, stuck] = await Promise.all(
        commands.map((name) => ask(["2", "fish", name, ""], { mark })),
      );
      expect(throws.stdout).toEndWith("\ncheer-completion 2\nend\n");
      expect([throws.exitCode, hangs.exitCode, stuck.exitCode]).toEqual([0, 1, 1]);
      expect(spins.exitCode).not.toBe(0);
      for (const { stdout } of [hangs, spins, stuck]) expect(stdout).not.toContain("cheer-completion");
      for (const { stderr } of [throws, hangs, spins, stuck]) expect(stderr).toBe("");
      if (process.platform === "linux") while (processesWith(mark).length) await Bun.sleep(10);
    },
    slow,
  );

  describe("in bash", () => {
    const bin = folder();
    symlinkSync(program, join(bin, "my-tool"));
    const { enter } = useShell("bash", { home: folder(), cwd, bin });

    test.each([
      ["bui\t--format=j\t-ia\t", ["build", "--format=json", "-ia b.txt"]],
      ["cat s\tma\t", ["cat", "src/main.ts"]],
      ["noisy \t", ["noisy", "quiet"]],
      ["throws a\t", ["throws", "a"]],
    ])("%j", async (typed, expected) => expect((await enter(`my-tool ${typed}`)).arrived).toEqual(expected), slow);
  });
});
