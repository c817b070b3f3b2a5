import { basename, sep } from "node:path";
import { printable, quote } from "../core/text/escape.ts";
import { ask } from "../features/kit/index.ts";
import { isInteractive } from "../features/kit/surroundings.ts";
import { CliError, type Context, UsageError } from "../index.ts";
import { programName } from "../ship/build/manifest.ts";
import { recover } from "./project/change.ts";
import { folderMistake } from "./project/folder.ts";
import { defaultName, deriveName, nameMistake } from "./project/names.ts";
import { absolutePath, frameworkSpec, realPath } from "./project/paths.ts";
import { scaffold } from "./project/scaffold.ts";
import { defaultTemplate, type TemplateName, templateNames, templates } from "./project/templates.ts";
import { findToolchain, refusePlugAndPlay } from "./project/toolchain.ts";
import { shellPath, shortestPath } from "./ui/text.ts";
import type { Summary, Voice } from "./ui/voice.ts";
import { withVoice } from "./ui/with-voice.ts";

/** The command line of `new`. */
export interface NewArgs {
  dir: string | undefined;
  template: TemplateName | undefined;
  name: string | undefined;
  yes: boolean;
  install: boolean;
  git: boolean;
  framework: string | undefined;
}

/** What `create-cheer new` does. */
export function createProject(args: NewArgs, context: Context): Promise<void> {
  return withVoice(context, "Create a project", (voice) => create(args, context, voice));
}

async function create(args: NewArgs, context: Context, voice: Voice): Promise<Summary> {
  const { cwd, env } = context;
  checkName(args.name);
  const { dir, template } = await completeAnswers(args, context, voice);
  const folder = usableFolder(dir, context);
  const name = args.name ?? deriveName(basename(folder));
  const root = realPath(folder);
  const spawn = { env, signal: context.signal };
  await recover(root, { isNew: true });
  const toolchain = await findToolchain(root, spawn);
  refusePlugAndPlay(toolchain, env);
  if (args.install) toolchain.requireManager();
  const framework = args.framework && frameworkSpec(args.framework, root, cwd, env);

  if (args.name === undefined && name !== basename(folder)) {
    voice.info(`The package is called ${name}; npm would refuse ${quote(basename(folder))}`);
  }
  if (toolchain.reason) voice.info(toolchain.reason);
  const setUp = { ...spawn, git: args.git, install: args.install };
  const installFailure = await scaffold({ root, template, name, framework, toolchain }, setUp, voice);

  const place = shortestPath(cwd, folder);
  const enter = place === "." ? [] : [`cd ${shellPath(place)}`];
  const install = toolchain.adaptCommands("bun install");
  if (installFailure !== undefined) {
    throw new CliError(
      `the project is in ${printable(place)}, but its dependencies did not install\n${installFailure}`,
      {
        hint: `To try again, run:\n${[...enter, install].join(" && ")}`,
      },
    );
  }
  const { tryOut, ships } = templates[template];
  const program = programName(name);
  const built = ships === "script" ? `node dist/script/${program}.js` : [".", "dist", program].join(sep);
  const steps = [
    ...enter,
    ...(args.install ? [] : [install]),
    ...[`bun start ${tryOut}`, "bun test", "bun run build"].map(toolchain.adaptCommands),
    `${built} ${tryOut}`,
  ];
  const last = `Created ${name}${place === "." || place === name ? "" : ` in ${printable(place)}`}`;
  const tips = [`To add a command and its test: ${toolchain.adaptCommands("bunx create-cheer add NAME")}`];
  if (ships === "either") {
    tips.push(`For a small npm package that needs only Node: ${toolchain.adaptCommands("bun run release --script")}`);
  }
  return {
    plain: ["", `${last}. Next:`, "", ...steps.map((step) => `  ${step}`), "", ...tips],
    next: steps,
    tips,
    last,
  };
}

/** This is not the option's `validate`, because the root declares the option, so it would also check `build --name`. */
function checkName(name: string | undefined): void {
  const mistake = name !== undefined && nameMistake(name);
  if (mistake) throw new UsageError(`invalid value ${quote(name)} for --name: ${mistake}`, { kind: "invalid-value" });
}

async function completeAnswers(
  args: NewArgs,
  context: Context,
  voice: Voice,
): Promise<{ dir: string; template: TemplateName }> {
  const { dir, template, name, yes } = args;
  const { stdin, stderr, env } = context;
  // Refuse a bad folder before the user has answered any question.
  if (dir !== undefined) usableFolder(dir, context);
  const defaultDir = programName(name ?? defaultName);
  const canAsk = !yes && stdin.isTTY && isInteractive(stderr, env);
  if (canAsk && (dir === undefined || template === undefined)) voice.open();
  if (canAsk)
    return { dir: dir ?? (await askFolder(defaultDir, context)), template: template ?? (await askTemplate(context)) };
  if (dir === undefined && name === undefined && !yes) {
    throw new UsageError("the project needs a folder (DIR), and there is no terminal to ask on", {
      kind: "missing-required",
      hint: `Name one, as in: create-cheer new ${defaultName}`,
    });
  }
  return { dir: dir ?? defaultDir, template: template ?? defaultTemplate };
}

function askFolder(defaultDir: string, context: Context): Promise<string> {
  const parse = (typed: unknown): string => `${typed}`.trim() || defaultDir;
  const validate = (folder: unknown): string | undefined => {
    const mistake = folderMistake(absolutePath(context.cwd, `${folder}`, context.env));
    return mistake && `Choose a new or empty folder: ${mistake}`;
  };
  const spec = { parse, validate, default: validate(defaultDir) ? undefined : defaultDir };
  return ask(context, "Which folder should it go in?", spec);
}

function askTemplate(context: Context): Promise<TemplateName> {
  const choiceHelp = Object.fromEntries(templateNames.map((name) => [name, templates[name].about]));
  return ask(context, "Which template?", { choices: templateNames, choiceHelp, default: defaultTemplate });
}

function usableFolder(dir: string, { cwd, env }: Context): string {
  if (dir === "") throw new UsageError("DIR is empty", { kind: "invalid-value", hint: "For this folder, give: ." });
  const folder = absolutePath(cwd, dir, env);
  const mistake = folderMistake(folder);
  if (mistake === undefined) return folder;
  throw new CliError(`cannot create a project in ${quote(dir)}: ${mistake}`, {
    hint: "Choose a new or empty folder.",
  });
}
