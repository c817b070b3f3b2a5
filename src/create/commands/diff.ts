import { join } from "node:path";
import { colours, wantsColour } from "../../core/text/colour.ts";
import { printable } from "../../core/text/escape.ts";
import { setExitCode } from "../../platform/process.ts";
import { requireProject } from "../../ship/build/manifest.ts";
import { planBuild } from "../../ship/build/plan.ts";
import { INTERFACE_FILE } from "../../ship/interface/file.ts";
import { diffProject, findingLines } from "../../ship/interface/project.ts";
import { rootBeside } from "../../ship/interface/with-root.ts";
import { finishBeforeExit } from "../finish-before-exit.ts";
import { absolutePath } from "../project/paths.ts";
import { shortestPath } from "../ui/text.ts";
import { withProjectOptions } from "./new-inputs.ts";
import { orNewProject } from "./or-new-project.ts";

const COLOURS = { breaking: "red", "check by hand": "yellow", added: "green" } as const;

export default withProjectOptions("diff", "all")
  .about("Find the changes that would break a user's script")
  .argument("file", { help: `The file to compare with, if not ${INTERFACE_FILE}`, complete: { extensions: ["json"] } })
  .option("update", { type: "boolean", help: "Write the file from the commands as they are now" })
  .option("root", {
    valueName: "file",
    help: "The module that default-exports the root command, if not cli.ts beside the entry",
    complete: "file",
  })
  .example("create-cheer diff --update", `Write ${INTERFACE_FILE}, to be committed`)
  .example("create-cheer diff", "Compare the commands with it")
  .afterHelp("It exits 1 if a change is breaking, unless --update is given.")
  .run(
    orNewProject("compare", async ({ file, update, root }, context) => {
      const { cwd, env, signal } = context;
      const project = requireProject(cwd);
      const path = file ? absolutePath(cwd, file, env) : join(project.root, INTERFACE_FILE);
      const module = root ? absolutePath(cwd, root, env) : rootBeside(planBuild({ cwd }).entry);
      const options = { version: project.manifest.version, update };
      const work = diffProject({ file: module, cwd: project.root, signal, purpose: "compare" }, path, options);
      const difference = await finishBeforeExit(context, work);
      const breaking = difference.findings.some(({ kind }) => kind === "breaking");
      if (breaking && !update) setExitCode(1);
      return { file: path, breaking, ...difference };
    }),
  )
  .output((result, { args, cwd, env, stdout }) => {
    if (!result) return undefined;
    const { breaking, upToDate, findings, since } = result;
    const file = printable(shortestPath(cwd, result.file));
    if (upToDate) return `Nothing has changed: ${file} is up to date.`;
    const paints = colours(wantsColour(stdout, env));
    const lines = findingLines(findings, (kind) => paints[COLOURS[kind]](kind));
    const old = since === null ? file : `version ${printable(since)}`;
    const verdict = breaking
      ? `Some lines that worked in ${old} no longer do.`
      : `No line that worked in ${old} was found to break.`;
    const remedy = breaking ? "If that is meant, run" : "To record the changes, run";
    const ending = args.update ? `Wrote ${file}. Commit it.` : `${verdict} ${remedy} this again with --update.`;
    return [...lines, ...(lines.length ? [""] : []), ending].join("\n");
  });
