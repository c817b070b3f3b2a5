export * from "../../src/ship/build/index.ts";
