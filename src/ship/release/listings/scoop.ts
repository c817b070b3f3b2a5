import { executableName, type Target } from "../../build/targets.ts";
import type { Product } from "../product.ts";
import { type Archive, aboutOf } from "./facts.ts";
import { isProprietary, isPublicDomain, type License, parseLicense } from "./license.ts";
import { blankStamp } from "./stamp.ts";

const architectures: Partial<Record<Target, string>> = { "windows-x64": "64bit", "windows-arm64": "arm64" };

export function suitsScoop(target: Target): boolean {
  return target in architectures;
}

function licenseField(text: string): string {
  if (isProprietary(text)) return "Proprietary";
  if (isPublicDomain(text)) return "Public Domain";
  const license = parseLicense(text);
  return license ? licenseText(license) : "Unknown";
}

/** Scoop puts `|` between licences to choose from, and `,` between those that all apply. */
function licenseText(license: License): string {
  if ("name" in license) return license.exception ? `${license.name} WITH ${license.exception}` : license.name;
  const parts = license.parts.map((part) => ("name" in part ? licenseText(part) : `(${licenseText(part)})`));
  return parts.join(license.operator === "OR" ? "|" : ",");
}

/** The text of a Scoop manifest. */
export function scoopManifest(product: Product, archives: Archive[], baseUrl: string): string {
  const { description, homepage, license = "" } = aboutOf(product, baseUrl);
  const downloads = archives
    .filter(({ target }) => suitsScoop(target))
    .map(({ target, path, stem, digest }) => [
      architectures[target],
      // Scoop's schema keeps `$` for variables.
      { url: `${baseUrl}/${path}`.replaceAll("$", "%24"), hash: digest, extract_dir: stem },
    ]);
  const manifest = {
    "##": blankStamp,
    version: product.version,
    description,
    homepage,
    license: licenseField(license),
    architecture: Object.fromEntries(downloads),
    bin: executableName(product.name, "windows-x64"),
  };
  return `${JSON.stringify(manifest, null, 4)}\n`;
}
