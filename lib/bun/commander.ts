export * from "../../src/features/commander/index.ts";
