import { describe } from "bun:test";
import { app, cases, declare, echoing, refused } from "../../support/cases.ts";

const flag = (more) => ({ type: "boolean", ...more });
const missing = (...says) => refused("missing-required", ...says);

describe("conflicts", () => {
  const options = {
    a: flag({ env: "A", conflictsWith: ["b"] }),
    b: { env: "B", default: "default", conflictsWith: ["c"] },
    c: flag({ env: "C" }),
    stdin: flag({ conflictsWith: ["file"] }),
  };
  cases(app(options, { file: {} }), [
    ["--a", { a: true, b: "default" }],
    ["--b x --a", refused("conflict", "--a cannot be used with --b")],
    ["--no-a --b x", { a: false, b: "x" }],
    ["--a", { a: true, b: "default" }, { B: "x" }],
    ["--b x", { a: false, b: "x" }, { A: "1" }],
    ["", refused("conflict", "variable A", "variable B"), { A: "1", B: "x" }],
    ["--a", { a: true, b: "default", c: true }, { B: "x", C: "1" }],
    ["--stdin f", refused("conflict", "<file>")],
  ]);
});

describe("requires", () => {
  cases(app({ user: { requires: ["password", "tls"] }, password: { env: "P", default: "x" }, tls: flag() }), [
    ["", { user: undefined }],
    ["--user u", missing("--password <password> (or the variable P), needed by --user", "--tls, needed by --user")],
    ["--user u --no-tls", missing("--tls"), { P: "p" }],
    ["--user u --tls", { password: "p" }, { P: "p" }],
  ]);
});

describe("required unless", () => {
  cases(app({ x: { requiredUnless: ["a", "b"] }, a: flag(), b: { default: "b" } }), [
    ["", missing("--x <x>, needed without --a or --b")],
    ["--a", { x: undefined }],
    ["--x 1", { x: "1" }],
  ]);
  cases(app({ x: { requiredUnlessAll: ["a", "b"] }, a: flag(), b: flag() }), [
    ["--a", missing("needed unless you give --a and --b")],
    ["--a --b", { x: undefined }],
  ]);
});

describe("required if", () => {
  const others = { env: { default: "prod" }, force: flag(), tags: { multi: true } };
  cases(app({ ...others, x: { requiredIf: { env: ["prod", "staging"], tags: "hot" } } }), [
    ["", missing("needed when --env is prod or staging")],
    ["--env dev", { x: undefined }],
    ["--env dev --tags a --tags hot", missing("when --tags is hot")],
    ["--x 1", { x: "1" }],
  ]);
  cases(app({ ...others, x: { requiredIfAll: { env: "prod", force: true } } }), [
    ["", { x: undefined }],
    ["--force", missing("needed when --env is prod and --force is given")],
    ["--force --env dev", { x: undefined }],
  ]);
});

describe("groups", () => {
  const grouped = (rule) =>
    echoing(declare({ a: flag({ env: "A" }), b: flag() }).group("g", { options: ["a", "b"], ...rule }));
  cases(grouped({ mutuallyExclusive: true }), [
    ["", { a: false }],
    ["--a --b", refused("conflict", "--a", "--b")],
    ["--b", { a: false, b: true }, { A: "1" }],
  ]);
  cases(grouped({ coOccurring: true }), [
    ["--no-a", { a: false }],
    ["--b", missing("--a (or the variable A), needed by --b")],
    ["--a --b", { a: true }],
  ]);
  cases(grouped({ required: true }), [
    ["--no-b", missing("one of --a, --b")],
    ["--b --a", { b: true }],
  ]);
});

describe("across levels", () => {
  const child = declare({ c: flag({ conflictsWith: ["a"] }) }, {}, "child").validate(async ({ c }) =>
    c ? "child says no" : undefined,
  );
  const root = declare({ a: flag({ requires: ["b"] }), b: flag() })
    .validate(({ b }) => (b ? "root says no" : undefined))
    .subcommand(echoing(child));
  cases(root, [
    ["--a child", missing("--b")],
    ["--a child --c", refused("conflict")],
    ["--b child --c", refused("validation", "root says no")],
    ["child --c", refused("validation", "child says no")],
  ]);
});

describe("all that is missing is listed at once, each thing once", () => {
  const options = { a: { required: true }, b: { requiredUnless: ["c"] }, c: {}, d: flag({ requires: ["a"] }) };
  cases(app(options, { file: { required: true } }), [
    ["--d", missing("values:\n       <file>\n       --a <a>\n       --b <b>, needed without --c\n\nUsage")],
  ]);
});
