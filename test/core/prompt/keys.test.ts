import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { nextKey, takeText } from "../../../src/core/prompt/keys.ts";
import { typedAhead } from "../../../src/platform/typed-ahead.ts";

const keys = ["a", " ", "é", "日", "😀", "\ufffd", "\t", "\x7f", "\x1b[A", "\x1bOB", "\x1b[1;5D", "\x1b[3~", "\x1bb"];

test("keys read the same wherever a slow line cuts their bytes", async () => {
  const cuts = fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 1 });
  const property = fc.asyncProperty(fc.array(fc.constantFrom(...keys)), cuts, async (pressed, sizes) => {
    let unsent = Buffer.from(`${pressed.join("")}\r`).toString("latin1");
    let turn = 0;
    const terminal = {
      async more() {
        const chunk = unsent.slice(0, sizes[turn++ % sizes.length]);
        unsent = unsent.slice(chunk.length);
        typedAhead.bytes += chunk;
        return chunk !== "";
      },
    };
    const read = [];
    for (let key = await nextKey(terminal); key.name !== "enter"; key = await nextKey(terminal)) {
      read.push(...(key.name === "text" ? key.text + takeText() : [key.text]));
    }
    expect(read).toEqual(pressed);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
