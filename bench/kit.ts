import { advanceCost, kitImport } from "./kit-display.ts";
import { outputEachMemory, tableScaling } from "./kit-output.ts";
import type { Suite } from "./settings.ts";

export const kit: Suite = async function* () {
  for (const measure of [kitImport, advanceCost, tableScaling, outputEachMemory]) yield measure();
};
