import { expect, test } from "bun:test";
import { style, table } from "create-cheer/kit";
import * as fc from "fast-check";
import { byHand } from "./within.ts";

const rows = [
  { path: "src/a-rather-long-name.ts", byteCount: 5, owner: "me" },
  { path: "日本語.txt", byteCount: 123456, owner: null },
];
const columns = ["path", "byteCount", { key: "owner", header: "By", format: (owner) => owner ?? "-" }];
const screen = (width, env = { NO_COLOR: "1" }) => byHand({ columns: width, env });

test.each([
  [undefined, ["src/a-rather-long-name.ts\t5\tme", "日本語.txt\t123456\t-"]],
  [
    0,
    [
      "PATH                       BYTE COUNT  By",
      "src/a-rather-long-name.ts           5  me",
      "日本語.txt                     123456  -",
    ],
  ],
  [30, ["PATH            BYTE COUNT  By", "src/…g-name.ts           5  me", "日本語.txt          123456  -"]],
  [18, ["PATH    BYTE …  By", "s…e.ts       5  me", "….txt   123456  -"]],
  [10, ["PATH   BY…", "s….ts    …", "…txt   12…"]],
])("at a width of %p", (width, lines) => {
  expect(table(screen(width), rows, { columns }).split("\n")).toEqual(lines);
});

test.each([
  ["a\tb\r\n\x1b[2J\u202e", "a\\tb\\r\\n\\x1b[2J\\u202e"],
  [undefined, ""],
  [false, "false"],
  [10n, "10"],
  [new Date(0), "1970-01-01T00:00:00.000Z"],
  [new URL("https://example.com/"), "https://example.com/"],
  [["a", 1], "a, 1"],
  [{ a: 1n }, '{"a":"1"}'],
])("a cell of %p", (value, text) => {
  expect(table(screen(), [{ value }], { columns: ["value"] })).toBe(text);
  expect(table(screen(80), new Set([{ v: value }]), { columns: ["v"] })).toMatch(
    new RegExp(`^ *V\n${RegExp.escape(text)}$`),
  );
});

test.each([
  ["C:\\Users\\me\\", "C:\\Users\\me\\"],
  ["C:\\temp\\users", "C:\\\\temp\\users"],
  ["a\\\tb", "a\\\\\\tb"],
])("in a pipe, %j is %j", (a, text) => {
  expect(table(screen(), [{ a }], { columns: ["a"] })).toBe(text);
});

test("a script can recover every piped cell", () => {
  const named = { "\\": "\\", t: "\t", n: "\n", r: "\r" };
  const decode = (text) =>
    text.replace(
      /\\([\\tnr]|x[\da-f]{2}|u[\da-f]{4})/g,
      (_, code) => named[code] ?? String.fromCharCode(Number.parseInt(code.slice(1), 16)),
    );
  const cell = fc.string({ unit: fc.constantFrom("\\", "t", "n", "x", "1b", "u202e", "\t", "\x1b", "\u202e", "U") });
  const property = fc.property(cell, (a) => decode(table(screen(), [{ a }], { columns: ["a"] })) === a);
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test.each([
  ["some/deep/folder/of/mine/report-1.txt", "some/d…/report-1.txt"],
  ["some\\deep\\folder\\a-long-report-1.txt", "some\\d…-report-1.txt"],
  ["some/deep/folder/long-report-1.txt", "s…/long-report-1.txt"],
  ["写真/二千二十四年/夏休み/海辺.png", "写真/…休み/海辺.png"],
  ["a sentence that is no path at all", "a sentence that is …"],
])("%j is cut to %j", (a, text) => {
  expect(table(screen(20), [{ a }], { columns: ["a"] })).toBe(`A\n${text}`);
});

test.each([
  [80, {}, "\x1b[1mA\x1b[22m\nb\x1b[31mc\x1b[0m"],
  [80, { NO_COLOR: "1" }, "A\nbc"],
  [undefined, {}, "b\\x1b[31mc"],
  [undefined, { FORCE_COLOR: "1" }, "bc"],
])("a colour in a cell, at a width of %p with %j", (width, env, text) => {
  expect(table(screen(width, env), [{ a: "b\x1b[31mc" }], { columns: ["a"] })).toBe(text);
});

test("a name gives way to an address, if that keeps it whole", () => {
  const row = { name: "n".repeat(41), url: `https://example.com/${"p".repeat(47)}` };
  const lastLine = (width) => table(screen(width), [row], { columns: ["name", "url"] }).split("\n")[1];
  expect(lastLine(100)).toBe(`${"n".repeat(30)}…  ${row.url}`);
  expect(lastLine(60)).toStartWith(`${"n".repeat(28)}…  https`);
});

test("no rows give no text", () => {
  expect(table(screen(80), [], { columns })).toBe("");
});

test("the colours of style are kept and take no room, but other codes are escaped", () => {
  const context = screen(80, {});
  const columns = [{ key: "a", format: (a) => style(context).red(a) }, "b"];
  expect(table(context, [{ a: "no", b: "\x1b[8m" }], { columns })).toBe(
    "\x1b[1mA   B\x1b[22m\n\x1b[31mno\x1b[39m\x1b[0m  \\x1b[8m",
  );
});

test("every row is one line that fits, and no character is cut in two", () => {
  const cell = fc.string({
    unit: fc.constantFrom("a", " ", "語", "👩‍👩‍👧", "e\u0301", "\n", "\t", "\x1b[2J"),
    maxLength: 30,
  });
  const rows = fc.array(fc.record({ a: cell, b: fc.nat(), c: cell }), { minLength: 1 });
  const property = fc.property(rows, fc.integer({ min: 1, max: 90 }), (rows, width) => {
    const lines = table(screen(width), rows, { columns: ["a", "b", "c"] }).split("\n");
    expect(lines).toHaveLength(rows.length + 1);
    expect(lines.filter((line) => Bun.stringWidth(line) > width)).toEqual([]);
    expect(lines.join("").replace(/👩‍👩‍👧|e\u0301/gu, "")).toMatch(/^[ -df-~語…]*$/);
  });
  fc.assert(property, { seed: 1 });
});

test("takes 200,000 rows", () => {
  const many = Array.from({ length: 200_000 }, (_, id) => ({ id }));
  expect(table(screen(80), many, { columns: ["id"] })).toEndWith("\n199999");
});
