// Cheer uses a few names that Bun does not document. Without them it would not fail, but lose output or draw wrongly.
import { expect, test } from "bun:test";
import { join } from "node:path";
import { WriteStream } from "node:tty";
import { exec } from "../support/sandbox.ts";

const gone = (name, file) => `Bun ${Bun.version} no longer has ${name} as src/${file} expects it`;

test.each(["stdout", "stderr"])("without kWriteStreamFastPath, %s writes through _write", async (name) => {
  const program = `
    import { hideNativeWriter } from ${JSON.stringify(join(import.meta.dir, "../../src/platform/bun-output.ts"))};
    const stream = process.${name};
    const seen = [];
    const undo = hideNativeWriter(stream);
    stream._write = (data, _encoding, done) => (seen.push(String(data)), done());
    stream.write("hidden");
    console.log(JSON.stringify({ found: undo !== undefined, seen }));`;
  const { stdout, stderr } = await exec([process.execPath, "--eval", program]);
  expect(stderr + stdout, gone("kWriteStreamFastPath", "platform/bun-output.ts")).toBe(
    '{"found":true,"seen":["hidden"]}\n',
  );
});

test("a Bun.$ command gets its methods from ShellPromise", () => {
  // It is never awaited, so it never starts.
  const command = Bun.$`true`;
  for (const name of ["then", "quiet", "text", "json", "lines", "arrayBuffer", "bytes", "blob"]) {
    const message = gone(`ShellPromise.prototype.${name}`, "platform/bun-output.ts");
    expect(command[name], message).toBeFunction();
    expect(Bun.$.ShellPromise?.prototype[name], message).toBe(command[name]);
  }
});

test("a terminal's stream has _refreshSize", () => {
  expect(WriteStream.prototype._refreshSize, gone("_refreshSize", "features/kit/display/canvas.ts")).toBeFunction();
});

test("tty_wrap tells whether a descriptor is a terminal", () => {
  expect(process.binding("tty_wrap").isTTY, gone("tty_wrap", "platform/bun/process.ts")).toBeFunction();
});
