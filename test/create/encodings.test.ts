// Project files as Windows saves them.
import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { editableText, fieldsOf } from "../../src/create/project/workspace.ts";
import { create, projects, textIn } from "./add-project.ts";

const { project } = projects();
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

describe.each([
  ["UTF-16", "with a mark", (text) => utf16(`\ufeff${text}`)],
  ["UTF-16", "big-endian", (text) => utf16(`\ufeff${text}`).swap16()],
  ["UTF-16", "with no mark", utf16],
  ["UTF-32", "with a mark", (text) => utf32(`\ufeff${text}`)],
])("%s, %s", (encoding, _form, encode) => {
  const projectWith = (path) => project({ [path]: encode(textIn(project(), path)) });

  test("settings are read, but not edited", () => {
    const file = join(project({ "a.json": encode('{ "name": "é" }') }), "a.json");
    expect(fieldsOf(file)).toEqual({ name: "é" });
    expect(() => editableText(file)).toThrow(`it is ${encoding}, not UTF-8`);
  });

  test("add finds the program through its entry", async () => {
    const cwd = projectWith("src/main.ts");
    expect((await create("add x", cwd)).exitCode).toBe(0);
    expect(textIn(cwd, "src/cli.ts")).toContain("commands/x");
  });

  test.each([
    ["add x", "src/cli.ts"],
    ["add x", "package.json"],
    ["init --no-install", "package.json"],
    ["upgrade", "package.json"],
  ])("%s names the encoding of %s", async (line, path) => {
    expect((await create(line, projectWith(path))).stderr).toContain(`is ${encoding}, not UTF-8`);
  });
});

test("add keeps the byte-order mark of UTF-8", async () => {
  const paths = ["package.json", "tsconfig.json", "src/main.ts", "src/cli.ts"];
  const cwd = project(Object.fromEntries(paths.map((path) => [path, `\ufeff${textIn(project(), path)}`])));
  expect((await create("add x", cwd)).exitCode).toBe(0);
  expect(textIn(cwd, "src/cli.ts")).toMatch(/^\ufeffimport[^\ufeff]*commands\/x/);
});
