import { expect, test } from "bun:test";
import { command } from "create-cheer";
import { run } from "create-cheer/test";

test("captures every way of writing, in order", async () => {
  const root = command("app").run(async (_args, { print, stdout, stderr }) => {
    print("print");
    console.error("error %d", 1);
    console.log("log", { a: 1 });
    stderr.write("stderr\n");
    await new Promise((done) => process.stdout.write("process.stdout\n", done));
    process.stderr.write(Buffer.from("process.stderr\n"));
    for (const byte of Buffer.from("é\n")) stdout.write(new Uint8Array([byte]));
    console.write("write\n");
    console.warn("warn");
    return "result";
  });
  expect(await run(root)).toEqual({
    return: "result",
    output: "print\nerror 1\nlog { a: 1 }\nstderr\nprocess.stdout\nprocess.stderr\né\nwrite\nwarn\n",
    stdout: "print\nlog { a: 1 }\nprocess.stdout\né\nwrite\n",
    stderr: "error 1\nstderr\nprocess.stderr\nwarn\n",
    exitCode: 0,
    error: undefined,
  });
});

test("keeps runs apart, and puts the console back", async () => {
  const before = [console.log, process.stdout.write, process.exit];
  const root = command("app")
    .argument("id")
    .run(async ({ id }) => {
      console.log(id);
      await Bun.sleep(id % 5);
      process.stdout.write(id);
    });
  const ids = Array.from({ length: 50 }, (_, id) => String(id));
  const results = await Promise.all(ids.map((id) => run(root, [id])));
  expect(results.map(({ output }) => output)).toEqual(ids.map((id) => `${id}\n${id}`));
  expect([console.log, process.stdout.write, process.exit]).toEqual(before);
});

test("the environment and stdin are empty unless given", async () => {
  const root = command("app").run(async (_args, { env, stdin }) => [env, await stdin.text(), stdin.isTTY]);
  expect((await run(root)).return).toEqual([{}, "", false]);
});

test("an exit code that a handler sets is the run's, not the test runner's", async () => {
  const setting = command("app").run(() => {
    process.exitCode = 3;
  });
  expect((await run(setting)).exitCode).toBe(3);
  expect(process.exitCode ?? 0).toBe(0);
  expect(await run(command("app").run(() => process.exit(4)))).toMatchObject({ exitCode: 4, output: "" });
});

test("a signal stops a run as Ctrl-C would", async () => {
  const controller = new AbortController();
  const root = command("app").run(async (_args, { signal, defer, print }) => {
    defer(() => print("cleaned"));
    setTimeout(() => controller.abort());
    await new Promise((resolve) => signal.addEventListener("abort", resolve));
  });
  expect(await run(root, [], { signal: controller.signal })).toMatchObject({ exitCode: 130, output: "cleaned\n" });
});
