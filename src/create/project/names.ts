import { maxNameLength, packageNameMistake } from "../../ship/build/package-name.ts";

/** The default folder and package name. The templates use it too, and it is replaced when they are copied. */
export const defaultName = "my-app";

/** A package cannot depend on another of its own name. */
const dependencies = ["create-cheer", "bun", "bun-types", "typescript"];

/** Latin letters that Unicode does not decompose into a plain letter and a mark. */
const plainLetters: Record<string, string> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  đ: "d",
  ð: "d",
  þ: "th",
  ł: "l",
  ı: "i",
};

/** Why a new project cannot be called `name`, if it cannot. */
export function nameMistake(name: string): string | undefined {
  return dependencies.includes(name) ? "the project will depend on a package of that name" : packageNameMistake(name);
}

/** The valid package name nearest to a folder's name. */
export function deriveName(folderName: string): string {
  if (!nameMistake(folderName)) return folderName;
  const name = folderName
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}|['’]/gu, "")
    .replace(/\P{ASCII}/gu, (letter) => plainLetters[letter] ?? "-")
    .replace(/[^a-z0-9._]+/g, "-")
    .slice(0, maxNameLength)
    .replace(/^[._-]+|[._-]+$/g, "");
  if (name === "") return defaultName;
  return nameMistake(name) ? `${name}-app` : name;
}

/** The prefix of a program's environment variables: MY_APP for my-app. It cannot start with a digit. */
export function variablePrefix(program: string): string {
  return program.toUpperCase().replace(/[.-]/g, "_").replace(/^\d/, "_$&");
}
