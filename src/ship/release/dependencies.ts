// The external packages of a script, as its npm package lists them.

import { CliError } from "../../core/command/errors.ts";
import { isListed, manifestOf, namesIn, type Package, packageOf } from "../build/packages.ts";
import type { Plan } from "../build/plan.ts";

/** The fields of a package.json that make npm install them. */
export interface Dependencies {
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

/** Ranges that name a place on this machine, and those that only the project's package manager can read. */
const local = /^((git\+)?file:|link:|portal:|patch:|exec:|[.~]{0,2}[/\\]|\.\.?$|[a-z]:[/\\])/i;
const indirect = /^(workspace|catalog):/;

/** Throws if npm could not install one of them. */
export function dependenciesOf({ manifest, external }: Plan, needs: Package[]): Dependencies {
  const { peerDependencies, devDependencies, dependencies, optionalDependencies = {} } = manifest;
  const ranges = { ...devDependencies, ...peerDependencies, ...dependencies, ...optionalDependencies };
  const rangeOf = ({ name, folder }: Package): string => {
    const installed = manifestOf(folder);
    const range = Object.hasOwn(ranges, name) ? String(ranges[name]) : undefined;
    const isUsable = range !== undefined && !indirect.test(range);
    const refuse = (reason: string): never => {
      throw new CliError(`${name} is external, but npm could not install it for your users: ${reason}`, {
        hint: `Publish it, or take it out of "cheer.external" so that it is bundled.`,
      });
    };
    if (range && local.test(range)) refuse(`it comes from ${range}`);
    if (installed.private && !(isUsable && packageOf(folder))) refuse("it is private");
    if (isUsable) return range;
    if (!installed.version) refuse("it has no version");
    return `${installed.name && installed.name !== name ? `npm:${installed.name}@` : ""}${installed.version}`;
  };
  const listed = needs.map((each) => [each.name, rangeOf(each)] as const);
  const isOptional = (name: string): boolean => Object.hasOwn(optionalDependencies, name);
  // One that is not for this machine is not installed here.
  const elsewhere = namesIn(optionalDependencies).filter((name) => isListed(external, name));
  const optional = [
    ...elsewhere.map((name) => [name, String(optionalDependencies[name])] as const),
    ...listed.filter(([name]) => isOptional(name)),
  ];
  const required = listed.filter(([name]) => !isOptional(name));
  return {
    ...(required.length > 0 && { dependencies: Object.fromEntries(required) }),
    ...(optional.length > 0 && { optionalDependencies: Object.fromEntries(optional) }),
  };
}
