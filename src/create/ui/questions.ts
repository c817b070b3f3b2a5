import { homedir } from "node:os";
import { resolve } from "node:path";
import { intro, isCancel, select, text } from "@clack/prompts";
import { CliError } from "../../index.ts";
import { cancellable } from "../../prompt/cancel.ts";
import { folderMistake } from "../project/folder.ts";
import { defaultTemplate, type TemplateName, templateNames, templates } from "../project/templates.ts";

const output = process.stderr;

/** What is known so far; the questions fill in the rest. */
interface Known {
  dir: string | undefined;
  template: TemplateName | undefined;
}

/** Asks on the terminal for what is missing. */
export async function ask(
  known: Known,
  defaultDir: string,
  cwd: string,
): Promise<{ dir: string; template: TemplateName }> {
  intro("A new Cheer project", { output });
  const dir = known.dir ?? (await cancellable((signal) => askFolder(defaultDir, cwd, signal)));
  const template = known.template ?? (await cancellable(askTemplate));
  output.write("│\n");
  return { dir, template };
}

async function askFolder(defaultDir: string, cwd: string, signal: AbortSignal): Promise<string> {
  // No shell stands between the user and this answer, so `~` is expanded here.
  const folderOf = (typed = ""): string => typed.trim().replace(/^~(?=$|[\\/])/, () => homedir()) || defaultDir;
  const typed = await text({
    message: "Which folder should it go in?",
    placeholder: defaultDir,
    defaultValue: defaultDir,
    validate(typed) {
      const mistake = folderMistake(resolve(cwd, folderOf(typed)));
      return mistake && `Choose a new or empty folder: ${mistake}`;
    },
    output,
    signal,
  });
  return folderOf(answered(typed));
}

async function askTemplate(signal: AbortSignal): Promise<TemplateName> {
  const options = templateNames.map((value) => ({ value, label: `${value}: ${templates[value].about}` }));
  return answered(await select({ message: "Which template?", options, initialValue: defaultTemplate, output, signal }));
}

function answered<T>(answer: T): Exclude<T, symbol> {
  if (!isCancel(answer)) return answer as Exclude<T, symbol>;
  output.write("└\n");
  throw new CliError("cancelled; nothing was written", { exitCode: 130 });
}
