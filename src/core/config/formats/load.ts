import { DefinitionError } from "../../command/errors.ts";
import type { Data, KeyPlaces } from "../data.ts";

/** The formats of config files. None can run code. */
export type FormatName = "JSON" | "TOML" | "YAML";

/** A build defines this if no module of the program can call `config()`. */
declare const $cheerOmitsConfig: true | undefined;

interface Loaders {
  parser(): Promise<{ parse(text: string): Data }>;
  keyFinder(): Promise<{ placesOfKeys(text: string): KeyPlaces }>;
}

// The bundler drops an import only from a branch that is never taken, not from after a `return`.
const LOADERS: Readonly<Record<FormatName, Loaders>> | undefined =
  typeof $cheerOmitsConfig === "undefined"
    ? {
        JSON: { parser: () => import("./json.ts"), keyFinder: () => import("./json.ts") },
        TOML: { parser: () => import("./toml.ts"), keyFinder: () => import("./toml.ts") },
        YAML: { parser: () => import("./yaml.ts"), keyFinder: () => import("./keys-in-yaml.ts") },
      }
    : undefined;

/** What loads a format's code, when a file needs it. */
export function loadersOf(format: FormatName): Loaders {
  if (LOADERS) return LOADERS[format];
  throw new DefinitionError("the build left out the reading of config files, as it found no call of .config()");
}
