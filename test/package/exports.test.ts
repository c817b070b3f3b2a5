import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import manifest from "../../package.json";

// Programs written against these must keep working. A name may be added here, but never taken away.
const promised = {
  ".": {
    values: "CliError DefinitionError UsageError check command main run tree",
    types: `AnyCommand ArgsOf ArgumentSpec Candidate CliErrorOptions Command CommandTree Completer ConfigSpec Context Env
      ExternalSubcommand GroupSpec GroupTree InputStream InputTree MainOptions OptionSpec OutputStream RootCommand
      RunOptions Source Summary UsageErrorKind UsageErrorOptions`,
  },
  "./test": { values: "compile run spawn", types: "CompileOptions SpawnOptions SpawnResult TestOptions TestResult" },
  "./kit": {
    values: `ask confirm progress exec folders helpText input
      logger
      standardFlags
      style
      table`,
    types: `AskSpec ProgressOptions Task ExecOptions ExecResult Folders Input TableColumn TableOptions
      Logger
      Style`,
  },
  "./completion": {
    values: "complete completionScript default",
    types: "CompleteOptions Completion ScriptOptions Shell",
  },
  "./repl": { values: "default repl", types: "ReplOptions" },
  "./reference": { values: "configSchema manPages markdown skill", types: "ManOptions ReferenceOptions" },
  "./mcp": { values: "default", types: "" },
  "./build": { values: "build", types: "BuildEvent BuildOptions BuiltFile Target" },
  "./update": { values: "updateCommand updateNotice", types: "UpdateNoticeOptions UpdateOptions" },
  "./commander": { values: "fromCommander", types: "CommanderProgram" },
};
const names = (text) => text.match(/\w+/g) ?? [];

test("the entry points are these", () => {
  expect(Object.keys(manifest.exports)).toEqual([...Object.keys(promised), "./package.json"]);
});

test.each(Object.entries(promised))("%s exports what it promises, and no more", async (entry, { values, types }) => {
  expect(Object.keys(await import(join("create-cheer", entry))).sort()).toEqual(names(values).sort());

  const source = readFileSync(
    join(import.meta.dir, "../..", manifest.exports[entry].types.replace("lib/types", "src").replace(".d.ts", ".ts")),
    "utf8",
  );
  const declared = source.matchAll(
    /export type \{([^}]*)\}|\btype (\w+)(?=[^;]*\} from)|export (?:interface|type) (\w+)/g,
  );
  expect([...declared].flatMap(([, ...found]) => names(found.join(" "))).sort()).toEqual(names(types).sort());
});
