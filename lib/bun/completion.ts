export * from "../../src/core/completion/index.ts";
export { default } from "../../src/core/completion/index.ts";
