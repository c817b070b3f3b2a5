// Each page gets a folder. A block whose first line is a comment with a file name is saved there under that name, and
// `NAME.ts` can be run as `NAME`. The page's `console` blocks then run in one shell, and must print what they show.
// A line of three dots there stands for lines left out, so no command needs `head` or a redirection for this test's sake.
import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { checkout, slow } from "../support/package.ts";
import { exec, sandbox, writeFiles } from "../support/sandbox.ts";
import { parseTranscript, replay } from "./transcript.ts";

setDefaultTimeout(slow);
const top = sandbox()({ "node_modules/.keep": "", "package.json": { type: "module" } });
symlinkSync(checkout, join(top, "node_modules/create-cheer"));
for (const name of ["bun-types", "zod"]) {
  symlinkSync(join(checkout, "node_modules", name), join(top, "node_modules", name));
}

const pages = ["README.md", ...readdirSync(join(checkout, "docs")).map((name) => `docs/${name}`)].map((path) => {
  const text = readFileSync(join(checkout, path), "utf8");
  const blocks = [...text.matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, language, code]) => ({ language, code }));
  const files = {};
  for (const [index, { language, code }] of blocks.entries()) {
    const name = /^(?:\/\/|#) ([\w./-]+\.\w+)\n/.exec(code)?.[1] ?? (language === "ts" && `block-${index}.ts`);
    // JSON has no comments, so the line that names such a file is not part of it.
    if (name) files[name] = name.endsWith(".json") ? code.replace(/^.*\n/, "") : code;
  }
  const transcript = blocks.flatMap(({ language, code }) => (language === "console" ? code : [])).join("");
  return { path, text, files, transcript, cwd: writeFiles(join(top, path), { ".keep": "", ...files }) };
});

function environmentFor({ files, cwd }) {
  const bin = `${cwd}-bin`;
  const programs = { "create-cheer": join(checkout, "src/create/main.ts") };
  for (const name of Object.keys(files)) if (/^[\w-]+\.ts$/.test(name)) programs[name.slice(0, -3)] = join(cwd, name);
  for (const [name, entry] of Object.entries(programs)) {
    writeFiles(bin, { [name]: `#!/bin/sh\nexec "${process.execPath}" "${entry}" -- "$@"\n` });
    chmodSync(join(bin, name), 0o755);
  }
  symlinkSync(process.execPath, join(bin, "bun"));
  return { ...process.env, PATH: `${bin}:${process.env.PATH}`, XDG_CONFIG_HOME: bin, NO_COLOR: "1" };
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
  const { path, text, files, transcript, cwd } = page;
  const env = environmentFor(page);

  const tests = Object.keys(files).filter((name) => name.endsWith(".test.ts"));
  test.each(tests)("%s passes", async (name) => {
    const { stderr, exitCode } = await exec([process.execPath, "test", `./${name}`], { cwd, env });
    expect(stderr).toContain(" 0 fail");
    expect(exitCode).toBe(0);
  });

  if (transcript) {
    test("its transcripts are true", async () => {
      expect(await replay(parseTranscript(transcript), { cwd, env })).toBe(transcript);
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
