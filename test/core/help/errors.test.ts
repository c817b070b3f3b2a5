import { describe, expect, test } from "bun:test";
import { run } from "create-cheer/test";
import ship from "../../fixtures/ship.ts";
import { app, cases, declare, refused } from "../../support/cases.ts";

test("an error says what is wrong, the remedy, the usage and the way to help", async () => {
  expect((await run(ship, ["db", "up", "--format", "jsn"])).stderr).toBe(
    `error: invalid value 'jsn' for --format: must be one of json, table
 hint: did you mean 'json'?

Usage: ship db migrate [options] [files]...

For more information, try 'ship db migrate --help'.
`,
  );
});

describe("hints", () => {
  cases(ship, [
    ["dpeloy", refused("unknown-command", "did you mean 'deploy'?")],
    ["migrate", refused("unknown-command", "did you mean 'db migrate'?")],
    [["db", "up", "— a quote", "-j", "1,5"], refused("invalid-value", "comma")],
    ["hlep", refused("unknown-command", "did you mean 'help'?")],
    ["version", refused("unknown-command", "did you mean '--version'?")],
    ["zzz", refused("unknown-command", "the commands are deploy, db, push\n")],
    ["db up --fromat", refused("unknown-option", "did you mean '--format'?")],
    ["db up --dry", refused("unknown-option", "did you mean '--dry-run'?")],
    ["db up --no-froce", refused("unknown-option", "did you mean '--no-force'?")],
    ["db up -force", refused("unknown-option", "'--force', with two dashes")],
    ["db up --f", refused("unknown-option", "did you mean '-f'?")],
    ["deploy b --verify false", refused("unexpected-argument", "--verify=false")],
    ["deploy b —all", refused("unexpected-argument", "typographic dash", "type --all")],
    ["–v push", refused("unknown-command", "typographic dash", "type -v")],
    ["deploy —region", refused("missing-required", "typographic dash")],
    [["\x1b[31m\n\u202e"], refused("unknown-command", "'\\x1b[31m\\n\\u202e'")],
  ]);

  test("a dashed word that passes as a value gets a warning only if it spells an option", async () => {
    expect((await run(ship, ["db", "up", "—force"])).stderr).toContain("warning: '—force' starts with a typographic");
    expect((await run(ship, ["db", "up", "—a-quote"])).stderr).toBe("");
  });

  test.each(["debu", "debgu", "db up --internl", "db --internal up", "db up --no-internl"])(
    "%s suggests nothing hidden",
    async (line) => {
      const { stderr, exitCode } = await run(ship, line.split(" "));
      expect(exitCode).toBe(2);
      expect(stderr.split("\n").slice(1).join("\n")).not.toMatch(/debug|internal/);
    },
  );
});

describe("a secret is in no message", () => {
  const secret = (spec) => ({ token: { secret: true, env: "TOKEN", short: "t", ...spec } });
  const leak = (value) => {
    throw new Error(`cannot use ${value}`);
  };
  test.each([
    ["a wrong type", app(secret({ type: "integer" })), "--token hunter2"],
    ["the environment", app(secret({ type: "integer" })), ""],
    ["choices", app(secret({ choices: ["hunter22"] })), "--token hunter2"],
    ["parse", app(secret({ parse: leak })), "--token hunter2"],
    ["validate", app(secret({ validate: (value) => `bad ${value}` })), "--token hunter2"],
    ["a throw in validate", app(secret({ validate: leak })), "--token hunter2"],
    ["a command's validate", app(secret()).validate(({ token }) => `bad ${token}`), ""],
    ["a handler's throw", declare(secret()).run(({ token }) => leak(token)), ""],
    ["a misspelt flag", app(secret()), "--tokn=hunter2"],
    ["a dash in front", app(secret()), "--token --hunter2"],
    ["lost quotes", app(secret()), "--token my hunter2"],
    [
      "a changed value",
      app(secret({ parse: (text) => text.toUpperCase(), validate: (text) => `bad ${text.toLowerCase()}` })),
      "",
    ],
    ["a parser's quotation", app(secret({ parse: JSON.parse })), '--token {"key":hunter2}'],
    ["an empty variable before it", app({ ...secret(), user: {} }), "--user --token=hunter2"],
    ["the same, bundled", app({ ...secret(), user: {} }), "--user -thunter2"],
    ["lost quotes past an argument", app(secret(), { a: {} }), "--token my dear hunter2"],
    ["a pasted dash and a space", app(secret(), { a: {} }), "—token hunter2"],
    ["a pasted dash read as a number", app(secret(), { a: { type: "integer" } }), "—token=hunter2"],
    ["an argument with dashes", app({}, { token: { secret: true } }), "--hunter2"],
    ["the wrong level", declare().subcommand(app(secret())), "--help --token hunter2 app"],
    ["a pasted dash", app(secret()), "—token=hunter2"],
    ["a colon", app(secret()), "--token:hunter2"],
    ["no dashes", app(secret()), "token=hunter2"],
    ["no dashes and a space", app(secret(), { a: {} }), "token hunter2"],
    ["a slash", app(secret()), "/token:hunter2"],
    ["the variable as a word", app(secret()), "TOKEN=hunter2"],
    ["a misspelt name with no dashes", app(secret()), "tokne=hunter2"],
    ["a lost equals sign", app(secret()), "--tokenhunter2"],
    ["before its command", declare().subcommand(app(secret())), "token=hunter2 app"],
    ["another option", app({ ...secret(), port: { type: "integer" } }), "--port hunter2"],
    ["an earlier option's throw", app({ a: { default: () => leak("hunter2") }, ...secret() }), ""],
    ["a cause", declare(secret()).run(({ token }) => Promise.reject(new Error("no", { cause: token }))), ""],
    ["a cleanup", declare(secret()).run(({ token }, { defer }) => defer(() => leak(token)) ?? leak("")), ""],
    ["an argument", app({}, { token: { secret: true } }), "my hunter2"],
  ])("%s", async (_what, root, line) => {
    const env = { TOKEN: "hunter2", CHEER_DEBUG: "1" };
    const { output, exitCode } = await run(root, line.split(" ").filter(Boolean), { env });
    expect(exitCode).not.toBe(0);
    expect(output).not.toContain("hunter2");
  });
});

describe("a secret is masked however it is written", () => {
  const token = 'ab/K7MDENGxyz+bPx "é"';
  const base = declare({ token: { secret: true } });

  test.each([
    encodeURIComponent,
    encodeURI,
    (text) => encodeURIComponent(encodeURIComponent(text)),
    (text) => [...Buffer.from(text)].map((byte) => byte.toString(16)).join(" "),
    (text) => JSON.stringify(text).slice(1, -1),
    (text) => String(new URLSearchParams({ "": text })).slice(1),
    (text) => Buffer.from(text).toString("base64"),
    (text) => Buffer.from(text).toString("hex"),
    (text) => text.slice(0, 10),
    (text) => text.toUpperCase().slice(2, 13),
  ])("%#", async (encode) => {
    const root = base.run(() => Promise.reject(new Error(`<${encode(token)}>`)));
    expect((await run(root, ["--token", token])).stderr).toBe("error: <***>\n");
  });

  test("inside a Basic header", async () => {
    const root = base.run(() => Promise.reject(new Error(Buffer.from(`user:${token}`).toString("base64"))));
    expect((await run(root, ["--token", token])).stderr).toBe("error: dXNlcjph***\n");
  });

  test("as one word with its flag", async () => {
    const { stderr } = await run(base.run(String), ["--token abc123"]);
    expect(stderr).toStartWith("error: unknown option '--token ***'\n hint: give the value as a word of its own");
  });
});

test.each([
  ["exclude", "include"],
  ["uninstall", "install"],
  ["decrypt", "encrypt"],
  ["max-size", "min-size"],
  ["export", "import"],
  ["no-color", "color"],
])("--%s does not suggest its opposite", async (typed, declared) => {
  const { stderr } = await run(app({ [declared]: {} }), [`--${typed}`]);
  expect(stderr).toContain("unknown option");
  expect(stderr).not.toContain("did you mean");
});

describe("a request that the network fails is not taken for a bug", () => {
  const failing = (error) => declare().run(() => Promise.reject(error));
  const coded = (code) => Object.assign(new TypeError("no answer"), { code });
  const authority = /hint: .*set NODE_EXTRA_CA_CERTS to the PEM file/;

  test.each([
    ["Bun", coded("DEPTH_ZERO_SELF_SIGNED_CERT"), {}, authority],
    ["Node", new TypeError("fetch failed", { cause: coded("UNABLE_TO_GET_ISSUER_CERT_LOCALLY") }), {}, authority],
    ["a proxy", coded("ECONNREFUSED"), { HTTPS_PROXY: "http://me:pw@proxy" }, /the proxy that HTTPS_PROXY names\n$/],
    ["no proxy", coded("ENOTFOUND"), {}, /^error: no answer\n$/],
  ])("with %s", async (_, error, env, shown) => {
    const { stderr, exitCode } = await run(failing(error), [], { env });
    expect([exitCode, stderr]).toEqual([1, expect.stringMatching(shown)]);
    expect(stderr).not.toMatch(/CHEER_DEBUG|pw/);
  });

  test("with a real fetch, though a bug still is one", async () => {
    const server = Bun.listen({
      hostname: "127.0.0.1",
      port: 0,
      socket: { data() {}, open: (socket) => socket.terminate() },
    });
    const error = await fetch(`http://127.0.0.1:${server.port}`).catch((thrown) => thrown);
    server.stop();
    expect((await run(failing(error), [])).stderr).toMatch(/^error: .*\n$/);
    const bug = await run(failing(new TypeError("x is not a function")), [], { env: { HTTPS_PROXY: "proxy" } });
    expect(bug.stderr).toContain("CHEER_DEBUG=1");
  });
});
