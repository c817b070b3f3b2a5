import type { Contents } from "../build/contents.ts";
import { cheerPackage } from "../build/packages.ts";
import type { Entry } from "./archive/entry.ts";
import { type BundledPackage, bundledPackages } from "./bundled-packages.ts";
import { bunLicences, standardText } from "./licences/index.ts";

export const noticesFile = "THIRD-PARTY-NOTICES.txt";
const rule = "=".repeat(80);

/** The notices file of each kind of package in a release. */
export interface Notices {
  ofBinary(contents: Contents): Entry;
  ofScript(contents: Contents): Entry;
  /** The launcher is Cheer's code alone. `contents` is that of any of its binaries. */
  ofLauncher(contents: Contents): Entry;
}

/** Makes notices for the program `name` of the project at `root`, and warns of each missing licence. */
export function noticesFor(name: string, root: string, warn: (message: string) => void): Notices {
  const packagesIn = ({ sources }: Contents): BundledPackage[] => bundledPackages(root, sources);
  const write = (packages: BundledPackage[], ...others: string[]): Entry => {
    for (const message of packages.map(warningOf)) if (message) warn(message);
    const heading = `${name} includes the following software by others, under the terms given with each.\n`;
    const sections = [...packages.map(sectionOf), ...others].map((section) => `${rule}\n${section}`);
    return { path: noticesFile, content: [heading, ...sections].join("\n") };
  };
  return {
    ofBinary: (contents) => write(packagesIn(contents), bunSection(contents.bun)),
    ofScript: (contents) => write(packagesIn(contents)),
    ofLauncher: (contents) => write(packagesIn(contents).filter(({ name }) => name === cheerPackage)),
  };
}

function titleOf({ name, version }: BundledPackage): string {
  return version ? `${name} ${version}` : name;
}

/** The package's own texts, or else the standard one of the licence that it names. */
function textsOf({ licence = "", texts }: BundledPackage): string[] {
  return texts.length > 0 ? texts : [standardText(licence) ?? []].flat();
}

function sectionOf(bundled: BundledPackage): string {
  const { author, licence, source } = bundled;
  const facts = Object.entries({ Author: author, Licence: licence, Source: source }).filter(([, value]) => value);
  const heading = [titleOf(bundled), ...facts.map(([label, value]) => `${label}: ${value}`)].join("\n");
  const texts = textsOf(bundled);
  // A build often copies the package's own licence into its output.
  const inner = [...(bundled.vendored ?? [])].filter(([, text]) => !texts.includes(text));
  const own = texts.join("\n\n") || "The package has no licence text.";
  return `${[heading, own, ...inner.map(([path, text]) => `From ${path}:\n\n${text}`)].join("\n\n")}\n`;
}

function warningOf(bundled: BundledPackage): string | undefined {
  const { licence } = bundled;
  if (licence !== "UNLICENSED" && textsOf(bundled).length > 0) return undefined;
  return licence === undefined || licence === "UNLICENSED"
    ? `${titleOf(bundled)} is bundled, but has no licence; check that you may distribute it`
    : `${titleOf(bundled)} is bundled, but has no text of its licence (${licence}) to put in ${noticesFile}`;
}

function bunSection({ version, webkit }: Contents["bun"]): string {
  const exact = `This binary holds the tag bun-v${version} of Bun, with the commit ${webkit} of its WebKit.`;
  return `Bun ${version}\n${exact}\n${bunLicences()}`;
}
