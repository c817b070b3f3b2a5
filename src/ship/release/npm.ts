import { npmPlatform } from "../build/external/tree.ts";
import { packageJson } from "../build/script.ts";
import type { Target } from "../build/targets.ts";
import { sourceOf } from "../build/task.ts";
import { type Entry, inFolder } from "./archive/entry.ts";
import { tarGz } from "./archive/tar.ts";
import type { Dependencies } from "./dependencies.ts";
import { nodeRange } from "./engines.ts";
import * as launcher from "./launcher.cjs" with { type: "text" };
import type { Product } from "./product.ts";

/** The package that holds one platform's binary. npm installs it only on that platform. */
export function platformPackage(product: Product, target: Target, binary: Entry, notices: Entry): Promise<Entry> {
  const { os, cpu, libc } = npmPlatform(target);
  const fields = {
    name: `${product.packageName}-${target}`,
    description: `The ${target} binary of ${product.packageName}`,
    os: [os],
    cpu: [cpu],
    ...(libc && { libc: [libc] }),
    // Yarn would otherwise keep it in a zip file, from which nothing can be started.
    preferUnplugged: true,
  };
  return pack(product, fields, [...inFolder("bin", [binary]), ...product.licences, notices]);
}

/** The package that people install: a script that starts the binary of their platform. */
export function launcherPackage(product: Product, targets: Target[], notices: Entry): Promise<Entry> {
  const { packageName, name, version, manifest } = product;
  const fields = {
    name: packageName,
    description: manifest.description,
    keywords: manifest.keywords,
    bin: { [name]: "launcher.cjs" },
    engines: { node: ">=18" },
    optionalDependencies: Object.fromEntries(targets.map((target) => [`${packageName}-${target}`, version])),
  };
  const script = { path: "launcher.cjs", content: sourceOf(launcher), executable: true };
  return pack(product, fields, [script, ...product.readme, ...product.licences, notices]);
}

/** The package that people install, when it holds the program itself, as a script. */
export function scriptPackage(product: Product, files: Entry[], needs: Dependencies, notices: Entry): Promise<Entry> {
  const { packageName, name, manifest } = product;
  const fields = {
    name: packageName,
    description: manifest.description,
    keywords: manifest.keywords,
    type: "module",
    bin: { [name]: `script/${name}.js` },
    ...needs,
    engines: { node: nodeRange(manifest) },
    os: manifest.os,
    cpu: manifest.cpu,
    libc: manifest.libc,
  };
  // In a folder of its own, no asset can clash with the package's files.
  return pack(product, fields, [...inFolder("script", files), ...product.readme, ...product.licences, notices]);
}

/** Where in a release the tarball of the package called `name` goes. */
export function packagePath(name: string, version: string): string {
  return `npm/${name.replace("@", "").replace("/", "-")}-${version}.tgz`;
}

async function pack({ version, manifest }: Product, fields: { name: string }, files: Entry[]): Promise<Entry> {
  const { license, author, homepage, bugs, repository, publishConfig } = manifest;
  const { name, ...own } = fields;
  const packed = { name, version, ...own, license, author, homepage, bugs, repository, publishConfig };
  return {
    path: packagePath(name, version),
    content: await tarGz(inFolder("package", [packageJson(packed), ...files])),
  };
}
