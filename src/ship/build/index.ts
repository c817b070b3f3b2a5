export { build } from "./build.ts";
export type { Target } from "./targets.ts";
export type { BuildEvent, BuildOptions, BuiltFile } from "./types.ts";
