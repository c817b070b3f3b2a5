export * from "../../src/features/update/index.ts";
