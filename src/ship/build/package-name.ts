/** npm allows 214 characters; this leaves room for a version and a target in file and package names. */
export const maxNameLength = 128;

/** Why `name` cannot name both an npm package and a program, if it cannot. */
export function packageNameMistake(name: string): string | undefined {
  if (name.length > maxNameLength) return `it is longer than ${maxNameLength} characters`;
  if (name === "node_modules" || name === "favicon.ico") return "npm reserves it";
  if (/^(@[a-z0-9][a-z0-9._-]*\/)?[a-z0-9][a-z0-9._-]*$/.test(name)) return undefined;
  return 'it must start with a lower-case letter or a digit, and hold only those, "-", "_" and "."';
}
