import { isFlagName } from "./allows.ts";
import type { ConfigSpec } from "./spec.ts";

/** Notes the mistakes in one key of what `config` was given. */
export function checkConfigKey(config: ConfigSpec, key: keyof ConfigSpec, mistakes: string[]): void {
  const value = config[key];
  if (value === undefined) return;
  if (key === "files") checkFiles(config, mistakes);
  else if (key === "rc" && typeof value !== "boolean") mistakes.push("config() needs true or false as its rc");
  else if (key === "packageJson" && typeof value !== "boolean" && !(typeof value === "string" && value)) {
    mistakes.push("config() needs true, false or the name of a key as its packageJson");
  } else if (key === "short" && !(typeof value === "string" && value.length === 1 && isFlagName(value))) {
    mistakes.push(`config() needs one character as its short, not '${value}'`);
  }
}

function checkFiles({ files, upward, rc, packageJson }: ConfigSpec, mistakes: string[]): void {
  if (!files) return;
  if (!Array.isArray(files)) return void mistakes.push("the files of config() must be a list of paths");
  for (const file of files) {
    if (
      typeof file !== "string" ||
      /^([a-z]:|~\/|\/|\.?$)|\\|(^|\/)\.\.(\/|$)|\/$|\.(toml|jsonc?|ya?ml)$/i.test(file)
    ) {
      mistakes.push(
        `the file '${file}' of config() must be a path below the working folder, with '/' and no extension`,
      );
    }
  }
  if (upward && !files.length && !rc && !packageJson) mistakes.push("config() has upward, but no files to look for");
}
