// The option keys `path` and `merge`.
import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { check, tree } from "create-cheer";
import { complete } from "create-cheer/completion";
import { run } from "create-cheer/test";
import { app, declare, echoing } from "../../support/cases.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();

describe("path", () => {
  const runWith = (spec, value, argv = [], env = {}) => {
    const top = folder({ "a,b/app.json": { out: value }, "a,b/below/x": "" });
    const root = echoing(declare({ out: { path: true, env: "OUT", ...spec } }).config({ upward: true }));
    const options = { cwd: join(top, "a,b/below"), env: { HOME: "/home/me", ...env } };
    return run(root, argv, options).then(({ stderr, return: args }) =>
      args ? JSON.parse(JSON.stringify(args.out).replaceAll(`${top}/a,b`, "DIR").replaceAll(top, "TOP")) : stderr,
    );
  };

  test.each([
    [{}, "dist", "DIR/dist"],
    [{}, ".", "DIR"],
    [{}, "../x", "TOP/x"],
    [{}, 2024, "DIR/2024"],
    [{}, "~/x", "/home/me/x"],
    [{}, "~x", "DIR/~x"],
    [{}, "/etc/../x/", "/etc/../x/"],
    [{}, "-", "-"],
    [{}, "", ""],
    [{ path: false }, "dist", "dist"],
    [{ default: "d" }, null, "d"],
    [{ negatable: true }, false, false],
    [{ defaultMissingValue: true }, true, true],
    [{ parse: (path) => `<${path}>` }, "x", "<DIR/x>"],
    [{ multi: true }, ["x", "-", "/y"], ["DIR/x", "-", "/y"]],
    [{ multi: true, numArgs: 2 }, [["x", "y"]], [["DIR/x", "DIR/y"]]],
    [{ valueDelimiter: ",", numArgs: 3 }, ["x,~/y", "z"], ["DIR/x", "/home/me/y", "DIR/z"]],
    [{ keyValue: true }, { a: "x", b: "" }, { a: "DIR/x", b: "" }],
    [{ keyValue: true }, ["a=x=y"], { a: "DIR/x=y" }],
    [{ keyValue: true, valueDelimiter: "," }, "a=x,b=y", { a: "DIR/x", b: "DIR/y" }],
    [{ keyValue: true }, "x", expect.stringContaining("must be KEY=VALUE")],
  ])("%j reads %j as %j", async (spec, value, expected) => {
    expect(await runWith(spec, value)).toEqual(expected);
  });

  test("other sources are untouched, and so is ~/ without a home", async () => {
    expect(await runWith({ multi: true, merge: true }, "a", ["--out=~/c"], { OUT: "b" })).toEqual([
      "DIR/a",
      "b",
      "~/c",
    ]);
    expect(await runWith({}, "~/x", [], { HOME: "" })).toBe("~/x");
  });

  test("each file has its own folder, and stdin has none", async () => {
    const cwd = folder({ "xdg/app/config.json": { out: "u" }, ".config/app.json": { out: "p" }, "x/y": { out: "c" } });
    const root = echoing(declare({ out: { path: true, multi: true, merge: true } }).config({ rc: true }));
    const outOf = async (...argv) =>
      (await run(root, argv, { cwd, env: { XDG_CONFIG_HOME: join(cwd, "xdg") }, stdin: "out: s" })).return.out;
    expect(await outOf()).toEqual([join(cwd, "xdg/app/u"), join(cwd, ".config/p")]);
    expect(await outOf("--config", "x/y")).toEqual([join(cwd, "x/c")]);
    expect(await outOf("--config", "-")).toEqual(["s"]);
  });
});

describe("merge", () => {
  function runWith(spec, { user, project, env, line = "" }, others = {}) {
    const cwd = folder({ "xdg/app/config.json": { x: user }, "app.json": { x: project }, "named.json": { x: "n" } });
    const root = declare({ x: { merge: true, env: "X", ...spec }, ...others })
      .config()
      .run(({ x }, { source }) => [x, source("x")]);
    return run(root, line.split(" ").filter(Boolean), { cwd, env: { XDG_CONFIG_HOME: join(cwd, "xdg"), X: env } });
  }
  const list = { multi: true, default: ["d"] };
  const everywhere = { user: ["u"], project: ["p", "u"], env: "e", line: "--x a --x b" };

  test.each([
    [list, everywhere, ["u", "p", "u", "e", "a", "b"], "argv"],
    [list, { user: "u", env: "e" }, ["u", "e"], "env"],
    [list, { user: "u", project: "p" }, ["u", "p"], "config"],
    [list, { user: "u", project: [] }, ["u"], "config"],
    [list, { project: [] }, [], "config"],
    [list, { line: "--x a" }, ["a"], "argv"],
    [list, {}, ["d"], "default"],
    [list, { ...everywhere, line: "--config named.json" }, ["n", "e"], "env"],
    [{ ...list, merge: false }, everywhere, ["a", "b"], "argv"],
    [{ ...list, config: "user" }, everywhere, ["u", "e", "a", "b"], "argv"],
    [{ ...list, config: false }, everywhere, ["e", "a", "b"], "argv"],
    [{ type: "integer", valueDelimiter: "," }, { user: [1], env: "2, 3", line: "--x 4,5" }, [1, 2, 3, 4, 5], "argv"],
    [{ multi: true, parse: (x) => [x] }, { user: "u", line: "--x a" }, [["u"], ["a"]], "argv"],
    [{ multi: true, numArgs: 1 }, { user: [["u"]], line: "--x a" }, [["u"], ["a"]], "argv"],
    [{ multi: true, numArgs: 2, flatten: true }, { user: ["u", "v"], line: "--x a b" }, ["u", "v", "a", "b"], "argv"],
    [{ numArgs: 2 }, { user: ["u", "v"], line: "--x a b" }, ["u", "v", "a", "b"], "argv"],
    [
      { keyValue: true, type: "integer", default: { d: 0 } },
      { user: { a: 1, b: 1, c: 1 }, project: { b: 2, c: null }, env: "e=3", line: "--x e=4" },
      { a: 1, b: 2, c: 1, e: 4 },
      "argv",
    ],
    [{ keyValue: true, parse: JSON.parse }, { user: { a: "{", b: "2" }, line: "--x a=1" }, { a: 1, b: 2 }, "argv"],
  ])("%j with %j", async (spec, sources, value, source) => {
    expect((await runWith(spec, sources)).return).toEqual([value, source]);
  });

  test.each([
    [{ type: "integer" }, { user: "x", project: 1, line: "--x 1" }, /from the key 'x' in \S+config\.json/],
    [{ validate: (x) => (x === "e" ? "no" : undefined) }, everywhere, /from the environment variable X/],
  ])("an error names the source that it is in: %j", async (spec, sources, place) => {
    expect((await runWith({ multi: true, ...spec }, sources)).stderr).toMatch(place);
  });

  test("an implied value adds to weaker sources, and a stronger conflict rules all out", async () => {
    const others = { all: { type: "boolean", implies: { x: ["i"] } }, none: { type: "boolean", conflictsWith: ["x"] } };
    expect((await runWith(list, { user: "u", env: "e", line: "--all" }, others)).return[0]).toEqual(["u", "e", "i"]);
    expect((await runWith(list, { user: "u", env: "e", line: "--none" }, others)).return[0]).toEqual(["d"]);
  });

  test("it needs no config(), and a key may be __proto__", async () => {
    const root = app({ x: { keyValue: true, merge: true, env: "X", parse: (x) => x } });
    const { x } = (await run(root, ["--x", "a=2"], { env: { X: "__proto__=1" } })).return;
    expect(JSON.stringify(x)).toBe('{"__proto__":"1","a":"2"}');
  });

  test("a subcommand's table replaces the key above it", async () => {
    const root = declare({ x: { ...list, merge: true } })
      .config()
      .subcommand(echoing(declare({}, {}, "sub")));
    const cwd = folder({ "app.json": { x: "top", sub: { x: "sub" } } });
    expect((await run(root, ["--x", "a", "sub"], { cwd })).return.x).toEqual(["sub", "a"]);
  });

  test("a secret from each source is masked", async () => {
    const root = declare({ x: { multi: true, merge: true, secret: true } })
      .config()
      .run(({ x }) => Promise.reject(new Error(x.join(" "))));
    const { stderr } = await run(root, ["--x", "hunter2"], { cwd: folder({ "app.json": { x: "swordfish" } }) });
    expect(stderr).toContain("*** ***");
  });

  test("a completer sees the sum", async () => {
    const root = echoing(
      declare({ x: { ...list, merge: true, env: "X" }, y: { complete: (_, { x }) => [x.join("+")] } }).config(),
    );
    const options = { cwd: folder({ "app.json": { x: "p" } }), env: { X: "e" } };
    expect(await complete(root, ["--x", "a", "--y", ""], options)).toMatchObject([{ value: "p+e+a" }]);
  });
});

test("tree shows both keys", async () => {
  const keys = { multi: true, path: true, merge: true };
  expect((await tree(app({ x: keys }))).options).toMatchObject([keys]);
});

test.each([
  [{ x: { merge: true } }, {}, "has merge, so it must be a list or have keyValue"],
  [{ x: { type: "count", merge: true } }, {}, "has merge, so it must be a list"],
  [{ x: { type: "integer", path: true } }, {}, "has path, so it must take text"],
  [{ x: { choices: ["a"], path: true } }, {}, "has path, so it cannot have choices"],
  [{ x: { path: "file" } }, {}, "needs true or false as its path"],
  [{}, { x: { path: true } }, "has 'path', which is not a key of an argument"],
  [{}, { x: { multi: true, merge: true } }, "has 'merge', which is not a key of an argument"],
])("check refuses %j %j", async (options, args, message) => {
  await expect(check(app(options, args))).rejects.toThrow(message);
});
