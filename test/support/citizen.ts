import { join } from "node:path";
import { compile } from "create-cheer/test";

/** The binary of `fixtures/citizen.ts`, which several test files share. */
export const citizen = await compile(join(import.meta.dir, "../fixtures/citizen.ts"));
