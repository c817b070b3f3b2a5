export * from "../../src/features/reference/index.ts";
