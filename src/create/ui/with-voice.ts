import { QuietExit } from "../../core/command/errors.ts";
import { logger, progress } from "../../features/kit/index.ts";
import { isInteractive } from "../../features/kit/surroundings.ts";
import type { Context } from "../../index.ts";
import { finishBeforeExit } from "../finish-before-exit.ts";
import type { Summary, Voice } from "./voice.ts";

function plainVoice(context: Context): Voice {
  const { info, success, warn } = logger(context);
  const print = (lines: readonly string[]): void => {
    for (const line of lines) context.print(line);
  };
  let hasAsked = false;
  return {
    info,
    success,
    warn,
    print,
    did: print,
    task: (title, work) => progress(context, title, work),
    open() {
      hasAsked = true;
    },
    finish({ plain, last, isLogged }) {
      print(plain);
      if (isLogged) info(last);
    },
    abandon: (reason) => void (hasAsked && reason === "cancelled" && info("Cancelled")),
  };
}

/** Runs a command with its voice. The program does not exit before it has ended, so that it can clean up after Ctrl-C. */
export function withVoice(context: Context, title: string, work: (voice: Voice) => Promise<Summary>): Promise<void> {
  const { stdout, stderr, env, signal } = context;
  const speak = async (): Promise<void> => {
    const isDrawn = isInteractive(stdout, env) && isInteractive(stderr, env);
    const voice = isDrawn ? (await import("./rail.ts")).railVoice(context, title) : plainVoice(context);
    try {
      voice.finish(await work(voice));
    } catch (error) {
      voice.abandon(signal.aborted || error instanceof QuietExit ? "cancelled" : "failed");
      throw error;
    }
  };
  return finishBeforeExit(context, speak());
}
