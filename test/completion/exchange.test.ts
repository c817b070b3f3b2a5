// Users' installed scripts send these requests and read these answers. Add cases; never change one.
import { expect, test } from "bun:test";
import { join } from "node:path";
import { exec, sandbox } from "../support/sandbox.ts";

const slow = 60_000;
const cwd = sandbox()({ "a b.txt": "", "src/main.ts": "", "src/more.ts": "", "bad\x1b[2J": "", "bad\nend": "" });
const ask = (...fields) =>
  exec([process.execPath, join(import.meta.dir, "fixture/main.ts"), "__complete", ...fields], {
    cwd,
    env: { ...process.env, HOME: cwd },
  });
const encoded = (...words) => Buffer.from(words.map((word) => `\0${word}`).join("")).toBase64();

test.each([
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
])(
  "version 1 answers %j",
  async (fields, records) => {
    const { stdout, stderr, exitCode } = await ask("1", ...fields);
    expect({ stderr, exitCode }).toEqual({ stderr: "", exitCode: 0 });
    expect(stdout.split("\n").slice(1)).toEqual(["", "cheer-completion 1", ...records, "end", ""]);
  },
  slow,
);

test.each([[[]], [["2", "bash"]], [["1", "tcsh"]]])(
  "refuses the request %j",
  async (fields) => {
    const { stdout, stderr, exitCode } = await ask(...fields);
    expect(exitCode).toBe(2);
    expect(stderr).toContain("install its script again");
    expect(stdout).not.toContain("cheer-completion");
  },
  slow,
);

test(
  "a module that never loads is cut off",
  async () => {
    const { stdout, stderr, exitCode } = await ask("1", "fish", "stuck", "");
    expect({ stderr, exitCode }).toEqual({ stderr: "", exitCode: 1 });
    expect(stdout).not.toContain("cheer-completion");
  },
  slow,
);
