import { expect, test } from "bun:test";
import { publint } from "publint";
import { pack } from "../support/package.ts";
import { sandbox } from "../support/sandbox.ts";

const bytes = await Bun.file(await pack(sandbox()())).bytes();

test("publint has nothing to say of the tarball", async () => {
  const { messages } = await publint({ pack: { tarball: bytes.buffer }, strict: true });
  expect(messages).toEqual([]);
});

test("the tarball holds only what users need", async () => {
  const paths = [...(await new Bun.Archive(bytes).files()).keys()];
  const tops = new Set(paths.map((path) => path.split("/")[1]));
  expect([...tops].sort()).toEqual("CHANGELOG.md LICENSE README.md docs lib package.json src templates".split(" "));
  expect(paths.filter((path) => /node_modules|\/dist\/|\.tgz$|\.lock$/.test(path))).toEqual([]);
});

test("what the README links to is in the tarball", async () => {
  const files = await new Bun.Archive(bytes).files();
  const links = [...(await files.get("package/README.md").text()).matchAll(/\]\((?!https?:)([^)#]+)/g)];
  expect(links.length).toBeGreaterThan(0);
  expect(links.map(([, path]) => path).filter((path) => !files.has(`package/${path}`))).toEqual([]);
});
