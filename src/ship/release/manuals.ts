import { existsSync } from "node:fs";
import { CliError } from "../../core/command/errors.ts";
import { runTask, sourceOf } from "../build/task.ts";
import * as document from "./in-bun/document.ts" with { type: "text" };
import type { Answer, Description, Request } from "./in-bun/document.ts";

/** Checks the root command that `file` default-exports, and gives what a release needs to know of it. */
export async function checkAndDocument(
  file: string,
  prog: string,
  options: { cwd: string; signal: AbortSignal | undefined },
): Promise<Description> {
  const hint = "A release needs a module that default-exports the root command without running it; --root names it.";
  if (!existsSync(file)) throw new CliError(`there is no file ${file}`, { hint });
  const scripts: Request["scripts"] = [
    ["bash", `${prog}.bash`],
    ["zsh", `_${prog}`],
    ["fish", `${prog}.fish`],
    ["powershell", `${prog}.ps1`],
    ["nushell", `${prog}.nu`],
  ];
  const { answer, stderr } = await runTask<Answer>(sourceOf(document), { file, prog, scripts }, options);
  if (!answer) throw new CliError(`${file} ended the process as it was loaded\n${stderr}`.trim(), { hint });
  if ("failure" in answer) throw new CliError(`cannot release ${file}: ${answer.failure}`);
  return answer;
}
