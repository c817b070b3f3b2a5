// What `build` and `release` do to the files around them, also when they are killed.
import { describe, expect, setDefaultTimeout, test } from "bun:test";
import {
  appendFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { hostTarget } from "../../../src/ship/build/targets.ts";
import { survivesInterruption } from "../../support/interrupt.ts";
import { checkout, copyCheckout, slow } from "../../support/package.ts";
import { exec, sandbox, snapshot, succeed, writeFiles } from "../../support/sandbox.ts";
import { describeInAll, inAll, testInAll } from "../../support/tools.ts";

setDefaultTimeout(slow);
const folder = sandbox();
const createCheer = (...args) => [process.execPath, join(checkout, "src/create/main.ts"), ...args];

const top = folder({ "node_modules/.keep": "" });
symlinkSync(checkout, join(top, "node_modules/create-cheer"));
let count = 0;
const project = (files) =>
  writeFiles(join(top, `project-${count++}`), {
    "package.json": { name: "@acme/cli", version: "1.0.0", bin: { acme: "src/main.ts" } },
    "src/cli.ts": 'import { command } from "create-cheer"; export default command("acme").run(() => {});',
    "src/main.ts": 'console.log("ran");',
    ...files,
  });
function copyOf(original) {
  const cwd = project();
  cpSync(original, cwd, { recursive: true });
  return cwd;
}
const listing = (cwd) => readdirSync(join(cwd, "dist/release"), { recursive: true }).sort();
const archive = `acme-1.0.0-${hostTarget()}.tar.gz`;

describe("a release folder", async () => {
  const released = project();
  await succeed(createCheer("release", "--script", "--name", "acme", "--target", hostTarget()), { cwd: released });
  rmSync(join(released, `dist/acme-${hostTarget()}`));
  const again = createCheer("release", "--script", "--name", "acme");

  test("with --script and a --target has an archive and one package, all under the --name", async () => {
    expect(listing(released)).toEqual([
      "SHA256SUMS",
      archive,
      "install.sh",
      "npm",
      "npm/acme-cli-1.0.0.tgz",
      "release.json",
    ]);
    const cwd = join(released, "dist/release");
    expect(await succeed(["tar", "-tzf", archive], { cwd })).toMatch(/\/acme\n.*\/acme.bash\n.*\/acme.1\n/s);
    const manifest = await succeed(["tar", "-xzOf", "npm/acme-cli-1.0.0.tgz", "package/package.json"], { cwd });
    expect(JSON.parse(manifest)).toMatchObject({ name: "@acme/cli", bin: { acme: "script/acme.js" } });
  });

  test("keeps the user's files, copies of its own among them, and loses the last release", async () => {
    const mine = ["NOTES.md", "SHA256SUMS.asc", `acme-0.9.0-${hostTarget()}.tar.gz`, "npm/other-1.0.0.tgz"];
    const cwd = copyOf(released);
    const out = writeFiles(join(cwd, "dist/release"), Object.fromEntries(mine.map((path) => [path, "mine"])));
    cpSync(join(out, "npm/acme-cli-1.0.0.tgz"), join(out, "npm/kept.tgz"));
    await succeed(again, { cwd });
    expect(listing(cwd)).toEqual([...mine, "npm", "npm/acme-cli-1.0.0.tgz", "npm/kept.tgz"].sort());
  });

  testInAll.each([
    ["SHA256SUMS", (path) => appendFileSync(path, `${"0".repeat(64)}  extra.deb\n`)],
    ...inAll(
      ["install.sh", (path) => appendFileSync(path, "echo mine\n")],
      ["release.json", (path) => appendFileSync(path, "\n")],
      [archive, (path) => appendFileSync(path, "signed")],
      ["npm/acme-cli-1.0.0.tgz", (path) => writeFileSync(path, Bun.gzipSync("mine"))],
    ),
  ])("is refused by name once the user has changed %s", async (path, change) => {
    const cwd = copyOf(released);
    change(join(cwd, "dist/release", path));
    const before = snapshot(cwd);
    const result = await exec([...again, "--target", hostTarget()], { cwd });
    expect(result).toMatchObject({ stderr: expect.stringContaining(`dist/release/${path}`), exitCode: 1 });
    expect(snapshot(cwd)).toEqual(before);
  });

  test("is refused when it has checksums made by hand", async () => {
    const sums = `${new Bun.CryptoHasher("sha256").update("old").digest("hex")}  ${archive}\n`;
    const cwd = project({ "www/release/SHA256SUMS": sums, [`www/release/${archive}`]: "old" });
    const before = snapshot(cwd);
    const result = await exec(createCheer("release", "--outdir", "www"), { cwd });
    expect(result).toMatchObject({ stderr: expect.stringContaining("SHA256SUMS: a release did not"), exitCode: 1 });
    expect(snapshot(cwd)).toEqual(before);
  });

  testInAll("that version 0.1.0 wrote is replaced", async () => {
    const cwd = copyOf(released);
    // That version's archives are as today's. Its install script differs, and it kept no list.
    rmSync(join(cwd, "dist/release-files.json"));
    cpSync(join(import.meta.dir, "../../fixtures/install-0.1.0.sh.txt"), join(cwd, "dist/release/install.sh"));
    await succeed(again, { cwd });
    expect(listing(cwd)).toEqual(["npm", "npm/acme-cli-1.0.0.tgz"]);
  });
});

test("a build clears a staging folder that version 0.1.0 left, but no folder of the user's", async () => {
  const cwd = project({ "dist/.cheer-a1B2c3/cli": "half", "dist/.cheer-backup/notes": "mine" });
  for (const name of readdirSync(join(cwd, "dist"))) utimesSync(join(cwd, "dist", name), 1e9, 1e9);
  const { stderr } = await exec(createCheer("build"), { cwd });
  expect(stderr).toContain('warning: the program is named "cli", but "bin" in package.json has "acme"');
  expect(readdirSync(join(cwd, "dist")).sort()).toEqual([".cheer-backup", "cli"]);
});

testInAll("a copy of Cheer with CRLF line ends writes scripts with LF", async () => {
  const copy = await copyCheckout(folder());
  symlinkSync(join(checkout, "node_modules"), join(copy, "node_modules"));
  for (const path of ["release/install.sh.txt", "release/launcher.cjs", "build/script-start.js"]) {
    writeFileSync(
      join(copy, "src/ship", path),
      readFileSync(join(copy, "src/ship", path), "utf8").replaceAll("\n", "\r\n"),
    );
  }
  const { installScript } = await import(join(copy, "src/ship/release/installer.ts"));
  const { launcherPackage } = await import(join(copy, "src/ship/release/npm.ts"));
  const { buildScript } = await import(join(copy, "src/ship/build/script.ts"));
  const product = { name: "a", packageName: "a", version: "1.0.0", manifest: {}, readme: [], licences: [] };
  const texts = [
    installScript({ ...product, checksums: new Map() }),
    Buffer.from(
      Bun.gunzipSync((await launcherPackage(product, [], { path: "NOTICES", content: "" })).content),
    ).toString(),
    readFileSync((await buildScript({ cwd: project() })).path, "utf8"),
  ];
  expect(texts.map((text) => [text.includes("#!/"), text.includes("\r")])).toEqual(Array(3).fill([true, false]));
});

describeInAll("killed at any moment", async () => {
  const mine = { "dist/mine": "mine", "dist/script/mine": "mine", "dist/release/npm/mine": "mine" };
  const earlier = project({ ...mine, "package.json": { name: "old", version: "0.9.0" } });
  await succeed(createCheer("release", "--script"), { cwd: earlier });
  const prepare = () => writeFiles(copyOf(earlier), { "package.json": { name: "app", version: "1.0.0" } });
  const isUsers = (path) => !path.startsWith("dist/") || path in mine;

  test.each([
    ["build", 2],
    ["release --script", 4],
  ])("%s loses nothing, and a second run finishes it", (line, moments) =>
    survivesInterruption({ argv: createCheer(...line.split(" ")), prepare, isUsers, moments }),
  );
});
