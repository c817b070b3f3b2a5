// Warnings about dependencies. They are grouped, since one package can give the same warning in dozens of places.
import type { Plan } from "./plan.ts";
import { hostTarget } from "./targets.ts";

/** The name of the installed package that a file belongs to. */
export function packageOf(file: string): string | undefined {
  return /^(?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/]+)\//.exec(file.replaceAll("\\", "/"))?.[1];
}

const isAddon = (file: string): boolean => file.endsWith(".node");

/** The packages that load a native addon which the build holds. */
export function addonLoaders({ inputs }: Bun.BuildMetafile): Set<string> {
  return new Set(
    Object.entries(inputs)
      .filter(([, { imports }]) => imports.some(({ path, external }) => !external && isAddon(path)))
      .flatMap(([file]) => packageOf(file) ?? []),
  );
}

/** A warning for each native addon, unless all that is built stays on this platform. */
export function addonWarnings({ script, targets }: Plan, { inputs }: Bun.BuildMetafile): string[] {
  if (!script && targets.every((target) => target === hostTarget())) return [];
  return Object.keys(inputs)
    .filter((file) => isAddon(file))
    .map((file) => `${file}: a native addon loads only on the platform it was compiled for`);
}

/** Merges a package's warnings that differ only in their place and quoted text into the first, with a count. */
export function mergeByPackage(warnings: string[]): string[] {
  const groups = new Map<string, { first: string; name: string | undefined; more: number }>();
  for (const warning of warnings) {
    const [place = "", ...message] = warning.split(": ");
    const name = packageOf(place);
    const key = name ? `${name} ${message.join().replace(/"[^"]*"/g, "")}` : warning;
    const group = groups.get(key);
    if (group) group.more++;
    else groups.set(key, { first: warning, name, more: 0 });
  }
  return [...groups.values()].map(({ first, name, more }) =>
    name && more > 0 ? `${first} (and ${more} more like it in ${name})` : first,
  );
}
