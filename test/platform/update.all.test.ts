// Signed updates under Wine, and on a disk that is really full.
import { expect, setDefaultTimeout, test } from "bun:test";
import { cpSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { hostTarget } from "../../src/ship/build/targets.ts";
import { newKey, releaseServer } from "../features/update/releases.ts";
import { checkout, slow } from "../support/package.ts";
import { sandbox, succeed, writeFiles } from "../support/sandbox.ts";
import { asRoot, underWine } from "./root.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const key = newKey();
const { url, files } = releaseServer()({});

const project = folder({
  "node_modules/.keep": "",
  "src/main.ts": 'import { main } from "create-cheer"; import cli from "./cli.ts"; await main(cli);',
  "src/cli.ts": `
    import { command } from "create-cheer";
    import { updateCommand } from "create-cheer/update";
    import { version } from "../package.json";
    export default command("tool").version(version)
      .subcommand(updateCommand(${JSON.stringify({ url, publicKeys: [key.publicKey] })}));`,
});
symlinkSync(checkout, join(project, "node_modules/create-cheer"));
for (const [version, ...words] of [
  ["1.0.0", "build", "--outdir", "old"],
  ["2.0.0", "release", "--base-url", url],
]) {
  writeFiles(project, { "package.json": { name: "tool", version } });
  const argv = [join(checkout, "src/create/main.ts"), ...words, "--target", `windows-x64,${hostTarget()}`];
  await succeed([process.execPath, ...argv], { cwd: project, env: { ...process.env, CHEER_UPDATE_KEY: key.text } });
}
for (const name of readdirSync(join(project, "dist/release")))
  files[name] = Bun.file(join(project, "dist/release", name));

test("under Wine a running .exe replaces itself, and the next update removes the old one", async () => {
  const work = folder();
  cpSync(join(project, "old/tool-windows-x64.exe"), join(work, "my bin/tool.exe"));
  const lines = ["update", "--version", "update"].map(
    (word) => `wine 'my bin/tool.exe' ${word} >>out; ls -A 'my bin' >>out`,
  );
  await underWine(work, lines.join("\n"));
  const aside = expect.stringMatching(/^\.tool\.exe\.replaced-/);
  expect(readFileSync(join(work, "out"), "utf8").trimEnd().split("\n")).toEqual([
    ...["Updated tool from 1.0.0 to 2.0.0", aside, "tool.exe"],
    ...["tool 2.0.0", aside, "tool.exe"],
    ...["tool 2.0.0 is up to date", "tool.exe"],
  ]);
});

test.each([
  ["the archive", 0.1, "the disk is full", "exit 1\ntool 1.0.0"],
  ["the binary", 1, "the disk is full", "exit 1\ntool 1.0.0"],
  ["nothing", 2, "Updated tool from 1.0.0 to 2.0.0", "exit 0\ntool 2.0.0"],
])("on a disk with no room for %s, the program still runs", async (_, spare, message, ending) => {
  const old = join(project, `old/tool-${hostTarget()}`);
  const size = Math.round(statSync(old).size * (1 + spare));
  const script = `mount -t tmpfs -o size=${size} tmpfs disk && cp "$0" disk/tool
    disk/tool update 2>&1; echo "exit $?"; disk/tool --version; ls -A disk`;
  const output = await asRoot(["unshare", "--mount", "sh", "-c", script, old], { cwd: folder({ "disk/.keep": "" }) });
  expect(output).toContain(message);
  expect(output).toEndWith(`${ending}\ntool\n`);
});
