// Each page gets a folder. A block whose first line is a comment with a file name is saved there under that name, and
// `NAME.ts` can be run as `NAME`. The page's `console` blocks then run in one shell, and must print what they show.
// A line of three dots there stands for lines left out, so no command needs `head` or a redirection for this test's sake.
// Each section starts in the page's folder.
import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { checkout, slow } from "../support/package.ts";
import { exec, sandbox, writeFiles } from "../support/sandbox.ts";
import { testWith } from "../support/tools.ts";
import { readersMachine, toolsOf } from "./machine.ts";
import { blocksOf } from "./page.ts";
import { parseTranscript, replay, textOf } from "./transcript.ts";

setDefaultTimeout(slow);
const top = sandbox()({ "node_modules/.keep": "", "package.json": { type: "module" } });
symlinkSync(checkout, join(top, "node_modules/create-cheer"));
for (const name of ["bun-types", "commander", "zod"]) {
  symlinkSync(join(checkout, "node_modules", name), join(top, "node_modules", name));
}

const pages = ["README.md", ...new Bun.Glob("docs/*.md").scanSync(checkout)].map((path) => {
  const text = readFileSync(join(checkout, path), "utf8");
  // The tutorial's files change as it goes on, so it has a test of its own.
  const blocks = path === "docs/tutorial.md" ? [] : blocksOf(text);
  const files = {};
  for (const [index, { language, file, code }] of blocks.entries()) {
    if (file || language === "ts") files[file ?? `block-${index}.ts`] = code;
  }
  const cwd = writeFiles(join(top, path), { ".keep": "", ...files });
  const transcripts = blocks.filter(({ language }) => language === "console");
  const steps = [...Map.groupBy(transcripts, ({ heading }) => heading).values()].flatMap((section) => {
    const [first, ...rest] = section.flatMap(({ code }) => parseTranscript(code));
    return [{ ...first, prepare: `cd ${Bun.$.escape(cwd)}` }, ...rest];
  });
  return { path, text, files, steps, cwd };
});

function environmentFor({ files, cwd }) {
  const programs = Object.keys(files).filter((name) => /^[\w-]+\.ts$/.test(name));
  return readersMachine(`${cwd}-bin`, Object.fromEntries(programs.map((name) => [name.slice(0, -3), join(cwd, name)])));
}

test("every TypeScript example type-checks", async () => {
  const settings = {
    extends: join(checkout, "templates/shared/tsconfig.json"),
    include: ["."],
    exclude: ["**/my-app"],
  };
  writeFiles(top, { "tsconfig.json": settings });
  const tsc = join(checkout, "node_modules/.bin/tsc");
  expect(await exec([process.execPath, tsc], { cwd: top })).toEqual({ stdout: "", stderr: "", exitCode: 0 });
});

describe.each(pages)("$path", (page) => {
  const { path, text, files, steps, cwd } = page;
  const env = environmentFor(page);

  const tests = Object.keys(files).filter((name) => name.endsWith(".test.ts"));
  test.each(tests)("%s passes", async (name) => {
    const { stderr, exitCode } = await exec([process.execPath, "test", `./${name}`], { cwd, env });
    expect(stderr).toContain(" 0 fail");
    expect(exitCode).toBe(0);
  });

  if (steps.length) {
    testWith(...toolsOf(steps))("its transcripts are true", async () => {
      expect(await replay(steps, { cwd, env })).toBe(textOf(steps));
    });
  }

  test("its links lead somewhere", () => {
    const broken = [...text.matchAll(/\]\(([^):]*?)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
      const target = join(checkout, file ? join(dirname(path), file) : path);
      if (!existsSync(target)) return true;
      return (
        anchor &&
        !Bun.markdown.html(readFileSync(target, "utf8"), { headings: { ids: true } }).includes(`id="${anchor}"`)
      );
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test("the README lists every page", () => {
  expect(
    pages
      .slice(1)
      .filter(({ path }) => !pages[0].text.includes(`(${path})`))
      .map(({ path }) => path),
  ).toEqual([]);
});
