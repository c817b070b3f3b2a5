import { executableName, type Target } from "../../build/targets.ts";
import type { Product } from "../product.ts";
import { type Archive, aboutOf, licenseList } from "./facts.ts";
import { blankStamp } from "./stamp.ts";

const architectures: Partial<Record<Target, string>> = { "windows-x64": "64bit", "windows-arm64": "arm64" };

export function suitsScoop(target: Target): boolean {
  return target in architectures;
}

/** The text of a Scoop manifest. */
export function scoopManifest(product: Product, archives: Archive[], baseUrl: string): string {
  const { description, homepage, license = "Unknown" } = aboutOf(product, baseUrl);
  const list = licenseList(license);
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
    license: list ? list.names.join(list.operator === "OR" ? "|" : ",") : license,
    architecture: Object.fromEntries(downloads),
    bin: executableName(product.name, "windows-x64"),
  };
  return `${JSON.stringify(manifest, null, 4)}\n`;
}
