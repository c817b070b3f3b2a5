export { completion as default } from "./command.ts";
export type { CompleteOptions } from "./complete.ts";
export { complete } from "./complete.ts";
export type { Completion } from "./offer.ts";
export type { ScriptOptions, Shell } from "./script.ts";
export { completionScript } from "./script.ts";
