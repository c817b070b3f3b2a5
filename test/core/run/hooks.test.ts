import { expect, test } from "bun:test";
import { command, DefinitionError } from "create-cheer";
import { run } from "create-cheer/test";

function traced(failAt) {
  const log = [];
  const step = (name) => async (value) => {
    log.push(name);
    if (name === failAt) throw new Error(name);
    return { ...value, [name]: true };
  };
  const leaf = command("leaf")
    .option("size", { type: "integer" })
    .beforeRun(step("before1"))
    .persistentBeforeRun(step("leaf"))
    .beforeRun(step("before2"))
    .run(step("handler"))
    .afterRun(step("after1"))
    .afterRun(step("after2"));
  const root = command("app")
    .version("1")
    .persistentBeforeRun(step("root1"))
    .subcommand(command("middle").persistentBeforeRun(step("middle")).subcommand(leaf))
    .persistentBeforeRun(step("root2"))
    .beforeRun(step("the root's own beforeRun"))
    .run(step("the root's own handler"))
    .afterRun(step("the root's own afterRun"));
  return { root, log };
}

const order = ["root1", "root2", "middle", "leaf", "before1", "before2", "handler", "after1", "after2"];

test("hooks run root first, each given what the last returned", async () => {
  const { root, log } = traced();
  const result = await run(root, ["middle", "leaf", "--size", "1"]);
  expect(log).toEqual(order);
  expect(Object.keys(result.return)).toEqual(["size", ...order]);
});

test.each(order)("a throw in %s skips the rest", async (name) => {
  const { root, log } = traced(name);
  expect(await run(root, ["middle", "leaf"])).toMatchObject({ exitCode: 1, stderr: `error: ${name}\n` });
  expect(log).toEqual(order.slice(0, order.indexOf(name) + 1));
});

test.each(["--help", "--version", "middle", "middle leaf -h", "middle leaf --size x"])(
  "none runs for %s",
  async (line) => {
    const { root, log } = traced();
    await run(root, line.split(" "));
    expect(log).toEqual([]);
  },
);

test("a before-hook that returns nothing is named", async () => {
  const leaf = command("leaf").run(() => "ran");
  const named = command("app")
    .persistentBeforeRun(function connect() {})
    .subcommand(leaf);
  const { error, exitCode } = await run(named, ["leaf"]);
  expect(error).toBeInstanceOf(DefinitionError);
  expect(error.message).toBe("app: its persistentBeforeRun hook 'connect' must return the args, but returned nothing");
  expect(exitCode).toBe(1);

  const unnamed = leaf.beforeRun((args) => args).beforeRun(async () => {});
  expect((await run(unnamed)).stderr).toContain("leaf: its beforeRun hook number 2 must return the args");
});

test("an after-hook's result replaces the handler's, even if it is undefined", async () => {
  const root = command("app")
    .run(() => 1)
    .afterRun(() => {});
  expect(await run(root)).toMatchObject({ return: undefined, exitCode: 0 });
});
