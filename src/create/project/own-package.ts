import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { bin, files, version } from "../../../package.json";
import { CliError } from "../../index.ts";
import { runBun } from "../../ship/build/bun.ts";
import type { ChildOptions } from "../../ship/build/child.ts";
import { findProject } from "../../ship/build/manifest.ts";
import { withStaging } from "../../ship/build/staging.ts";
import { gzip } from "../../ship/release/archive/compress.ts";
import { type Entry, inFolder, sha256 } from "../../ship/release/archive/entry.ts";
import { tar } from "../../ship/release/archive/tar.ts";

const here = dirname(fileURLToPath(import.meta.url));
const isCompiled = typeof Bun === "object" && Bun.isStandaloneExecutable;
/** A compiled create-cheer carries its package as assets, in the same virtual folder as its modules. */
const root = isCompiled ? here : (findProject(here)?.root as string);
const required = ["package.json", ...files];
const optional = ["README.md", "LICENSE"];
const programs = [...Object.values(bin), "src/create/main.ts"];
/** What a clone may hold that is no part of the package. */
const ignoredNames = ["node_modules", "dist", ".DS_Store"];

/** The files of the running package at or under `path`, in a fixed order. */
export function ownFiles(path: string, top: string = root): (Entry & { content: string })[] {
  if (!existsSync(join(top, path))) {
    throw new CliError(`this copy of create-cheer lacks ${path}`, {
      hint: isCompiled ? `Build it with an --asset for each of ${required.join(", ")}.` : "Reinstall it.",
    });
  }
  if (statSync(join(top, path)).isFile()) {
    // Every file is text, and a clone made with core.autocrlf may have CRLF in it.
    const content = readFileSync(join(top, path), "utf8").replaceAll("\r\n", "\n");
    return [{ path, content, executable: programs.includes(path) }];
  }
  return readdirSync(join(top, path))
    .filter((name) => !ignoredNames.includes(name))
    .sort()
    .flatMap((name) => ownFiles(`${path}/${name}`, top));
}

/**
 * The files of the running package as `npm pack` would pack them. A clone lacks the built ones, so they are built
 * here.
 */
async function packedFiles(options: Omit<ChildOptions, "cwd">): Promise<Entry[]> {
  const paths = [...required, ...optional.filter((path) => existsSync(join(root, path)))];
  const own = paths.flatMap((path) => ownFiles(path));
  if (existsSync(join(root, "lib/types"))) return own;
  return withStaging(tmpdir(), async (cwd) => {
    for (const { path, content } of own) {
      await mkdir(dirname(join(cwd, path)), { recursive: true });
      await writeFile(join(cwd, path), content);
    }
    // The build inlines js-yaml and picocolors, which are installed inside this package or beside it.
    const env = {
      ...(options.env ?? process.env),
      NODE_PATH: [join(root, "node_modules"), dirname(root)].join(delimiter),
    };
    const { ok, stderr } = await runBun(["--no-install", "src/ship/pack/main.ts"], { ...options, cwd, env });
    if (!ok) throw new CliError(`cannot build this copy of Cheer\n${stderr.trim()}`);
    return paths.flatMap((path) => ownFiles(path, cwd));
  });
}

/** The running package as a tarball for a project's `vendor` folder. */
export async function vendoredFramework(options: Omit<ChildOptions, "cwd"> = {}): Promise<Entry> {
  const packed = await tar(inFolder("package", await packedFiles(options)));
  // Bun keeps the old code when a tarball changes under the same name, so the name has a hash of the content.
  return { path: `vendor/create-cheer-${version}-${sha256(packed).slice(0, 12)}.tgz`, content: gzip(packed) };
}

/** The tarball's path, if `spec` is a dependency on a copy that `vendoredFramework` made. */
export function vendoredPath(spec: string): string | undefined {
  return /^file:(?:\.\/)?(vendor\/create-cheer-[\w.+-]+\.tgz)$/.exec(spec)?.[1];
}
