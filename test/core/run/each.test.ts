import { expect, test } from "bun:test";
import { command, run as runQuietly } from "create-cheer";
import { run } from "create-cheer/test";

function counting(log = []) {
  return command("app")
    .option("unit", { default: "kg" })
    .option("fail", { type: "boolean" })
    .run(async function* ({ fail }, { defer, print }) {
      defer(() => log.push("cleanup"));
      try {
        yield 1;
        print("between");
        if (fail) throw new Error("broke");
        yield 2n;
      } finally {
        log.push("closed");
      }
    })
    .afterRun((items) => log.push("after") && items)
    .outputEach((item, { args }) => `${item} ${args.unit}`);
}

test("prints each item as it comes, and reads them all before the cleanup", async () => {
  const log = [];
  expect(await run(counting(log))).toMatchObject({ stdout: "1 kg\nbetween\n2 kg\n", return: [1, 2n] });
  expect(log).toEqual(["after", "closed", "cleanup"]);
});

test("--json prints a line for each, and a failure keeps those before it", async () => {
  expect(await run(counting(), ["--json"])).toMatchObject({ stdout: "1\n2\n", stderr: "between\n" });
  expect(await run(counting(), ["--json", "--fail"])).toMatchObject({ stdout: "1\n", exitCode: 1 });
});

test("run gives the list and prints none of it", async () => {
  let written = "";
  const stdout = { write: (text) => (written += text) };
  expect([await runQuietly(counting(), [], { stdout }), written]).toEqual([[1, 2n], "between\n"]);
});

test("a stop ends an endless generator that never waits", async () => {
  const controller = new AbortController();
  const root = command("app")
    .run(function* () {
      setTimeout(() => controller.abort());
      for (;;) yield "";
    })
    .outputEach(String);
  expect((await run(root, [], { signal: controller.signal })).exitCode).toBe(130);
});

test.each(["text", undefined, {}])("the result %j is a mistake", async (result) => {
  const { error } = await run(
    command("app")
      .run(() => result)
      .outputEach(String),
  );
  expect(error.message).toContain("outputEach() needs an iterable");
});

test("output gets the args that the handler had", async () => {
  const root = command("app")
    .beforeRun((args) => ({ ...args, unit: "kg" }))
    .run(() => 1)
    .output((weight, { args }) => `${weight} ${args.unit}`);
  expect((await run(root)).stdout).toBe("1 kg\n");
});
