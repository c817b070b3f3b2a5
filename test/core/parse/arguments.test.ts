import { describe, expect, test } from "bun:test";
import { complete } from "create-cheer/completion";
import { app, cases, prints, refused } from "../../support/cases.ts";

const quiet = { quiet: { type: "boolean", short: "q" } };

describe("in order", () => {
  cases(app({}, { first: { required: true }, second: { type: "integer", default: 2 }, third: { env: "THIRD" } }), [
    ["a", { first: "a", second: 2, third: undefined }],
    ["a 5", { second: 5, third: "env" }, { THIRD: "env" }],
    ["", refused("missing-required", "<first>")],
    ["a x", refused("invalid-value", "'x' for <second>")],
    ["a 1 c d", refused("unexpected-argument", "'d'")],
    ["a 1 c -- d", refused("unexpected-argument", "'d'")],
  ]);
});

describe("a list leaves words for what is required after it", () => {
  cases(app(quiet, { sources: { multi: true, required: true }, dest: { required: true } }), [
    ["a b -q c", { sources: ["a", "b"], dest: "c" }],
    ["a", refused("missing-required", "missing required <dest>")],
    ["", refused("missing-required", "<sources>...\n", "<dest>")],
  ]);
  cases(app({}, { sources: { multi: true }, size: { numArgs: 2, required: true } }), [
    ["a b", { sources: [], size: ["a", "b"] }],
    ["a b c", { sources: ["a"], size: ["b", "c"] }],
    ["a", refused("wrong-value-count", "<size>")],
  ]);
});

describe("several words at once", () => {
  cases(app({}, { pairs: { numArgs: 2, multi: true } }), [
    ["a b", { pairs: [["a", "b"]] }],
    ["a b c", refused("wrong-value-count")],
  ]);
  cases(app({}, { some: { numArgs: [1, 2], required: true }, last: { required: true, valueDelimiter: "," } }), [
    ["a b,c", { some: ["a"], last: ["b", "c"] }],
    ["a b c", { some: ["a", "b"], last: ["c"] }],
  ]);
});

describe("trailing, after another argument", () => {
  cases(app(quiet, { program: { required: true }, rest: { trailing: true } }), [
    ["-q ls -q --help", { quiet: true, program: "ls", rest: ["-q", "--help"] }],
    ["ls -- -l", { rest: ["-l"] }],
    ["ls -- -- -l", { rest: ["--", "-l"] }],
    ["-- ls -- -l", { rest: ["--", "-l"] }],
    ["git log -- file", { rest: ["log", "--", "file"] }],
    ["--help ls", prints("Usage: app [options] <program> [rest]...")],
  ]);
});

describe("trailing, alone", () => {
  cases(app(quiet, { rest: { trailing: true, required: true } }), [
    ["-q ls -q", { quiet: true, rest: ["ls", "-q"] }],
    ["ls -- x", { rest: ["ls", "--", "x"] }],
    ["-- -x", { rest: ["-x"] }],
    ["-x", refused("unknown-option", "'--'")],
    ["--", refused("missing-required")],
  ]);
});

describe("last", () => {
  cases(app(quiet, { revisions: { multi: true }, paths: { last: true } }), [
    ["a -q b", { revisions: ["a", "b"], paths: [] }],
    ["a -- b -q --", { revisions: ["a"], paths: ["b", "-q", "--"], quiet: false }],
    ["-- a", { revisions: [], paths: ["a"] }],
    ["-h", prints("Usage: app [options] [revisions]... [-- <paths>...]")],
  ]);
  const root = app({}, { pod: { choices: ["web"] }, command: { last: true, required: true, choices: ["sh"] } });
  cases(root, [
    ["-- sh", { pod: undefined, command: ["sh"] }],
    ["web --", refused("missing-required", "-- <command>...")],
    ["web sh", refused("unexpected-argument", "to give it as <command>, put '--' before it")],
  ]);
  test.each([
    [[""], ["web"]],
    [["web", "s"], []],
    [["--", ""], ["sh"]],
  ])("Tab at %j", async (words, offered) => {
    expect((await complete(root, words)).map(({ value }) => value)).toEqual(offered);
  });
});

describe("a required boolean", () => {
  cases(app({ sure: { type: "boolean", required: true } }, { on: { type: "boolean", required: true } }), [
    ["--sure false", { on: false }],
    ["--no-sure true", refused("missing-required", "--sure")],
  ]);
});
