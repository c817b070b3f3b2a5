import { expect, test } from "bun:test";
import { cpSync } from "node:fs";
import { join } from "node:path";
import * as exported from "../../../src/core/completion/index.ts";
import { check, command } from "../../../src/index.ts";
import { run } from "../../../src/testing/index.ts";
import { checkout } from "../../support/package.ts";
import { exec, sandbox } from "../../support/sandbox.ts";
import { testWith } from "../../support/tools.ts";

const { completionScript, default: completion } = exported;
const folder = sandbox();
const shells = ["bash", "zsh", "fish", "powershell", "nushell"];
const app = command("app")
  .option("token", { required: true })
  .persistentBeforeRun(() => Promise.reject(new Error("a hook ran")))
  .subcommand(completion);

test("exports only the public names", () => {
  expect(Object.keys(exported).sort()).toEqual(["complete", "completionScript", "default"]);
});

test.each(shells)("the ready command prints the %s script, past its parent's hooks and rules", async (shell) => {
  await check(app);
  const { stdout, stderr, exitCode } = await run(app, ["completion", shell], { prog: "my-tool" });
  expect({ stderr, exitCode }).toEqual({ stderr: "", exitCode: 0 });
  expect(stdout).toBe(completionScript(command("my-tool"), shell));
  expect(stdout).toContain(`__complete 1 ${shell}`);
  expect(stdout).not.toMatch(/\r|@[A-Z]+@|\beval\b|Invoke-Expression/);
});

test.each(shells)("its help says how to install in %s", async (shell) => {
  expect((await run(app, ["completion", "--help"])).stdout).toContain(`app completion ${shell}`);
});

test("scripts are LF though a clone has them with CRLF", async () => {
  const clone = folder();
  for (const path of ["src", "package.json"]) cpSync(join(checkout, path), join(clone, path), { recursive: true });
  for (const shell of shells) {
    const path = join(clone, `src/core/completion/scripts/${shell}.txt`);
    await Bun.write(path, (await Bun.file(path).text()).replace(/\r?\n/g, "\r\n"));
  }
  const cloned = await import(join(clone, "src/core/completion/script.ts"));
  for (const shell of shells) expect(cloned.completionScript(app, shell)).toBe(completionScript(app, shell));
});

test("names that differ only in punctuation get different functions", () => {
  const functionOf = (prog) => /complete -F (\w+) /.exec(completionScript(app, "bash", { prog }))[1];
  const names = ["a-b", "a_b", "a.b", "a_2d_b", "äb"];
  expect(new Set(names.map(functionOf)).size).toBe(names.length);
});

test.each(["", "my tool", "-x", "a'b", "$(x)", "a\nb", "a*", "a=b"])("refuses the program name %j", (prog) => {
  expect(() => completionScript(app, "bash", { prog })).toThrow("cannot complete a program named");
});

test.each(["tcsh", "constructor"])("refuses the shell %s", (shell) => {
  expect(() => completionScript(app, shell)).toThrow(`no completion script for "${shell}"`);
});

testWith("shellcheck")(
  "the bash script passes shellcheck",
  async () => {
    const { stdout, exitCode } = await exec(["shellcheck", "-s", "bash", "-"], {
      stdin: completionScript(app, "bash"),
    });
    expect({ stdout, exitCode }).toEqual({ stdout: "", exitCode: 0 });
  },
  60_000,
);
