// PowerShell itself is not run. These are the requests that its script makes, and the text that it would put in.
import { expect, test } from "bun:test";
import { command } from "create-cheer";
import { offerFor } from "../../../src/core/completion/engine.ts";
import { addPaths } from "../../../src/core/completion/paths.ts";
import { readPowerShell1, readPowerShell2 } from "../../../src/core/completion/shells/powershell.ts";
import { sandbox } from "../../support/sandbox.ts";

const home = sandbox()({ "Documents/x": "", "My Files/x": "", 'odd $(a)`"”.txt': "", "a,b.txt": "" });
const app = command("app")
  .option("tags", { valueDelimiter: ",", choices: ["red", "green", "sky blue", "it's"] })
  .option("out", { complete: "directory" })
  .option("data", { complete: { extensions: ["json"] } })
  .option("input", { short: "i" })
  .option("id", { complete: "none" })
  .option("token", { secret: true })
  .option("cost", { choices: ["$5/day", "~/a b"] })
  .argument("file")
  .run(() => {});

const field = (words) => [Buffer.from(words.map((word) => `\0${word}`).join("")).toBase64()];

async function offered(read, typed) {
  const { words, answer } = read(field(typed));
  const env = { HOME: home };
  const offer = await offerFor(app, { words, surroundings: { env, cwd: home } });
  if (offer.paths) await addPaths(offer, home, env);
  const records = answer(offer, offer.candidates).split("\n").slice(0, -1);
  return records.map((record) =>
    record.startsWith("paths") ? "(its own files)" : decodeURIComponent(record.split("\t")[1]),
  );
}

test.each([
  [["--tags", "red,gr"], ["green"]],
  [["--tags=red,gr"], ["green"]],
  [
    ["--tags", "red,green,"],
    ["'sky blue'", "'it''s'"],
  ],
  [["--tags", "'sky blue','it''s',r"], ["red"]],
  [["--tags", "red,'sky b"], ["'sky blue'"]],
  [["--tags", "'red,gr"], ["'red,green'"]],
  [["--tags", '"red,gr"'], ["'red,green'"]],
  [["--tags", "red`,gr"], ["'red,green'"]],
  [["--tags", "red, Do"], ["Documents/"]],
  [["a,"], ["b.txt"]],
  [["'--tags'", "\u2018sk"], ["'sky blue'"]],

  [["$HOME/Do"], ["$HOME/Documents/"]],
  [[`$\{HOME}/Do`], [`$\{HOME}/Documents/`]],
  [["--out=$HOME/Do"], ["--out=$HOME/Documents/"]],
  [["-i$HOME/Do"], ['"-i$HOME/Documents/"']],
  [["$HOME/My"], ['"$HOME/My Files/"']],
  [['"$HOME/My Files/"'], ['"$HOME/My Files/x"']],
  [["$HOME/odd"], ['"$HOME/odd `$(a)```"`”.txt"']],
  [["~/Do"], ["~/Documents/"]],
  [["~/My"], ['"$HOME/My Files/"']],
  [["--cost", "'$5/"], ["'$5/day'"]],
  [["--cost", "`$5/"], ["'$5/day'"]],
  [["--cost", "~/"], ["'~/a b'"]],
  [["$env:TEMP\\"], ["(its own files)"]],
  [["--out", "$env:TEMP\\"], ["(its own files)"]],
  [["zz"], ["(its own files)"]],

  [["--id", ""], []],
  [["--token", ""], []],
  [["--tags", "Do"], []],
  [["--out", "odd"], []],
  [["--data", "odd"], []],
])("%j is completed with %j", async (typed, texts) => {
  expect(await offered(readPowerShell2, typed)).toEqual(texts);
});

test("a script of version 1, which sends no quotes, still gets whole words", async () => {
  expect(await offered(readPowerShell1, ["--tags", "red,gr"])).toEqual(["'red,green'"]);
  expect(await offered(readPowerShell1, ["zz"])).toEqual([]);
});
