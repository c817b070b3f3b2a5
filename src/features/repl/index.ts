import { command } from "../../core/command/builder.ts";
import { QuietExit } from "../../core/command/errors.ts";
import type { RootCommand } from "../../core/command/mountable.ts";
import { setExitCode } from "../../platform/process.ts";
import type { ReplOptions } from "./session.ts";

export type { ReplOptions } from "./session.ts";

async function start(root: RootCommand, options: ReplOptions): Promise<number> {
  // An app that mounts the ready command eagerly must not pay for the REPL at every start.
  const { runSession } = await import("./session.ts");
  return runSession(root, options);
}

/**
 * Reads lines and runs each as a command line, until `exit` or the end of the input.
 *
 * Gives the exit code: 0, or with piped input that of the last line that failed. If it read the process's own stdin,
 * that also becomes the process's exit code.
 */
export async function repl(root: RootCommand, options: ReplOptions = {}): Promise<number> {
  const exitCode = await start(root, options);
  if (exitCode && options.stdin === undefined) setExitCode(exitCode);
  return exitCode;
}

/** The ready `repl` command. Mount it with `subcommand`. */
export default command("repl")
  .about("Run commands interactively")
  .standalone()
  .run(async (_args, { root, prog, env, cwd, stdin, stdout, stderr }): Promise<void> => {
    const exitCode = await start(root, { prog, env, cwd, stdin, stdout, stderr });
    if (exitCode) throw new QuietExit("a line failed", { exitCode });
  });
