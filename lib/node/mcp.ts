export { default } from "../../src/features/mcp/index.ts";
