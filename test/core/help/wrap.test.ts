import { expect, spyOn, test } from "bun:test";
import * as fc from "fast-check";
import * as onBun from "../../../src/platform/bun/text.ts";
import * as onNode from "../../../src/platform/node/text.ts";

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
    // Bold is ended before each break, and opened again after it.
    const wrapped = onNode.wrapAnsi(text, columns, true).replaceAll("\x1b[22m\n\x1b[1m", "\n");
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

test.each([
  ["\x1b[4maaaaaa bbbbbb\x1b[24m cccccc", "\x1b[4maaaaaa\x1b[24m\n\x1b[4mbbbbbb\x1b[24m\ncccccc"],
  ["\x1b[1;31maaaaaa bbbbbb\x1b[m cccccc", "\x1b[1;31maaaaaa\x1b[22m\x1b[39m\n\x1b[1m\x1b[31mbbbbbb\x1b[m\ncccccc"],
  ["\x1b[41ma\x1b[48;5;4maaaaa bbbbbb\x1b[0m", "\x1b[41ma\x1b[48;5;4maaaaa\x1b[49m\n\x1b[48;5;4mbbbbbb\x1b[0m"],
  ["\x1b[38;2;0;1;4maaaaaa bbbbbb\x1b[39m", "\x1b[38;2;0;1;4maaaaaa\x1b[39m\n\x1b[38;2;0;1;4mbbbbbb\x1b[39m"],
])("Node lets no style run on into the indent of %j", (text, wrapped) => {
  expect(onNode.wrapAnsi(text, 10, false)).toBe(wrapped);
});

test("Node segments a long word in short slices, and cuts no character where they meet", () => {
  const character = fc.constantFrom("漢", "𠮷", "か\u3099", "👨‍👩‍👧", "👍🏽", "🇯🇵");
  const property = fc.property(fc.array(character, { minLength: 1000, maxLength: 1000 }), (characters) => {
    using segment = spyOn(Intl.Segmenter.prototype, "segment");
    expect(onNode.wrapAnsi(characters.join(""), 2, true).split("\n")).toEqual(characters);
    expect(Math.max(...segment.mock.calls.map(([text]) => text.length))).toBeLessThan(500);
  });
  fc.assert(property, { ...options, numRuns: 20 });
});
