import { expect, test } from "bun:test";
import * as fc from "fast-check";
import * as onBun from "../../src/platform/bun/text.ts";
import * as onNode from "../../src/platform/node/text.ts";

const wordOf = (...characters) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength: 1, maxLength: 25, size: "max" });
const lineOf = (word) =>
  fc
    .array(fc.tuple(word, fc.constantFrom(" ", " ", "  ")), { minLength: 1 })
    .map((parts) => parts.flat().join("").trim());
const width = fc.integer({ min: 10, max: 40 });
const options = { seed: 1, numRuns: 500 };

test("Node breaks a line at the same spaces as Bun", () => {
  const plain = wordOf("a", "b", "-", "é", "e\u0301", "漢", "😀");
  const word = fc.oneof(
    plain,
    plain.map((text) => `\x1b[36m${text}\x1b[39m`),
  );
  const property = fc.property(lineOf(word), width, (text, columns) => {
    expect(Bun.stripANSI(onNode.wrapAnsi(text, columns, false))).toBe(
      Bun.stripANSI(onBun.wrapAnsi(text, columns, false)),
    );
  });
  fc.assert(property, options);
});

test("a word that Node cuts fits the width, and loses no character or colour", () => {
  const property = fc.property(lineOf(wordOf("a", "漢", "字", "e\u0301", "\x1b[1m")), width, (text, columns) => {
    const wrapped = onNode.wrapAnsi(text, columns, true);
    expect(wrapped.replace(/\s/g, "")).toBe(text.replace(/\s/g, ""));
    expect(wrapped).not.toContain("\n\u0301");
    expect(wrapped.split("\x1b[1m")).toHaveLength(text.split("\x1b[1m").length);
    for (const line of wrapped.split("\n")) expect(onBun.displayWidth(line)).toBeLessThanOrEqual(columns);
  });
  fc.assert(property, options);
});

test.each([
  ["漢字漢字漢字漢字漢字漢字", "漢字漢字漢\n字漢字漢字\n漢字"],
  ["abc 漢字漢字漢字漢字", "abc 漢字漢\n字漢字漢字"],
  ["abcdefg 漢字漢字漢字漢字漢字", "abcdefg\n漢字漢字漢\n字漢字漢字"],
])("both cut %s alike", (text, wrapped) => {
  expect([onNode.wrapAnsi(text, 10, true), onBun.wrapAnsi(text, 10, true)]).toEqual([wrapped, wrapped]);
});
