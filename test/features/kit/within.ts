import { command } from "create-cheer";
import { run } from "create-cheer/test";

/** Runs work as the handler of an app whose `--token` is a secret, with `--json` among its options. */
export function within(work, { argv = [], ...options } = {}) {
  const app = command("app")
    .option("token", { secret: true })
    .run((_args, context) => work(context))
    .output(() => "");
  return run(app, argv, options);
}

/** A context such as a test writes out, with what was written to it. */
export function byHand({ columns, stdin = "", ...fields } = {}) {
  const written = { stdout: "", stderr: "" };
  const stream = (name) => ({
    write(data) {
      written[name] += Buffer.from(data);
    },
    isTTY: columns !== undefined,
    columns,
  });
  return {
    written,
    root: command("app"),
    prog: "app",
    path: [],
    env: {},
    cwd: "/",
    json: false,
    stdin: {
      text: async () => stdin,
      lines: async function* () {
        yield* stdin.split("\n");
      },
      isTTY: false,
    },
    stdout: stream("stdout"),
    stderr: stream("stderr"),
    signal: new AbortController().signal,
    defer() {},
    ...fields,
  };
}
