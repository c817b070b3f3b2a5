export * from "../../src/features/repl/index.ts";
export { default } from "../../src/features/repl/index.ts";
