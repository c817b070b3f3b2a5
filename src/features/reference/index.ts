export { configSchema } from "./config-schema.ts";
export type { ReferenceOptions } from "./entries.ts";
export type { ManOptions } from "./man.ts";
export { manPages } from "./man.ts";
export { markdown } from "./markdown.ts";
export { skill } from "./skill.ts";
