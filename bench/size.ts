import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execute } from "./execute.ts";
import type { Suite } from "./settings.ts";
import { markdownTable } from "./table.ts";
import { createCheer } from "./workspace.ts";

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(bytes < 1e6 ? 2 : 0);

/** The size of the `greeter` template in each form that it ships in. */
export const size: Suite = async function* () {
  const cwd = mkdtempSync(join(tmpdir(), "cheer-bench-"));
  const run = (...words: string[]): unknown => execute([createCheer, ...words], { cwd, env: process.env });
  try {
    run("new", ".", "--template", "greeter", "--name", "app", "--no-git");
    const rows = [[], ["--small"], ["--aot"]].map((flags) => {
      run("build", ...flags);
      const binary = readFileSync(join(cwd, "dist/app"));
      return [["binary", ...flags].join(" "), megabytes(binary.length), megabytes(Bun.gzipSync(binary).length)];
    });
    run("release", "--script");
    const packages = join(cwd, "dist/release/npm");
    const tarball = readFileSync(join(packages, readdirSync(packages)[0] as string));
    const files = await new Bun.Archive(tarball).files();
    const installed = [...files.values()].reduce((sum, file) => sum + file.size, 0);
    rows.push(["script", megabytes(installed), megabytes(tarball.length)]);
    yield markdownTable(["The greeter as a", "MB installed", "MB with gzip"], rows);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
};
