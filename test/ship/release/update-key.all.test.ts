// Real releases that are signed for `update`.
import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { hostTarget } from "../../../src/ship/build/targets.ts";
import { launcher, packed } from "../../create/packed.ts";
import { newKey, releaseServer } from "../../features/update/releases.ts";
import { checkout, slow } from "../../support/package.ts";
import { node20 } from "../../support/runtimes.ts";
import { exec, sandbox, succeed, writeFiles } from "../../support/sandbox.ts";
import { has } from "../../support/tools.ts";

setDefaultTimeout(slow);
has("minisign");
const folder = sandbox();
const serve = releaseServer();
const [key, other] = [newKey(), newKey()];
const keyFile = join(folder({ key: key.text }), "key");
/** The part of the key's line that is only its secret half. */
const secret = key.text.split("\n")[1].slice(84, 124);
const forHost = ["--target", hostTarget()];
const options = (url, keys = [key]) => JSON.stringify({ url, publicKeys: keys?.map(({ publicKey }) => publicKey) });
const trusting = options("http://127.0.0.1:1");

/** A project that is released as `tool`, and whose root is `root` followed by `chain`. */
function project(chain, files, cheer = packed) {
  const cwd = folder({
    "node_modules/.keep": "",
    "package.json": { name: "tool", version: "2.0.0", type: "module" },
    "src/main.ts": 'import { main } from "create-cheer"; import cli from "./cli.ts"; await main(cli);',
    "src/cli.ts": `import { command } from "create-cheer"; import { version } from "../package.json";
      import { updateCommand, updateNotice } from "create-cheer/update";
      export default command("root").version(version)${chain}.run(() => {});`,
    "src/lazy.ts": `import { updateCommand } from "create-cheer/update"; export default updateCommand(${trusting});`,
    ...files,
  });
  symlinkSync(cheer, join(cwd, "node_modules/create-cheer"));
  return cwd;
}

async function createCheer(words, cwd, env, runtime = process.execPath) {
  const result = await exec([runtime, launcher, ...words], { cwd, env: { ...process.env, ...env } });
  expect(result.stdout + result.stderr).not.toContain(secret);
  return result;
}

describe("a signed release", async () => {
  const site = serve({});
  const seen = join(folder(), "seen");
  // The check, a macro in the build, the trial and the signing program each write down their environment.
  const record = (step) =>
    `process.getBuiltinModule("node:fs").appendFileSync(${JSON.stringify(seen)}, "step " + ${step} + " " + JSON.stringify(process.env) + "\\n")`;
  const cwd = project(
    `.subcommand("self-update", async () => ({ default: updateCommand(${options(site.url)}) }))
    .subcommand("work", () => import("./work.ts"))`,
    {
      "src/work.ts": `import { command } from "create-cheer"; import { inBuild } from "./macro.ts" with { type: "macro" };
        ${record('(Bun.isStandaloneExecutable ? "trial" : "check")')};
        export default command("work").about(inBuild()).run(() => new Worker(new URL("./worker.ts", import.meta.url)));`,
      "src/worker.ts": "console.log(1);",
      "src/macro.ts": `export function inBuild() { ${record('"macro"')}; return "Work" + (process.env.CHEER_UPDATE_KEY ?? ""); }`,
      "sign.sh": `#!/bin/sh\n{ echo step sign; env; } >>'${seen}'\n`,
    },
  );
  chmodSync(join(cwd, "sign.sh"), 0o755);
  const out = join(cwd, "dist/release");
  const env = { CHEER_UPDATE_KEY: key.text, CHEER_DEBUG: "1", CHEER_EXPLAIN: "1" };
  const words = ["release", ...forHost, "--base-url", site.url, "--sign", "./sign.sh"];
  const result = await createCheer(words, cwd, env);
  const signatures = () => readdirSync(out).filter((name) => name.endsWith(".minisig"));

  test.each(["release.json", "SHA256SUMS"])("has a signature of %s that minisign accepts", async (name) => {
    expect(result).toMatchObject({ stdout: expect.stringMatching(`Upload .*/${name}.minisig`), exitCode: 0 });
    const comment = await succeed(["minisign", "-V", "-Q", "-P", key.publicKey, "-m", name], { cwd: out });
    expect(comment).toBe(`${name} of tool 2.0.0\n`);
  });

  test("gives the key to no child, nor does a build, and has it in no file", async () => {
    expect(await createCheer(["build", "--outdir", "dist/built"], cwd, env, node20)).toMatchObject({ exitCode: 0 });
    const text = readFileSync(seen, "utf8");
    expect(new Set(text.match(/(?<=^step )\w+/gm))).toEqual(new Set(["check", "macro", "trial", "sign"]));
    expect(text).not.toContain("CHEER_UPDATE_KEY");
    for (const path of new Bun.Glob("dist/**").scanSync({ cwd, absolute: true })) {
      const bytes = readFileSync(path);
      expect([path, Buffer.from(path.endsWith("gz") ? Bun.gunzipSync(bytes) : bytes).includes(secret)]).toEqual([
        path,
        false,
      ]);
    }
  });

  async function updates(old, word) {
    for (const name of readdirSync(out)) site.files[name] = Bun.file(join(out, name));
    expect(await succeed([old, word], { env: {} })).toEndWith("from 1.0.0 to 2.0.0\n");
    expect(await succeed([old, "self-update"], { env: {} })).toEndWith("2.0.0 is up to date\n");
  }
  const first = { "package.json": { name: "tool", version: "1.0.0", type: "module" } };

  test("updates a binary that has the key", async () => {
    const old = project(`.subcommand(updateCommand(${options(site.url)}))`, first);
    await createCheer(["build"], old);
    await updates(join(old, "dist/tool"), "update");
  });

  test("updates a binary that Cheer 0.2.0 built", async () => {
    const copy = folder();
    await succeed(["git", "archive", "--output", join(copy, "all.tar"), "cb28e76"], { cwd: checkout });
    await succeed(["tar", "-xf", "all.tar"], { cwd: copy });
    await succeed([process.execPath, "install", "--production"], { cwd: copy });
    const old = project(`.subcommand(updateCommand(${options(site.url, null)}))`, first, copy);
    await succeed([process.execPath, join(copy, "src/create/main.ts"), "build"], { cwd: old });
    await updates(join(old, "dist/tool"), "update");
  });

  test("is made again on Node from a file, which beats the variable, even if the list of files is lost", async () => {
    rmSync(join(cwd, "dist/release-files.json"));
    const again = await createCheer([...words, "--update-key", keyFile], cwd, { CHEER_UPDATE_KEY: other.text }, node20);
    expect(again).toMatchObject({ exitCode: 0 });
    await succeed(["minisign", "-V", "-P", key.publicKey, "-m", "release.json"], { cwd: out });
  });

  test("leaves no signature behind when an unsigned one replaces it", async () => {
    expect(signatures()).toHaveLength(2);
    writeFiles(cwd, {
      "src/cli.ts": 'import { command } from "create-cheer"; export default command("root").run(() => {});',
    });
    expect(await createCheer(["release", ...forHost], cwd, { CHEER_UPDATE_KEY: "" })).toMatchObject({ exitCode: 0 });
    expect(signatures()).toEqual([]);
  });
});

const mounted = `.subcommand(updateCommand(${trusting}))`;

test.each([
  ["no key", mounted, [], "", "would reject a release that is not signed"],
  [
    "no key, for a lazy command",
    '.subcommand("renew", () => import("./lazy.ts"), { hide: true })',
    [],
    "",
    "not signed",
  ],
  [
    "no key, for a nested one",
    '.subcommand(command("a").subcommand("b", () => import("./lazy.ts")))',
    [],
    "",
    "not signed",
  ],
  ["no key, for the notice", `.include(updateNotice(${trusting}))`, [], "", "updateNotice has publicKeys"],
  ["another key", mounted, [], other.text, `add this one there: ${other.publicKey}`],
  [
    "a key that the notice lacks",
    `${mounted}.include(updateNotice(${options("", [other])}))`,
    [],
    key.text,
    "updateNotice does not",
  ],
  ["an empty list of keys", `.subcommand(updateCommand(${options("", [])}))`, [], key.text, "at least one key"],
  [
    "the secret key in that list",
    `.subcommand(updateCommand(${options("", [{ publicKey: key.text }])}))`,
    [],
    "",
    "[0] is not",
  ],
  ["a cut key", mounted, [], key.text.slice(0, -20), "the key in CHEER_UPDATE_KEY is cut off"],
  ["a path in the variable", mounted, [], keyFile, "CHEER_UPDATE_KEY holds no secret key"],
  ["a missing file", mounted, ["--update-key", "none"], key.text, "cannot read the key none: there is no such file"],
  ["an endless file", mounted, ["--update-key", "/dev/zero"], "", "holds no secret key"],
  ["the key in place of a file", mounted, ["--update-key", key.text], "", "not the key itself"],
  ["the key among the assets", mounted, ["--asset", keyFile], key.text, `${keyFile} holds the secret key`],
])("%s stops a release, which leaves no file", async (_, chain, words, CHEER_UPDATE_KEY, message) => {
  const cwd = project(chain);
  const { stderr, exitCode } = await createCheer(["release", ...forHost, ...words], cwd, { CHEER_UPDATE_KEY });
  expect([stderr, exitCode > 0]).toEqual([expect.stringContaining(message), true]);
  expect(existsSync(join(cwd, "dist")) ? readdirSync(join(cwd, "dist")) : []).toEqual([]);
});

test("a release with no binaries needs no key, and a part with no keys gets a warning", async () => {
  const cwd = project(`.include(updateNotice(${trusting})).subcommand(updateCommand({ url: "" }))`);
  const result = await createCheer(["release", "--script"], cwd);
  expect(result).toMatchObject({ stderr: expect.stringContaining("updateCommand has no publicKeys"), exitCode: 0 });
});
