export * from "../../src/features/kit/index.ts";
