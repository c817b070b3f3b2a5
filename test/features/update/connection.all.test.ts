// A company's network on this machine: a server with a certificate from an authority of our own, and proxies.
import { afterAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { linkSync, readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { slow } from "../../support/package.ts";
import { built, onEveryRuntime } from "../../support/runtimes.ts";
import { exec, sandbox, succeed } from "../../support/sandbox.ts";
import { has } from "../../support/tools.ts";
import { releaseOf } from "./releases.ts";

setDefaultTimeout(slow);
has("openssl", "unshare");
const folder = sandbox();
const source = join(import.meta.dir, "../../fixtures/updating.ts");
const keys = folder();
const certify = (name, words = "") =>
  succeed(
    `openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.pem ${words}`
      .trim()
      .split(" "),
    { cwd: keys },
  );
await certify("ca");
await certify("server", "-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=IP:0.0.0.0");
const ca = join(keys, "ca.pem");

const release = await releaseOf("2.0.0");
const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  tls: { key: Bun.file(join(keys, "server.key")), cert: Bun.file(join(keys, "server.pem")) },
  fetch({ url }) {
    const [, first, name] = new URL(url).pathname.split("/");
    return first === "files" ? new Response(release[name]) : Response.redirect(`/files/${first}?token=hunter2`);
  },
});
afterAll(() => server.stop(true));

/** Starts a server that gives the first bytes of each connection to `answer`, and gives its port. */
async function listen(answer) {
  const listener = createServer((socket) => socket.on("error", () => {}).once("data", (data) => answer(socket, data)));
  afterAll(() => void listener.close());
  await new Promise((resolve) => listener.listen(0, "127.0.0.1", resolve));
  return listener.address().port;
}

function tunnel(socket) {
  const upstream = connect(server.port, "127.0.0.1", () => {
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    socket.pipe(upstream).pipe(socket);
  }).on("error", () => {});
}
const wall = await listen((socket) => socket.destroy());
const proxy = `127.0.0.1:${await listen(tunnel)}`;
const strictProxy = `127.0.0.1:${await listen((socket, data) =>
  data.includes(btoa("me:hunter2")) ? tunnel(socket) : socket.end("HTTP/1.1 407 No\r\nContent-Length: 0\r\n\r\n"),
)}`;

// This address leads to loopback, but update does not know that, and so it uses a proxy for it.
const direct = `https://0.0.0.0:${server.port}`;
const walled = `https://0.0.0.0:${wall}`;
const denoCache = folder();
const base = { PATH: process.env.PATH, DENO_DIR: denoCache, DENO_NO_UPDATE_CHECK: "1" };

/** Runs a program for which the authority is in the system's store. Only that program sees the mount. */
const store = folder({ "ca-certificates.crt": readFileSync(ca) });
const withStore = ["unshare", "-rm", "sh", "-c", 'mount --bind "$0" /etc/ssl/certs && exec "$@"', store];

describe.each(await onEveryRuntime(source))("%s", (runtime, path) => {
  const isOld = runtime === "Node 20";
  const variable = runtime === "Deno" ? "DENO_CERT" : "NODE_EXTRA_CA_CERTS";
  const check = (UPDATE_URL, env, before = []) =>
    exec([...before, path, "update", "--check"], { env: { ...base, UPDATE_URL, ...env } });
  const found = { stdout: expect.stringContaining("2.0.0 is available"), stderr: "", exitCode: 0 };
  const failed = (pattern) => ({ stdout: "", stderr: expect.stringMatching(pattern), exitCode: 1 });
  const untrusted = failed(`not from a trusted authority\n hint: .* set ${variable} to`);
  const tooOld = failed(/this Node cannot use the proxy that \w+ names/);

  test("an unknown authority is refused, and the variable in the hint mends that", async () => {
    expect(await check(direct)).toMatchObject(untrusted);
    expect(await check(direct, { [variable]: ca })).toMatchObject(found);
  });

  test("an authority in the system's store is trusted, if the runtime can read that", async () => {
    expect(await check(direct, {}, withStore)).toMatchObject(isOld ? untrusted : found);
    expect(await check(walled, { HTTPS_PROXY: `http://${proxy}` }, withStore)).toMatchObject(isOld ? tooOld : found);
  });

  test("a certificate for another host is refused", async () => {
    const result = await check(`https://127.0.0.1:${server.port}`, { [variable]: ca }, withStore);
    expect(result).toMatchObject(failed(/(CERT|certificate).*\n hint: check this machine's clock/));
  });

  test.each([
    ["HTTPS_PROXY", `http://${proxy}`],
    ["https_proxy", proxy],
    ["ALL_PROXY", `http://${proxy}`],
    ["HTTPS_PROXY", `http://me:hunter2@${strictProxy}`],
  ])("the proxy in %s is used (%#)", async (name, value) => {
    expect(await check(walled, { [variable]: ca, [name]: value })).toMatchObject(isOld ? tooOld : found);
  });

  test("NO_PROXY is obeyed", async () => {
    const env = { [variable]: ca, HTTPS_PROXY: `http://127.0.0.1:${wall}`, NO_PROXY: "0.0.0.0" };
    expect(await check(direct, env)).toMatchObject(found);
  });

  test.each([
    ["no proxy", undefined, /behind a proxy, set HTTPS_PROXY/],
    ["a proxy that hangs up", `http://me:hunter2@127.0.0.1:${wall}`, /and the proxy that HTTPS_PROXY names/],
    ["a wrong login", `http://you:hunter2@${strictProxy}`, /the proxy asks for a login\n hint: give it in HTTPS_PROXY/],
  ])("with %s, the error says so and shows no secret", async (_, HTTPS_PROXY, pattern) => {
    const result = await check(`${walled}?token=hunter2`, { HTTPS_PROXY });
    expect(result).toMatchObject(isOld && HTTPS_PROXY ? tooOld : failed(pattern));
    expect(result.stderr).not.toContain("hunter2");
  });
});

test("a binary updates itself through a proxy, with the system's authority", async () => {
  const path = join(folder(), "my-tool");
  linkSync(await built(source), path);
  await succeed([...withStore, path, "update"], { env: { ...base, UPDATE_URL: walled, HTTPS_PROXY: proxy } });
  expect(await succeed([path])).toBe("my-tool 2.0.0\n");
});
