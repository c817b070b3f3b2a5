import { expect, test } from "bun:test";
import { Readable } from "node:stream";
import { command } from "create-cheer";
import { run } from "create-cheer/test";

async function* items() {
  yield* [1, 2, 3];
}
const iterable = (value) => Object.assign(value, { [Symbol.asyncIterator]: items });
const page = () => iterable({ data: [1], hasMore: true });
const fields = '{"data":[1],"hasMore":true}';

class Page {
  data = [1];
  hasMore = true;
  [Symbol.asyncIterator] = items;
}

class Job {
  id = 1;
  done = Promise.resolve();
  events = items();
}

const asJson = (result) => run(command("app").run(result).output(String), ["--json"]);

test.each([
  ["a plain page", page, fields],
  ["a page with no prototype", () => Object.assign(Object.create(null), page()), fields],
  ["a page with methods", () => ({ ...page(), next() {} }), fields],
  ["an instance with toJSON", () => Object.assign(new Page(), { toJSON: () => ({ id: 1 }) }), '{"id":1}'],
  ["an array that also gives further pages", () => iterable([1]), "[1]"],
  ["nested pages", () => ({ plain: page(), list: [new Page()] }), `{"plain":${fields},"list":[${fields}]}`],
  ["an instance that keeps a promise and a generator", () => new Job(), '{"id":1,"done":{},"events":{}}'],
  ["an async generator", items, "[1,2,3]"],
  ["an object that has only methods", () => iterable({ byPage() {} }), "[1,2,3]"],
  ["an instance", () => new Page(), "[1,2,3]"],
  ["a Node stream", () => Readable.from(items()), "[1,2,3]"],
  ["a web stream", () => ReadableStream.from(items()), "[1,2,3]"],
])("--json prints %s", async (_, result, json) => {
  expect(await asJson(result)).toMatchObject({ stdout: `${json}\n`, stderr: "", exitCode: 0 });
});

test.each([
  ["an async generator", items],
  ["a promise", () => Promise.resolve([1])],
])("--json refuses a field that is only %s", async (_, make) => {
  const stderr = expect.stringContaining("'rows' is still to be waited for");
  expect(await asJson(() => ({ rows: make() }))).toMatchObject({ stdout: "", stderr, exitCode: 1 });
});

test("outputEach prints each page's fields", async () => {
  const app = command("app")
    .run(() => [page(), new Page()])
    .outputEach(String);
  expect((await run(app, ["--json"])).stdout).toBe(`${fields}\n${fields}\n`);
});
