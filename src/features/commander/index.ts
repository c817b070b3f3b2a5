export type { CommanderProgram } from "./program.ts";
export { fromCommander } from "./root.ts";
