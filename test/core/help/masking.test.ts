import { describe, expect, test } from "bun:test";
import { createHash, generateKeyPairSync } from "node:crypto";
import { command } from "create-cheer";
import { logger } from "create-cheer/kit";
import mcp from "create-cheer/mcp";
import { run } from "create-cheer/test";
import { redact } from "../../../src/core/text/mask.ts";
import { connect } from "../../features/mcp/connect.ts";
import { declare } from "../../support/cases.ts";
import { sandbox } from "../../support/sandbox.ts";

const folder = sandbox();
const UPPER = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const BASE62 = `${UPPER}${UPPER.toLowerCase()}0123456789`;
const HEX = "0123456789abcdef";
let seed = 0;
const randomBytes = (length) => createHash("shake256", { outputLength: length }).update(`${seed++}`).digest();
const random = (length, letters = BASE62) =>
  Array.from(randomBytes(length), (n) => letters[n % letters.length]).join("");
const base64 = (text, encoding = "base64") => Buffer.from(text).toString(encoding);
const segment = (data) => base64(JSON.stringify(data), "base64url");
const account = random(14);

// Made-up values, put together here so that no scanner takes this file for a leak.
const shapes = {
  "GitHub, fine-grained": () => ["github", "pat", `11${account.slice(0, 7)}${random(13)}`, random(59)].join("_"),
  "GitHub, classic": () => ["ghp", random(36)].join("_"),
  Stripe: () => ["sk", "test", `51${account}${random(83)}`].join("_"),
  "AWS, the id": () => ["AK", "IA", random(16, `${UPPER}234567`)].join(""),
  "AWS, the key": () => random(40, `${BASE62}+/`),
  Slack: () => ["xoxb", "2048153927461", random(13, "0123456789"), random(24)].join("-"),
  npm: () => ["npm", random(36)].join("_"),
  JWT: () =>
    [
      segment({ alg: "HS256", typ: "JWT" }),
      segment({ iss: "https://auth.example.com", sub: random(9) }),
      random(43),
    ].join("."),
  hexadecimal: () => random(40, HEX),
};

const ordinary = [
  "https://github.com/acme/site has test/a.ts, and the latest npm test passes",
  "a token starts with github_pat_, sk_test_... or xoxb-, as in github_pat_example",
  "admin@localhost:5432 runs postgres, as in postgres://admin@localhost:5432/shop_production?sslmode=require",
  "password authentication failed for user admin on db-7f3a9c1e.cluster.us-east-1.rds.amazonaws.com",
  "the file must start with -----BEGIN PRIVATE KEY----- and end with -----END PRIVATE KEY-----",
  '{"type": "service_account", "project_id": "acme-shop-production", "token_uri": "https://oauth2.googleapis.com/token"}',
  "the correct database has a horse, a battery and 2024 staples; team 2048153927461",
  `bytes ${[...Buffer.from("github test")].join(", ")}, ${base64("github_pat_")}, ${base64("postgres://admin", "hex")}`,
  random(20_000, HEX),
  randomBytes(20_000).toString("base64"),
].join("\n");

const encodings = [
  (text) => text,
  (text) => text.toUpperCase(),
  encodeURIComponent,
  (text) => JSON.stringify(text).slice(1, -1),
  base64,
  (text) => base64(text, "base64url"),
  (text) => base64(text, "hex"),
];

function expectHidden(secret, ...parts) {
  for (const part of parts) expect(redact(`got '${part}' here`, [secret])).toBe("got '***' here");
}

function expectKept(secret, ...texts) {
  for (const text of texts) expect(redact(text, [secret])).toBe(text);
}

describe.each(Object.entries(shapes))("a token of %s", (_name, make) => {
  const tokens = Array.from({ length: 10 }, make);

  test("is hidden whole, encoded, clipped and inside a word", () => {
    for (const token of tokens) {
      expectHidden(token, ...encodings.map((encode) => encode(token)), token.slice(0, 19), token.slice(-16));
      expect(redact(`${token.slice(0, 14)}... and x${token}y`, [token])).toBe("***... and x***y");
      expect(redact(`é${token.slice(-13)}0`, [token])).toBe("é***0");
      expect(redact(base64(`user:${token}:more`), [token])).toMatch(/^dXNlcj.{1,2}\*\*\*.{0,10}$/);
    }
  });

  test("leaves ordinary text and other tokens whole", () => {
    for (const token of tokens) expectKept(token, ordinary, make());
  });
});

test.each([
  ["postgres://admin:hunter2@localhost:5432/shop_production?sslmode=require", "hunter2"],
  ["postgres://admin:swordfish@db-7f3a9c1e.cluster.us-east-1.rds.amazonaws.com/shop", "swordfish"],
  ["mongodb+srv://admin:p%40ss%2Fw0rd@localhost/test?authSource=admin", "p%40ss%2Fw0rd", "p@ss/w0rd"],
  ["redis://:tiger@localhost:6379", "tiger"],
  ["mysql://admin:a@b/c#1@localhost/test", "a@b/c#1"],
  ["admin:hunter2@tcp(localhost:3306)/shop", "hunter2"],
  ["jdbc:postgresql://localhost:5432/shop?user=admin&password=hunter2", "hunter2"],
  ["Server=localhost;Database=shop_production;User Id=admin;Password=hunter2;", "hunter2"],
  ["host=localhost user=admin password='open sesame'", "open sesame"],
  ["https://github.com/hooks/Zk3vQ9xT2mLp7RwB", "Zk3vQ9xT2mLp7RwB"],
  ["admin:hunter2", "hunter2"],
  ["Bearer hunter2", "hunter2"],
  ["correct horse battery staple", "horse battery staple", "correct horse b"],
  ["MyDatabasePassword2024", "MyDatabasePassw"],
  ["P4ssw0rdDatabase", "P4ssw0rd"],
  ["x7#Kp!2q$Lm9&vB", "x7#Kp!2q$L"],
  ["пароль-от-базы-данных-1"],
])("%s is hidden, with its password", (secret, ...parts) => {
  expectHidden(secret, ...encodings.map((encode) => encode(secret)), ...parts);
  expectKept(secret, ordinary);
});

test.each([
  ["postgres://admin:hunter2@localhost/shop", "postgres://admin:hunt...", "***..."],
  ["postgres://admin:hunter2@localhost/shop", "mysql -phunter2 admin@localhost", "mysql -p*** admin@localhost"],
  [
    "postgres://postgres:postgres@localhost/shop",
    "postgres is at postgres:postgres@db",
    "postgres is at postgres:***@db",
  ],
  ["postgres://admin:password@localhost/shop", "bad password in admin:password@db", "bad password in admin:***@db"],
  ["test", "the latest test, key%3Dtest, tests", "the latest ***, key%3D***, tests"],
  ["4821", "pin 4821 at 1748219", "pin *** at 1748219"],
  [" ", "a b", "a b"],
])("with the secret %j, %j", (secret, text, expected) => {
  expect(redact(text, [secret])).toBe(expected);
});

test.each([
  ["rsa", "pkcs8", { modulusLength: 1024 }],
  ["rsa", "pkcs1", { modulusLength: 1024 }],
  ["ec", "pkcs8", { namedCurve: "P-256" }],
  ["ed25519", "pkcs8", {}],
])("a private key (%s, %s) is hidden line by line", (kind, type, options) => {
  const key = generateKeyPairSync(kind, options).privateKey.export({ type, format: "pem" }).trim();
  const lines = key.split("\n").filter((line) => !line.startsWith("-") && line.length >= 8);
  const file = JSON.stringify({ ...JSON.parse(ordinary.split("\n")[5]), private_key: key }, null, 2);
  for (const secret of [key, file]) {
    expectHidden(secret, ...encodings.map((encode) => encode(key)), ...lines, lines[0].slice(20, 60));
    expect(redact(lines.join(""), [secret])).toBe("***");
    expectKept(secret, ordinary);
  }
});

test("a public key is not taken for the private one that holds its bytes", () => {
  const pem = (name, bytes) =>
    `-----BEGIN ${name} KEY-----\n${base64(bytes).replace(/.{64}/g, "$&\n")}\n-----END ${name} KEY-----`;
  const modulus = randomBytes(256);
  const key = pem("RSA PRIVATE", Buffer.concat([randomBytes(12), modulus, randomBytes(900)]));
  expectKept(key, pem("PUBLIC", Buffer.concat([randomBytes(33), modulus, randomBytes(5)])));
});

test("each of several secrets is hidden, even if they overlap", () => {
  expect(redact("<abc-123-xyz> <other>", ["abc-123", "123-xyz", "other"])).toBe("<***> <***>");
});

test("a long secret is hidden at its end, and in its encodings", () => {
  const secret = randomBytes(30_000).toString("base64");
  expectHidden(secret, secret.slice(-30), base64(secret).slice(0, 100), ...encodings.map((encode) => encode(secret)));
});

test("an agent's data and a log keep their ordinary words", async () => {
  const env = { A: shapes["GitHub, fine-grained"](), B: shapes.Stripe(), C: "postgres://admin:hunter2@localhost/shop" };
  const data = { url: "https://github.com/acme/site", file: "test/a.ts", user: "admin", host: "localhost" };
  const show = declare(
    Object.fromEntries(Object.keys(env).map((name) => [name.toLowerCase(), { secret: true, env: name }])),
    {},
    "show",
  )
    .effect("read")
    .run(({ a }, context) => logger(context).info("admin@localhost hunter2") ?? { ...data, token: a })
    .output(() => "");
  const app = command("app").subcommand(mcp).subcommand(show);
  expect((await run(app, ["show"], { env })).stderr).toBe("admin@localhost ***\n");
  await using server = await connect(app, ["mcp"], { env });
  expect(await server.outcome("show")).toEqual({ ...data, token: "***" });
});

describe("a message about a config file", () => {
  const app = declare({ apiToken: { secret: true, env: "TOKEN" }, port: { type: "integer" } })
    .config()
    .run(() => {});

  test.each([[[]], [["--json"]]])("before a failure, with %j", async (argv) => {
    const strict = declare({ token: { secret: true, required: true } })
      .config()
      .run(() => {})
      .output(() => "");
    const { stderr } = await run(strict, argv, { cwd: folder({ "app.yaml": "token hunter2: 1" }) });
    expect(stderr).toContain("'token ***'");
  });

  test.each([
    ["api-token hunter2: 1", {}, "'api-token ***'"],
    ["apiToken=hunter2: 1", {}, "'apiToken=***'"],
    ["hunter2: 1", { TOKEN: "hunter2" }, "'***'"],
    ["api-token: hunter2\nold hunter2: 1", {}, "'old ***'"],
    ["port: hunter2", { TOKEN: "hunter2" }, "'***'"],
  ])("%j", async (text, env, shown) => {
    const { stderr } = await run(app, [], { env, cwd: folder({ "app.yaml": text }) });
    expect(stderr).toContain(shown);
    expect(stderr).not.toContain("hunter2");
  });
});
