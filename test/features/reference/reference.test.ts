import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { command } from "create-cheer";
import { manPages, markdown } from "create-cheer/reference";
import ship from "../../fixtures/ship.ts";
import { declare, echoing } from "../../support/cases.ts";
import { exec, sandbox, succeed } from "../../support/sandbox.ts";
import { describeWith } from "../../support/tools.ts";

const folder = sandbox();
const awkward = [
  "a | b",
  "<b>bold</b> &amp; <!-- x",
  "`one` ``two`` ```",
  "```",
  ".SH INJECTED",
  "'br",
  'C:\\new\\fB "quoted" \\',
  "*star* _under_ snake_case ~~gone~~ [link](x) ![i](x)",
  "# heading",
  "- item",
  "1. item",
  "===",
  "> quote",
  "naïve 日本語 🎨",
  `${"long ".repeat(30)}.dot ${"long ".repeat(15)}'tick`,
];

function saying(text) {
  const child = declare({ opt: { help: text, default: text, helpHeading: text } }, { arg: { valueName: text } }, "sub");
  const described = child.about(text).afterHelp(`first\n${text}\n\n${text}`).example(text, text).deprecated(text);
  return command("app").version(text).subcommand(echoing(described));
}
const squeezed = (text) => text.replace(/\s+/g, " ");
const count = (text, part) => squeezed(text).split(part).length - 1;

describe("markdown", () => {
  test("of a whole program", async () => {
    expect(await markdown(ship)).toMatchSnapshot();
  });

  test("every link has its heading, even where names collide", async () => {
    const root = ship.subcommand(echoing(command("db-migrate"))).subcommand(echoing(command("a:b")));
    const html = Bun.markdown.html(await markdown(root, { prog: "my-Tool" }), { headings: { ids: true } });
    const all = (pattern) => new Set([...html.matchAll(pattern)].map(([, name]) => name));
    expect(all(/href="#(.*?)"/g)).toEqual(all(/id="(.*?)"/g));
    expect(all(/id="(.*?)"/g).size).toBe(7);
  });

  test.each(awkward)("%j comes out as text", async (text) => {
    const tags = (html) => html.match(/<\/?\w+/g).join("");
    const html = Bun.markdown.html(await markdown(saying(text)));
    expect(tags(html)).toBe(tags(Bun.markdown.html(await markdown(saying("plain")))));
    expect(count(html, Bun.escapeHTML(text).replaceAll("&#x27;", "'"))).toBeGreaterThanOrEqual(10);
  });
});

describeWith("mandoc")("man pages", () => {
  async function linted(root, options) {
    const pages = await manPages(root, options);
    const cwd = folder(pages);
    expect(await exec(["mandoc", "-T", "lint", ...Object.keys(pages)], { cwd })).toEqual({
      stdout: "",
      stderr: "",
      exitCode: 0,
    });
    const read = async (name) =>
      (await succeed(["mandoc", "-T", "utf8", "-O", "width=900", join(cwd, name)])).replace(/.[\b]/gu, "");
    return { pages, read };
  }

  test("there is one for each command that is not hidden", async () => {
    const { pages, read } = await linted(ship, { prog: "app", date: new Date(0) });
    expect(Object.keys(pages)).toEqual(["app.1", "app-deploy.1", "app-db.1", "app-db-migrate.1", "app-push.1"]);
    expect(pages["app-db-migrate.1"]).toMatchSnapshot();
    expect(await read("app-deploy.1")).toContain("--region <region>");
    expect(Object.values(pages).join("")).not.toMatch(/hunter2|internal|debug/);
  });

  test("names cannot collide or leave the folder", async () => {
    const root = ship.subcommand(echoing(command("db-migrate"))).subcommand(echoing(command("../日本")));
    expect(Object.keys((await linted(root)).pages).slice(-2)).toEqual(["ship-db-migrate-1.1", "ship-..-日本.1"]);
  });

  test.each(awkward)("%j comes out as text", async (text) => {
    const { read } = await linted(saying(text));
    expect(count(await read("app-sub.1"), text)).toBeGreaterThanOrEqual(10);
  });
});
