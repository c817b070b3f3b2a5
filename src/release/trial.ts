import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { runBun } from "../build/bun.ts";
import { type ChildOptions, runChild } from "../build/child.ts";
import type { Script } from "../build/script.ts";
import { writing } from "../build/staging.ts";
import { CliError } from "../command/errors.ts";
import { which } from "../platform/which.ts";

const maxSeconds = 60;
const maxLinesShown = 12;
const maxLineLength = 200;
/** Asks for the root's flags, which loads the program but runs no handler and no completer. */
const request = ["__complete", "1", "fish", "--"];

/** Starts a copy of the script outside the project, as a user would have it. Throws if it fails to start. */
export async function smokeTest(name: string, script: Script, signal: AbortSignal | undefined): Promise<void> {
  const cwd = await writing(tmpdir(), () => mkdtemp(join(tmpdir(), "cheer-trial-")));
  const timeout = AbortSignal.timeout(maxSeconds * 1000);
  try {
    for (const { path, content, executable } of script.files) {
      await writing(cwd, async () => {
        await mkdir(dirname(join(cwd, path)), { recursive: true });
        await writeFile(join(cwd, path), content, { mode: executable ? 0o755 : 0o644 });
      });
    }
    const env = { ...process.env, NODE_PATH: undefined, NODE_OPTIONS: undefined, BUN_OPTIONS: undefined };
    // Look for the runtime from inside the project, where a version manager or `node_modules` may supply it.
    const options = { cwd: dirname(script.path), env, signal: AbortSignal.any([timeout, ...(signal ? [signal] : [])]) };
    const node = await findNode(options);
    const words = [join(cwd, `${name}.js`), ...request];
    const { ok, stderr } = await (node
      ? runChild([node, ...words], { ...options, cwd })
      : runBun(["--no-install", "--no-env-file", ...words], options));
    if (ok) return;
    // Node quotes the failing line, which in a bundle can be the whole file.
    const lines = stderr.split("\n").filter((line) => /[^\s^]/.test(line) && !/^\s+at /.test(line));
    const shown = lines.slice(0, maxLinesShown).map((line) => line.slice(0, maxLineLength));
    throw new CliError([`the script does not start on ${node ? "Node" : "Bun"}`, ...shown].join("\n"), {
      hint: `Nothing was released. To see it fail, copy ${dirname(script.path)} out of the project and run ${name}.js.`,
    });
  } catch (error) {
    if (error !== timeout.reason) throw error;
    throw new CliError(`the script did not start within ${maxSeconds} seconds`, {
      hint: "Nothing was released. Move what the entry waits for before main() into a handler.",
    });
  } finally {
    await rm(cwd, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** The program behind the `node` on the `PATH`, if it is a Node that scripts support. */
async function findNode(options: ChildOptions): Promise<string | undefined> {
  const node = which("node");
  if (!node || /\.(cmd|bat)$/.test(node)) return undefined;
  // `bun run` puts itself on the PATH under this name where there is no Node.
  const { stdout } = await runChild(
    [node, "-p", "[process.versions.bun, process.version, process.execPath].join()"],
    options,
  );
  const [, major, minor, path] = /^,v(\d+)\.(\d+)[^,]*,(.+)/.exec(stdout) ?? [];
  return Number(major) > 20 || (Number(major) === 20 && Number(minor) >= 12) ? path : undefined;
}
