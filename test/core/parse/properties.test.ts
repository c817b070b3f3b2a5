import { describe, expect, test } from "bun:test";
import { run as runQuietly, UsageError } from "create-cheer";
import { run } from "create-cheer/test";
import * as fc from "fast-check";
import ship from "../../fixtures/ship.ts";
import { app, declare, echoing } from "../../support/cases.ts";

const settings = { seed: 20261220, numRuns: 500 };
const text = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("", "-", "--", "-x", "=", "--help", "-5", "help"));

/** Every legal way to give one value to an option. */
function spelling(long, short, value) {
  const ways = [[`--${long}=${value}`], [`-${short}=${value}`]];
  if (!/^-(?!\.?\d|$)/.test(value)) ways.push([`--${long}`, value], [`-${short}`, value]);
  if (value !== "" && value[0] !== "=") ways.push([`-${short}${value}`]);
  return fc.constantFrom(...ways);
}

/** Shuffles the queues into one list, keeping the order within each. */
function interleave(queues, picks) {
  const left = queues.filter((queue) => queue.length).map((queue) => [...queue]);
  const merged = [];
  for (let turn = 0; left.length; turn++) {
    const index = picks[turn % picks.length] % left.length;
    merged.push(...left[index].shift());
    if (!left[index].length) left.splice(index, 1);
  }
  return merged;
}

test("any values, in any legal spelling, parse back to themselves", async () => {
  const root = app(
    {
      name: { short: "n" },
      size: { type: "integer", short: "s" },
      ratio: { type: "float", short: "r" },
      tag: { multi: true, short: "t" },
      force: { type: "boolean", short: "f" },
      verbose: { type: "count", short: "v" },
    },
    { files: { multi: true } },
  );
  const values = fc.record({
    name: text,
    size: fc.maxSafeInteger(),
    ratio: fc.double({ noNaN: true, noDefaultInfinity: true }).map((ratio) => ratio + 0),
    tag: fc.array(text, { maxLength: 4 }),
    force: fc.boolean(),
    verbose: fc.nat(4),
    files: fc.array(text, { maxLength: 4 }),
  });
  const lines = values.chain((args) => {
    const forceWays = args.force ? ["-f", "--force", "--force=yes"] : ["--no-force", "-f=0", "--force=False"];
    const firstOdd = args.files.findIndex((file) => file.startsWith("-"));
    const plain = firstOdd < 0 ? args.files : args.files.slice(0, firstOdd);
    const queues = fc.tuple(
      fc.tuple(spelling("name", "n", args.name)),
      fc.tuple(spelling("size", "s", String(args.size))),
      fc.tuple(spelling("ratio", "r", String(args.ratio))),
      fc.tuple(...args.tag.map((tag) => spelling("tag", "t", tag))),
      fc.constantFrom(...forceWays).map((word) => [[word]]),
      fc.constantFrom(Array(args.verbose).fill(["--verbose"]), args.verbose ? [[`-${"v".repeat(args.verbose)}`]] : []),
      fc.constant(plain.map((file) => [file])),
    );
    return fc
      .tuple(queues, fc.array(fc.nat(), { minLength: 5 }))
      .map(([all, picks]) => ({ args, argv: [...interleave(all, picks), "--", ...args.files.slice(plain.length)] }));
  });
  await fc.assert(
    fc.asyncProperty(lines, async ({ args, argv }) => {
      expect((await run(root, argv)).return).toEqual({ ...args });
    }),
    settings,
  );
});

test("any argv gives a result or a UsageError, and never prints a control character", async () => {
  const known =
    "db up deploy push help -- - -v -fj -t --jobs --canary --all --no-verify --token --color --region —all 1 .5";
  const word = fc.oneof(
    { arbitrary: fc.constantFrom(...known.split(" ")), weight: 5 },
    text,
    fc.tuple(fc.constantFrom("-", "--", "--no-", "--jobs=", "--format="), text).map((parts) => parts.join("")),
  );
  await fc.assert(
    fc.asyncProperty(fc.constantFrom([], ["deploy"], ["db", "up"]), fc.array(word), async (path, words) => {
      let written = "";
      const sink = { write: (data) => (written += data) };
      const result = await runQuietly(ship, [...path, ...words], { env: {}, stdout: sink, stderr: sink });
      expect(/^error: /m.test(written)).toBe(result instanceof UsageError);
      expect(written.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
    }),
    { ...settings, numRuns: 2000 },
  );
});

describe.each(["constructor", "__proto__", "valueOf", "hasOwnProperty", "then"])("%s is an ordinary name", (name) => {
  const long = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

  test("for an option or argument", async () => {
    const option = echoing(declare({ [name]: { multi: true } }).beforeRun((args) => ({ ...args })));
    expect(Object.entries((await run(option, [`--${long}`, "x"])).return)).toEqual([[name, ["x"]]]);
    expect(Object.entries((await run(app({}, { [name]: {} }))).return)).toEqual([[name, undefined]]);
  });

  test("for a command", async () => {
    const root = declare().subcommand(declare({}, {}, name).run(() => "ran"));
    expect((await run(root, [name])).return).toBe("ran");
    expect((await run(ship, [name])).error.kind).toBe("unknown-command");
    expect((await run(ship, [`--${name}`])).error.kind).toBe("unknown-option");
  });
});

describe("large input", () => {
  const root = app(
    {
      tag: { multi: true },
      all: { multi: true, numArgs: [1, Infinity] },
      v: { type: "count", short: "v" },
      f: { type: "float" },
    },
    { files: { multi: true } },
  );
  const huge = "x".repeat(1_000_000);

  test("200,000 arguments", async () => {
    expect((await run(root, Array(200_000).fill("a"))).return.files).toHaveLength(200_000);
    expect((await run(root, ["--all", ...Array(200_000).fill("a")])).return.all[0]).toHaveLength(200_000);
  });
  test("100,000 repeats of an option", async () => {
    expect((await run(root, Array(100_000).fill(["--tag", "a"]).flat())).return.tag).toHaveLength(100_000);
  });
  test("a word of 1 MB", async () => {
    expect((await run(root, [`--tag=${huge}`, `-${"v".repeat(1e6)}`])).return).toMatchObject({ tag: [huge], v: 1e6 });
  });
  test.each([
    ["option", root, [`--${huge}`]],
    ["command", ship, [huge]],
    ["choice", ship, ["db", "up", "--format", huge]],
    ["number", root, ["--f", `${"1".repeat(1e6)}x`]],
    ["number with commas", root, ["--f", `${"1,".repeat(5e5)}x`]],
    ["dashed word", ship, [`—${huge}`]],
    ["argument", ship, ["push", huge]],
  ])("an unknown %s of 1 MB gets a short message", async (_what, tree, argv) => {
    const { exitCode, stderr } = await run(tree, argv);
    expect(exitCode).toBe(2);
    expect(stderr.length).toBeLessThan(600);
  });
});

test("pairs, negations, optional values and passed-on options parse back to themselves", async () => {
  const root = app(
    {
      define: { keyValue: true, short: "D", shortAliases: ["P"] },
      retry: { type: "integer", negatable: true, short: "r" },
      tag: { short: "t", defaultMissingValue: "bare", requireEquals: false },
      level: { choices: ["Debug", "info"], ignoreCase: true, short: "l" },
      ask: { type: "boolean", short: "i", long: false, overrides: ["force"] },
      force: { type: "boolean", short: "f" },
    },
    { rest: { multi: true, allowHyphenValues: true } },
  );
  const values = fc.record({
    pairs: fc.array(
      fc.tuple(
        text.filter((key) => key !== "" && !key.includes("=")),
        text,
      ),
      { maxLength: 4 },
    ),
    retries: fc.array(fc.option(fc.nat(), { nil: false }), { minLength: 1, maxLength: 3 }),
    tag: text,
    level: fc
      .constantFrom("Debug", "info")
      .chain((level) => fc.tuple(fc.constant(level), fc.mixedCase(fc.constant(level)))),
    switches: fc.array(fc.constantFrom("-i", "-f"), { minLength: 1, maxLength: 3 }),
    rest: fc.array(fc.constantFrom("--odd", "--odd=1", "-z", "-fz", "word", "--no-odd"), { maxLength: 3 }),
  });
  const lines = values.chain(({ pairs, retries, tag, level, switches, rest }) => {
    const queues = fc.tuple(
      fc.tuple(...pairs.map((pair, index) => spelling("define", index % 2 ? "D" : "P", pair.join("=")))),
      fc.tuple(
        ...retries.map((count) => (count === false ? fc.constant(["--no-retry"]) : spelling("retry", "r", `${count}`))),
      ),
      fc.tuple(spelling("tag", "t", tag)),
      fc.tuple(spelling("level", "l", level[1])),
      ...[switches, rest].map((words) => fc.constant(words.map((word) => [word]))),
    );
    const ask = switches.at(-1) === "-i";
    const args = {
      rest,
      define: Object.fromEntries(pairs),
      retry: retries.at(-1),
      tag,
      level: level[0],
      ask,
      force: !ask,
    };
    return fc
      .tuple(queues, fc.array(fc.nat(), { minLength: 5 }))
      .map(([all, picks]) => ({ args, argv: interleave(all, picks) }));
  });
  await fc.assert(
    fc.asyncProperty(lines, async ({ args, argv }) => {
      expect((await run(root, argv)).return).toEqual(args);
    }),
    settings,
  );
});
