import { describe, expect, test } from "bun:test";
import { splitWords } from "../../../src/core/text/words.ts";
import { app, cases, prints, refused } from "../../support/cases.ts";

const options = {
  name: { short: "n" },
  verbose: { type: "count", short: "v" },
  dryRun: { type: "boolean", short: "d", aliases: ["whatIf"] },
};

describe("spellings", () => {
  cases(app(options, { word: {} }), [
    ["--name x", { name: "x" }],
    ["--name=x", { name: "x" }],
    ["-n x", { name: "x" }],
    ["-nx", { name: "x" }],
    ["-n=x", { name: "x" }],
    ["--name=a=b", { name: "a=b" }],
    ["-n==", { name: "=" }],
    ["--name=", { name: "" }],
    ["-n=", { name: "" }],
    [["--name", ""], { name: "" }],
    [[""], { word: "" }],
    ["--nam x", refused("unknown-option", "'--nam'", "--name")],
    ["--dryRun", refused("unknown-option", "--dry-run")],
    ["--what-if", { dryRun: true }],
    ["-vvdn x", { verbose: 2, dryRun: true, name: "x" }],
    ["-vnvd", { verbose: 1, dryRun: false, name: "vd" }],
    ["-vx", refused("unknown-option", "'-x'")],
    ["-😀", refused("unknown-option", "'-😀'")],
    ["a -v --name b -v", { word: "a", verbose: 2, name: "b" }],
    ["-- -v", { word: "-v", verbose: 0 }],
    ["-- --", { word: "--" }],
    ["- --name -", { word: "-", name: "-" }],
    ["--name a --name b", { name: "b" }],
    ["--name", refused("missing-value", "--name")],
    ["--name --dry-run", refused("missing-value", "--name=--dry-run")],
    ["--name -- x", refused("missing-value")],
    ["--verbose=2", refused("invalid-value", "takes no value")],
    ["---", refused("unknown-option")],
    ["--=x", refused("unknown-option")],
  ]);
});

describe("flag names", () => {
  cases(app({ baseURL: {}, URLPath: {}, snake_case: {}, s3Bucket: {}, "as-is": {} }), [
    ["--base-url a --url-path b", { baseURL: "a", URLPath: "b" }],
    ["--snake-case a --s3-bucket b --as-is c", { snake_case: "a", s3Bucket: "b", "as-is": "c" }],
  ]);
});

describe("booleans", () => {
  cases(app({ ...options, proxy: { type: "boolean", default: true }, noProxy: {} }, { word: {} }), [
    ["--dry-run true", { dryRun: true, word: "true" }],
    ["--dry-run=false", { dryRun: false }],
    ["-d=OFF", { dryRun: false }],
    ["-d --no-dry-run", { dryRun: false }],
    ["--no-what-if -d", { dryRun: true }],
    ["--no-dry-run=true", refused("invalid-value", "takes no value")],
    ["--dry-run=", refused("invalid-value", "true or false")],
    ["--no-proxy host", { proxy: true, noProxy: "host" }],
    ["--no-name", refused("unknown-option")],
    ["--no-verbose", refused("unknown-option")],
    ["--no-help", refused("unknown-option")],
  ]);
});

describe("negative numbers", () => {
  cases(app({ by: { type: "float" }, one: { type: "boolean", short: "1" } }, { word: {} }), [
    ["-5", { word: "-5" }],
    ["--by -.5 -2,3", { by: -0.5, word: "-2,3" }],
    ["-1", { one: true, word: undefined }],
    ["--by -1", refused("missing-value", "--by=-1")],
    ["-.x", refused("unknown-option")],
  ]);
});

describe("hyphen values", () => {
  cases(app({ pattern: { allowHyphenValues: true }, two: { allowHyphenValues: true, numArgs: 2 } }), [
    ["--pattern -x", { pattern: "-x" }],
    ["--pattern --help", { pattern: "--help" }],
    ["--two -- -h", { two: ["--", "-h"] }],
    ["--pattern x --help", prints("Usage")],
  ]);
});

describe("lists", () => {
  const lists = {
    tag: { multi: true },
    ids: { type: "integer", valueDelimiter: "," },
    both: { multi: true, valueDelimiter: "::" },
    point: { type: "integer", numArgs: 2, short: "p" },
    some: { numArgs: [1, 3] },
    any: { numArgs: [0, Infinity] },
    pair: { numArgs: 2, multi: true },
  };
  cases(app(lists, { word: {} }), [
    ["", { tag: [], ids: [], point: [], pair: [] }],
    ["--tag a b --tag c", { tag: ["a", "c"], word: "b" }],
    ["--ids 1,2 --ids -3,4", { ids: [-3, 4] }],
    ["--ids x --ids 1", refused("invalid-value", "'x'")],
    ["--both a::::b --both c", { both: ["a", "", "b", "c"] }],
    ["--point 1 -2 3", { point: [1, -2], word: "3" }],
    ["--point 1 --tag a", refused("wrong-value-count", "--point takes 2 values, but got 1")],
    ["--point=1 2", refused("wrong-value-count")],
    ["-p1 2", refused("wrong-value-count")],
    ["--some a b c d", { some: ["a", "b", "c"], word: "d" }],
    ["--some=a b", { some: ["a"], word: "b" }],
    ["--some a -- b", { some: ["a"], word: "b" }],
    ["--some", refused("missing-value")],
    ["--any --tag a", { any: [], tag: ["a"] }],
    ["--any a b c d", { any: ["a", "b", "c", "d"] }],
    [
      "--pair a b --pair c d",
      {
        pair: [
          ["a", "b"],
          ["c", "d"],
        ],
      },
    ],
  ]);
});

describe("optional values", () => {
  cases(app({ ...options, color: { short: "c", defaultMissingValue: "always", default: "auto" } }, { word: {} }), [
    ["", { color: "auto" }],
    ["--color", { color: "always" }],
    ["--color never", { color: "always", word: "never" }],
    ["--color=never", { color: "never" }],
    ["-c=never", { color: "never" }],
    ["-cv", { color: "always", verbose: 1 }],
    ["x --color never", refused("unexpected-argument", "--color=never")],
  ]);
});

test.each([
  ["  a \t b ", ["a", "b"], undefined],
  [`'a b' "c d" e\\ f`, ["a b", "c d", "e f"], undefined],
  [`'' a""b`, ["", "ab"], undefined],
  [`'\\' "\\"\\\\\\n" $HOME *`, ["\\", '"\\\\n', "$HOME", "*"], undefined],
  ["a 'b c", ["a", "b c"], "'"],
  ['a "', ["a", ""], '"'],
  ["a\\", ["a"], "\\"],
])("splits %j as a shell does", (text, words, unclosed) => {
  expect(splitWords(text)).toMatchObject({ words, unclosed });
});
