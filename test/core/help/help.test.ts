import { describe, expect, test } from "bun:test";
import { command, run } from "create-cheer";
import ship from "../../fixtures/ship.ts";
import { app, declare, echoing } from "../../support/cases.ts";

async function shown(root, line, { env = {}, ...stream } = {}) {
  let text = "";
  const sink = { ...stream, write: (data) => (text += data) };
  await run(root, line.split(" "), { env, stdout: sink, stderr: sink });
  return text;
}
const onTerminal = (root, line, columns) => shown(root, line, { isTTY: true, columns, env: { NO_COLOR: "1" } });

test.each(["--help", "deploy --help", "db migrate -h", "db migrate --help"])("ship %s, piped", async (line) => {
  expect(await shown(ship, line, { env: { COLUMNS: "20", SHIP_TOKEN: "from-env", SHIP_JOBS: "9" } })).toMatchSnapshot();
});

test.each([40, 80])("ship db migrate --help, at %d columns", async (columns) => {
  expect(await onTerminal(ship, "db migrate --help", columns)).toMatchSnapshot();
});

describe("on a terminal", () => {
  const wide = app({
    plain: { help: "word ".repeat(40) },
    coloured: { help: "\x1b[31mred\x1b[39m ".repeat(40) },
    emoji: { help: "👩‍👩‍👧 🎨 ".repeat(30) },
    japanese: { help: "日本語の説明".repeat(20), valueName: "名前" },
  }).about("long ".repeat(50));

  test.each([30, 40, 61, 80, 140])("no line is wider than %d columns, and no word is cut", async (columns) => {
    const text = await shown(wide, "--help", { isTTY: true, columns });
    expect(Math.max(...text.split("\n").map((line) => Bun.stringWidth(line)))).toBeLessThanOrEqual(columns);
    expect(text.match(/\bword\b/g)).toHaveLength(40);
    expect(text.match(/👩‍👩‍👧/g)).toHaveLength(30);
  });

  test("a width of 0 is taken as 80, and one of 1 loses nothing", async () => {
    expect(await onTerminal(ship, "db up -h", 0)).toBe(await onTerminal(ship, "db up -h", 80));
    const letters = (text) => text.replace(/\s/g, "");
    expect(letters(await onTerminal(ship, "db up -h", 1))).toBe(letters(await shown(ship, "db up -h")));
  });
});

test.each([
  [true, {}, true],
  [false, {}, false],
  [false, { CI: "true" }, false],
  [true, { NO_COLOR: "1" }, false],
  [true, { NO_COLOR: "" }, true],
  [true, { NO_COLOR: "1", FORCE_COLOR: "1" }, false],
  [false, { FORCE_COLOR: "1" }, true],
  [true, { FORCE_COLOR: "0" }, false],
  [true, { TERM: "dumb" }, false],
  [true, { TERM: "dumb", FORCE_COLOR: "1" }, true],
])("with isTTY %p and %j, colour is %p", async (isTTY, env, colour) => {
  for (const line of ["--help", "nope"])
    expect((await shown(ship, line, { isTTY, env })).includes("\x1b[")).toBe(colour);
});

test("colour is decided for each stream", async () => {
  let text = "";
  const streams = { stdout: { write() {}, isTTY: true }, stderr: { write: (data) => (text += data) } };
  await run(ship, ["nope"], { env: {}, ...streams });
  expect(text).toStartWith("error: unknown command");
});

test("an author's text cannot drive the terminal, and is plain in a pipe", async () => {
  const root = app({ a: { help: "\x1b[1mbold\x1b[22m \x1b[2J\x07", default: "a\nb" } });
  expect(await shown(root, "-h")).toContain("bold \\x1b[2J\\x07 [default: a\\nb]");
});

test("order, headings and the author's own text", async () => {
  const leaf = (name) => echoing(command(name));
  const root = declare({ last: {}, first: { displayOrder: 1 } })
    .beforeHelp("Before")
    .usage("app <one way>\napp <another>")
    .subcommand(leaf("b"))
    .subcommand(leaf("plumbing").helpHeading("Low level"))
    .subcommand(leaf("a").displayOrder(1))
    .afterHelp("After");
  expect(await shown(root, "-h")).toMatchSnapshot();
});

test.each([
  [{}, { a: { required: true, multi: true }, b: { required: true } }, "<a>... <b>"],
  [{}, { size: { numArgs: 2 }, rest: { trailing: true, valueName: "ARG" } }, "[<size> <size>] [ARG]..."],
  [{ outDir: { required: true, numArgs: [1, 3] } }, { hidden: { hide: true } }, "--out-dir=<dir>"],
])("the usage line of %j %j", async (options, args, usage) => {
  expect(await shown(app(options, args), "-h")).toStartWith(`Usage: app [options] ${usage}\n`);
});
