import { afterAll } from "bun:test";
import { hostTarget } from "../../../src/ship/build/targets.ts";
import { inFolder, sha256 } from "../../../src/ship/release/archive/entry.ts";
import { tarGz } from "../../../src/ship/release/archive/tar.ts";
import { generateKey, parseSecretKey } from "../../../src/ship/release/secret-key.ts";

/** A small stand-in for a binary. */
export const program = (version) => `#!/bin/sh\necho my-tool ${version}\n`;

export const archiveOf = (content, others = [], pack = tarGz) =>
  pack([...inFolder("top", [{ path: "my-tool", content, executable: true }]), ...others]);

/** The files of a release, by name. `changes` go into its release.json. */
export async function releaseOf(version, packed = archiveOf(program(version)), changes = {}) {
  const archive = await packed;
  const archives = { [hostTarget()]: { url: "archive", sha256: sha256(archive) } };
  return { "release.json": JSON.stringify({ format: 1, name: "my-tool", version, archives, ...changes }), archive };
}

/** A key that can sign, with the `text` of its file. */
export function newKey() {
  const { text } = generateKey();
  return { text, ...parseSecretKey(text, "a test") };
}

/** The files of a release, with the signature of its release.json. */
export const signedBy = (key, files) => ({
  ...files,
  "release.json.minisig": key.sign(files["release.json"], "a comment"),
});

/** A response that sends `start` and then nothing. */
export const stalled = (start) =>
  new Response(
    new ReadableStream({ start: (controller) => controller.enqueue(start), pull: () => new Promise(() => {}) }),
  );

/**
 * Starts a loopback server for one test file. The function it gives puts up a folder of files, each its content or a
 * function that gives a response, and gives `{ url, asked }`.
 */
export function releaseServer() {
  const sites = [];
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    idleTimeout: 0,
    fetch(request) {
      const [, index, ...rest] = new URL(request.url).pathname.split("/");
      const { files, asked } = sites[index];
      asked.push(rest.join("/"));
      const file = files[rest.join("/")];
      if (file === undefined) return new Response("", { status: 404 });
      return typeof file === "function" ? file(request) : new Response(file);
    },
  });
  afterAll(() => void server.stop(true));
  return (files) => {
    const site = { files, asked: [], url: `${server.url}${sites.length}` };
    sites.push(site);
    return site;
  };
}
