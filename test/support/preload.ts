import { afterAll, setDefaultTimeout } from "bun:test";
import { removeLastingFolders } from "./shared.ts";

// A timeout is only there to end a test that hangs. Bun's five seconds can pass while other files have the cores.
setDefaultTimeout(60_000);

// Under plain `bun test`, this runs once, after all test files.
afterAll(removeLastingFolders, 120_000);
