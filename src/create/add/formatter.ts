import { join } from "node:path";
import { isFile } from "../../ship/build/paths.ts";
import { foldersUpFrom } from "../project/paths.ts";
import { fieldsOf, yamlFieldsOf } from "../project/workspace.ts";

interface BiomeConfig {
  formatter?: { lineWidth?: unknown };
  javascript?: { formatter?: { lineWidth?: unknown } };
  extends?: unknown;
}

/** The default of both Biome and Prettier. */
const defaultWidth = 80;

/** The line width that the project's Biome or Prettier keeps to. Settings that are code, or inherited, are not read. */
export function formatterWidth(root: string): number | undefined {
  for (const folder of foldersUpFrom(root)) {
    const find = (...names: string[]): string | undefined => names.map((name) => join(folder, name)).find(isFile);
    const biome = find("biome.json", "biome.jsonc");
    if (biome) {
      const { javascript, formatter, extends: base } = fieldsOf<BiomeConfig>(biome);
      return widthOf(javascript?.formatter?.lineWidth ?? formatter?.lineWidth, base !== undefined);
    }
    // YAML includes JSON.
    const file = find(".prettierrc", ".prettierrc.json", ".prettierrc.yaml", ".prettierrc.yml");
    const prettier = file ? yamlFieldsOf(file) : fieldsOf<{ prettier: unknown }>(join(folder, "package.json")).prettier;
    if (prettier) return widthOf(Object(prettier).printWidth, typeof prettier !== "object");
  }
  return undefined;
}

function widthOf(setting: unknown, mayBeInherited: boolean): number | undefined {
  if (typeof setting === "number") return setting;
  return mayBeInherited ? undefined : defaultWidth;
}
