import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { CliError } from "../../core/command/errors.ts";
import type { Manifest, Project } from "../build/manifest.ts";
import { maxNameLength, packageNameMistake } from "../build/package-name.ts";
import type { Entry } from "./archive/entry.ts";

/** What is being released. The names and the version are checked, and safe in file names and addresses. */
export interface Product {
  name: string;
  packageName: string;
  version: string;
  manifest: Manifest;
  readme: Entry[];
  licences: Entry[];
}

const semver = /^(0|[1-9]\d*)\.(0|[1-9]\d*)\.(0|[1-9]\d*)(-[\da-z-]+(\.[\da-z-]+)*)?(\+[\da-z.-]+)?$/i;

/** Reads the project's name, version and documents. `program` is the name of its command. */
export function readProduct({ root, manifest }: Project, program: string): Product {
  const { name, version } = manifest;
  if (name === undefined) throw new CliError('a release needs a "name" in package.json');
  const mistake = packageNameMistake(name);
  if (mistake) throw new CliError(`cannot release under the name ${JSON.stringify(name)}: ${mistake}`);
  if (version === undefined || !semver.test(version)) {
    const found = version === undefined ? "" : `, not ${JSON.stringify(version)}`;
    throw new CliError(`a release needs a "version" like "1.0.0" in package.json${found}`);
  }
  if (!/^\w[\w.+-]*$/.test(program) || program.length > maxNameLength) {
    throw new CliError(`cannot release a program called ${JSON.stringify(program)}`, {
      hint: `Its name goes into addresses and scripts. Use up to ${maxNameLength} letters, digits, "-", "_" and ".".`,
    });
  }
  return {
    name: program,
    packageName: name,
    version,
    manifest,
    readme: documents(root, /^readme(\.(md|markdown|txt))?$/i),
    licences: documents(
      root,
      /^(licen[cs]e|copying|notice)((-[\p{L}\w-]+)?|[-.][\p{L}\w.-]+(?=\.(md|markdown|txt)$))(\.(md|markdown|txt))?$/iu,
    ),
  };
}

function documents(root: string, pattern: RegExp): Entry[] {
  return readdirSync(root)
    .filter((file) => pattern.test(file) && statSync(join(root, file), { throwIfNoEntry: false })?.isFile())
    .sort()
    .map((file) => ({ path: file, content: readFileSync(join(root, file)) }));
}
