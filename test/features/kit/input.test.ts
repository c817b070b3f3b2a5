import { expect, test } from "bun:test";
import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { CliError } from "create-cheer";
import { input } from "create-cheer/kit";
import * as fc from "fast-check";
import { sandbox } from "../../support/sandbox.ts";
import { byHand, within } from "./within.ts";

const cwd = sandbox()({
  "a.txt": "\ufeffone\r\ntwö",
  wide: Buffer.from("\ufeffé\n", "utf16le"),
  latin: Buffer.from("café", "latin1"),
  huge: "",
});
truncateSync(join(cwd, "huge"), 600e6);

test("reads a file from the run's folder, from its start each time", async () => {
  const file = input(byHand({ cwd }), "a.txt");
  const bytes = new TextEncoder().encode("\ufeffone\r\ntwö");
  expect(await file.text()).toBe("one\r\ntwö");
  expect(await Array.fromAsync(file.lines())).toEqual(["one", "twö"]);
  expect([await file.bytes(), await Array.fromAsync(file.chunks()), file.size]).toEqual([bytes, [bytes], 12]);
  expect(await input(byHand({ env: { HOME: cwd } }), "~/wide").text()).toBe("é\n");
});

symlinkSync("/dev/fd", join(cwd, "descriptors"));
symlinkSync("descriptors/0", join(cwd, "link"));

test.each(
  [
    "/dev/stdin",
    "/dev/fd/0",
    "/dev//./stdin",
    "/dev/../dev/fd/0",
    "descriptors/0",
    "link",
    ...(process.platform === "linux" ? ["/proc/self/fd/0", "/proc/thread-self/fd/0", `/proc/${process.pid}/fd/0`] : []),
  ].map((path, index) => [index, path]),
)("name %i for stdin gives the run's own", async (_index, path) => {
  for (const read of [(file) => file.text(), async (file) => (await Array.fromAsync(file.lines()))[0]])
    expect((await within((context) => read(input(context, path)), { cwd, stdin: "mine" })).return).toBe("mine");
});

test("/dev/null is not stdin, even if that is what the process has", async () => {
  expect((await within((context) => input(context, "/dev/null").text(), { stdin: "mine" })).return).toBe("");
});

test("a long file arrives whole, and its chunks can be kept", async () => {
  const bytes = Uint8Array.from({ length: 4_000_001 }, (_, index) => index % 251);
  await Bun.write(join(cwd, "long"), bytes);
  expect(Buffer.concat(await Array.fromAsync(input(byHand({ cwd }), "long").chunks())).equals(bytes)).toBe(true);
});

test.each([
  ["nope", "cannot read 'nope': there is no such file"],
  ["", "cannot read '': there is no such file"],
  ["a\n\x1b[2J", "cannot read 'a\\n\\x1b[2J': there is no such file"],
  [".", "cannot read '.': it is a folder"],
  ["huge", "cannot read 'huge': it is larger than the limit of 500 MB"],
])("%j is a CliError", async (path, message) => {
  for (const how of ["text", "bytes"]) {
    const { error } = await within((context) => input(context, path)[how](), { cwd });
    expect(error).toBeInstanceOf(CliError);
    expect(error.message).toBe(message);
  }
});

test.each([
  ["latin", "'latin'"],
  ["-", "stdin"],
])("invalid bytes in %s get one warning", async (path, name) => {
  const stdin = Buffer.from("café", "latin1");
  for (const read of [(file) => file.text(), async (file) => (await Array.fromAsync(file.lines()))[0]]) {
    const { stderr, return: text } = await within((context) => read(input(context, path)), { cwd, stdin });
    expect(text).toBe("caf\ufffd");
    expect(stderr).toMatch(new RegExp(`^warning: ${name} is not valid UTF-8[^\n]*\n$`));
  }
});

test("the bytes of stdin go on exactly where its lines left off", async () => {
  const property = fc.asyncProperty(fc.uint8Array(), fc.integer({ min: 1, max: 20 }), async (body, size) => {
    const all = Buffer.concat([Buffer.from("\ufeffé\r\n\n"), body]);
    async function* stdin() {
      for (let at = 0; at < all.length; at += size) yield all.subarray(at, at + size);
    }
    const work = async (context) => {
      for await (const line of input(context, "-").lines()) if (line === "") break;
      return [await input(context, "-").bytes(), await context.stdin.text()];
    };
    expect((await within(work, { stdin: stdin() })).return).toEqual([body, ""]);
  });
  await fc.assert(property, { seed: 1 });
});

test("and its text goes on where its chunks left off", async () => {
  async function* stdin() {
    yield* [Uint8Array.of(0xff, 0), "rest"];
  }
  const work = async (context) => {
    for await (const chunk of input(context, "-").chunks()) return [chunk, await context.stdin.text()];
  };
  expect((await within(work, { stdin: stdin() })).return).toEqual([Uint8Array.of(0xff, 0), "rest"]);
});

test("a stdin that was built by hand is read through its text", async () => {
  const stdin = input(byHand({ stdin: "é" }), "-");
  expect([await stdin.text(), await stdin.bytes(), stdin.size]).toEqual(["é", Uint8Array.of(0xc3, 0xa9), undefined]);
});

test("a stop ends a read that is waiting", async () => {
  const controller = new AbortController();
  async function* stdin() {
    yield "a";
    controller.abort("stopped");
    await new Promise(() => {});
  }
  const work = (context) =>
    input(context, "-")
      .text()
      .catch((reason) => reason);
  expect((await within(work, { stdin: stdin(), signal: controller.signal })).return).toBe("stopped");
});
