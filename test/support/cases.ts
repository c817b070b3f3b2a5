import { expect, test } from "bun:test";
import { command } from "create-cheer";
import { run } from "create-cheer/test";

/** Adds a handler that returns its args. */
export const echoing = (built) => built.run((args) => args);

/** A command `app` with these options and arguments, by name, and no handler yet. */
export function declare(options = {}, args = {}, name = "app") {
  let built = command(name);
  for (const [key, spec] of Object.entries(options)) built = built.option(key, spec);
  for (const [key, spec] of Object.entries(args)) built = built.argument(key, spec);
  return built;
}

/** The same, returning its args. */
export const app = (options, args) => echoing(declare(options, args));

/** Stands for a usage error of this kind whose text holds each of `says`. */
export const refused = (kind, ...says) => ({ refusal: { kind, says } });

/** Stands for help or a version that holds this text. */
export const prints = (text) => ({ printed: text });

/** One test for each `[line, expected, env?]`. A line is words with single spaces, or a list. Args may be a part. */
export function cases(root, rows) {
  for (const [line, expected, env] of rows) {
    const argv = typeof line === "string" ? line.split(" ").filter(Boolean) : line;
    test(`${JSON.stringify(argv)}${env ? ` with ${JSON.stringify(env)}` : ""}`, async () => {
      const result = await run(root, argv, { env });
      if (expected.refusal) {
        expect(result).toMatchObject({ exitCode: 2, stdout: "", error: { kind: expected.refusal.kind } });
        for (const text of expected.refusal.says) expect(result.stderr).toContain(text);
      } else if (expected.printed) {
        expect(result).toMatchObject({ exitCode: 0, stderr: "", return: undefined });
        expect(result.stdout).toContain(expected.printed);
      } else {
        expect(result).toMatchObject({ exitCode: 0, stderr: "" });
        for (const [name, value] of Object.entries(expected)) expect(result.return[name]).toEqual(value);
      }
    });
  }
}
