import { expect, test } from "bun:test";
import { publishCommands } from "../../src/create/ui/publish-commands.ts";
import { commitAll } from "../support/package.ts";
import { sandbox, succeed } from "../support/sandbox.ts";

const folder = sandbox();
const paths = ["a.tar.gz", "release.json", "release.json.minisig", "homebrew/a.rb", "npm/a.tgz"];
const cwd = folder({ "out/a.tar.gz": "" });
await commitAll(cwd);
for (const tag of ["v1.0.0", "v2.0.0", "v3.0.0-rc.1", "very"]) await succeed(["git", "tag", tag], { cwd });

test.each([
  ["2.0.0", "", "", ""],
  ["2.0.1", "", "", ""],
  ["3.0.0-rc.2", " --prerelease", " (not for a prerelease)", " --tag next"],
  ["1.0.1", " --latest=false", " (not for a backport)", " --tag backport"],
])("where 2.0.0 is tagged, the commands for %s have %j", (version, github, tap, npm) => {
  const product = { version, packageName: "a", manifest: { repository: "acme/a" } };
  expect(publishCommands({ product, folder: `${cwd}/out`, files: paths.map((path) => ({ path })) }, cwd)).toEqual([
    `gh release create v${version} --repo acme/a${github} out/*.tar.gz out/release.json out/release.json.minisig`,
    `# Commit out/homebrew/a.rb to Formula/ in your Homebrew tap${tap}`,
    `npm publish ./out/npm/a.tgz${npm}`,
  ]);
});
