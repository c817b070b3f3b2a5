import { expect, test } from "bun:test";
import { isShownAs } from "./transcript.ts";

test.each([
  ["a\nb\n", "a\nb\n", true],
  ["a\nb\n", "a\n", false],
  ["a\nb\nc\n", "a\n...\n", true],
  ["a\nb\nc\n", "...\nc\n", true],
  ["a\nb\nc\n", "a\n...\nd\n", false],
  ["a\n", "a\n...\n", false],
  ["ab\nc\n", "...\nb\nc\n", false],
  ["Working: done\n", "Working...\n", false],
  ["a.c\n", "abc\n", false],
  ["Ran 2 tests [9.00ms]\n", "Ran 2 tests [1.20s]\n", true],
  ["Ran 3 tests [9.00ms]\n", "Ran 2 tests [9.00ms]\n", false],
  ["app (163.2 MB)\n", "app (165 MB)\n", true],
  ["app (163 kB)\n", "app (163 MB)\n", false],
])("the output %j, shown as %j: %p", (actual, shown, expected) => {
  expect(isShownAs(actual, shown)).toBe(expected);
});
