// No test here opens a connection: each is of a pure function, or has a `fetch` of its own.
import { describe, expect, test } from "bun:test";
import * as fc from "fast-check";
import { releaseAddress, safeAddress } from "../../../src/features/update/address.ts";
import { fetchRelease } from "../../../src/features/update/download.ts";
import { LIMITS } from "../../../src/features/update/limits.ts";
import { originOf } from "../../../src/features/update/origin.ts";
import { compareVersions } from "../../../src/features/update/version.ts";
import { releaseOf } from "./releases.ts";

test("versions are ordered as Bun orders them", () => {
  const number = fc.constantFrom(0, 1, 2, 10);
  const prerelease = fc.array(fc.constantFrom("1", "2", "10", "alpha", "rc"), { maxLength: 3 });
  const version = fc
    .tuple(number, number, number, prerelease, fc.constantFrom("", "+a-1"))
    .map(([a, b, c, parts, build]) => `1.${a}.${b + c}${parts.length ? `-${parts.join(".")}` : ""}${build}`);
  fc.assert(
    fc.property(version, version, (a, b) => Math.sign(compareVersions(a, b)) === Bun.semver.order(a, b)),
    { seed: 1, numRuns: 5000 },
  );
});

describe("addresses", () => {
  const refused = [
    "http://example.invalid/x",
    "http://localhost.example.invalid",
    "http://127.0.0.1.example.invalid",
    "http://127.0.0.1@example.invalid",
    "http://192.0.2.1",
    "ftp://127.0.0.1/x",
    "file:///x",
    "data:,x",
  ];

  test.each(["https://example.invalid", "http://localhost:1", "http://127.9.0.1", "http://127.1", "http://[::1]:1"])(
    "%s is taken",
    (text) => expect(safeAddress(text)).toEqual(new URL(text)),
  );

  test.each(refused)("%s is refused, and so is a redirect to it", async (location) => {
    expect(() => safeAddress(location)).toThrow("must come over HTTPS");
    const asked = [];
    const fetch = async (url, { redirect }) => {
      asked.push([url, redirect]);
      return new Response("", { status: 302, headers: { location: asked.length === 1 ? "/next" : location } });
    };
    const release = fetchRelease({ fetch, limits: LIMITS }, new URL("https://localhost/first"), "");
    await expect(release).rejects.toThrow("must come over HTTPS");
    expect(asked).toEqual(["first", "next"].map((path) => [`https://localhost/${path}`, "manual"]));
  });

  test("a redirect to HTTPS is followed", async () => {
    const fetch = async (url) =>
      url.startsWith("http:")
        ? Response.redirect("https://localhost/")
        : new Response((await releaseOf("2.0.0"))["release.json"]);
    expect(await fetchRelease({ fetch, limits: LIMITS }, new URL("http://localhost"), "")).toHaveProperty(
      "version",
      "2.0.0",
    );
  });

  test("a message has neither the password nor the query", () => {
    expect(() => safeAddress("http://me:secret@example.invalid/x?secret")).toThrow("from http://example.invalid/x: an");
  });

  const github = "https://github.com/acme/tool/releases";
  test.each([
    [{ url: `${github}/latest/download/` }, undefined, `${github}/latest/download/release.json`],
    [{ url: `${github}/latest/download` }, "1.2.3", `${github}/download/v1.2.3/release.json`],
    [{ url: "https://localhost?a=1" }, undefined, "https://localhost/release.json?a=1"],
    [{ url: "https://localhost/release.json" }, undefined, "https://localhost/release.json"],
    [
      { url: "", versionUrl: "https://localhost/{version}/{version}" },
      "1.2.3",
      "https://localhost/1.2.3/1.2.3/release.json",
    ],
  ])("of %j and %p is %s", (options, version, address) => {
    expect(releaseAddress(options, version).href).toBe(address);
  });

  test.each([
    [{ url: "https://localhost" }, "UsageError"],
    [{ url: "https://localhost", versionUrl: "https://localhost" }, "DefinitionError"],
  ])("a named version with %j is a %s", (options, name) => {
    expect(() => releaseAddress(options, "1.2.3")).toThrow(expect.objectContaining({ name }));
  });
});

test.each([
  ["/home/me/.local/bin/tool", [], undefined],
  ["/app/node_modules/.cache/tool", [], undefined],
  ["/srv/apps/tool/bin/tool", [], undefined],
  ["/opt/homebrew/Cellar/my-tool/1.0.0/bin/tool", [], "brew upgrade my-tool"],
  ["C:\\Users\\me\\scoop\\apps\\tool\\current\\tool.exe", [], "scoop update tool"],
  ["D:\\s\\apps\\tool\\1.0.0\\tool.exe", ["D:/s/apps/tool/1.0.0/install.json"], "scoop update tool"],
  ["D:\\s\\apps\\tool\\1.0.0\\tool.exe", ["D:/s/apps/tool/1.0.0/scoop-install.json"], "scoop update tool"],
  ["/usr/lib/node_modules/@a/t/node_modules/@a/t-linux-x64-musl/bin/tool", [], "npm install --global @a/t@latest"],
  ["C:\\me\\npm\\node_modules\\t\\node_modules\\t-windows-x64\\bin\\tool.exe", [], "npm install --global t@latest"],
  ["/usr/lib/node_modules/t/script/cheer-main.js", [], "npm install --global t@latest"],
  ["/me/pnpm/global/5/.pnpm/t-linux-x64@1.0.0/node_modules/t-linux-x64/bin/tool", [], "pnpm add --global t@latest"],
  ["/me/.bun/install/global/node_modules/t-linux-x64/bin/tool", [], "bun add --global t@latest"],
  ["/me/.config/yarn/global/node_modules/t-linux-x64/bin/tool", [], "yarn global add t@latest"],
  ["/me/.npm/_npx/1a/node_modules/t-linux-x64/bin/tool", [], "npx t@latest"],
  ["/me/.cache/deno/npm/host/t/1.0.0/script/cheer-main.js", [], "npm:t@latest"],
  ["/app/node_modules/t-linux-x64/bin/tool", ["/app/package.json"], "'npm install t@latest' in /app"],
  [
    "/app/.yarn/unplugged/x/node_modules/t-linux-x64/bin/tool",
    ["/app/package.json", "/app/yarn.lock"],
    "'yarn add t@latest' in /app",
  ],
  ["/usr/local/bin/tool", ["/var/lib/dpkg/status"], undefined],
  ["/opt/tool/bin/tool", [], undefined],
  ["/opt/local/bin/tool", [], undefined],
  ["/app/bin/tool", [], undefined],
  ["/me/snap/code/12/.local/bin/tool", [], undefined],
  ["/me/installs/tool/1.0.0/tool", [], undefined],
  ["/usr/bin/tool", ["/usr/lib/install-receipts/tool"], undefined],
  ["/usr/bin/tool", ["/var/lib/dpkg/status"], "apt install --only-upgrade tool"],
  ["/usr/lib/tool/tool", ["/usr/bin/pacman"], "pacman -Syu tool"],
  ["/bin/tool", [], "move it to /usr/local/bin"],
  ["/opt/local/bin/tool", ["/opt/local/bin/port"], "port upgrade tool"],
  ["/me/.local/share/mise/installs/tool/1.0.0/bin/tool", [], "mise upgrade tool"],
  ["/data/installs/t/1.0.0/tool", ["/data/installs/t/.mise.backend"], "mise upgrade t"],
  ["/me/mise/installs/npm-t/1.0.0/lib/node_modules/t-linux-x64/bin/tool", [], "mise upgrade --interactive"],
  ["/me/mise/installs/node/22.0.0/lib/node_modules/t-linux-x64/bin/tool", [], "npm install --global t@latest"],
  ["/me/.asdf/installs/tool/1.0.0/bin/tool", [], "asdf install tool latest"],
  ["/data/installs/t/1.0.0/bin/tool", ["/data/plugins/t/bin/install"], "asdf install t latest"],
  ["/nix/store/abc-tool-1.0.0/lib/node_modules/t-linux-x64/bin/tool", [], "nix profile upgrade tool"],
  ["/gnu/store/abc-tool-1.0.0/bin/tool", [], "guix upgrade tool"],
  ["/me/.local/share/aquaproj-aqua/pkgs/github_release/a/tool", [], "aqua update tool"],
  ["/me/.volta/tools/image/packages/@a/t/lib/node_modules/@a/t/script/cheer-main.js", [], "volta install @a/t"],
  ["C:\\WinGet\\Packages\\A.T_Microsoft.Winget.Source_8wekyb3d8bbwe\\tool.exe", [], "'winget upgrade A.T'"],
  ["C:\\ProgramData\\chocolatey\\lib\\t\\tools\\tool.exe", [], "choco upgrade t"],
  ["/snap/t/12/bin/tool", [], "snap refresh t"],
  ["/var/lib/flatpak/app/a.b.T/x86_64/stable/1/files/bin/tool", [], "flatpak update a.b.T"],
  ["/app/bin/tool", ["/.flatpak-info"], "flatpak update"],
  ["/opt/script/cheer-main.js", [], "replace /opt/script"],
  ["/app/src/main.ts", [], "git pull"],
])("%s, with %j, is updated by %p", (path, present, remedy) => {
  const origin = originOf({ path, isBinary: !/\.[jt]s$/.test(path) }, "tool", (file) => present.includes(file));
  expect(origin?.remedy).toEqual(remedy && expect.stringContaining(remedy));
});
