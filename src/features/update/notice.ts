import { command } from "../../core/command/builder.ts";
import type { Command } from "../../core/command/types.ts";
import type { UpdateNoticeOptions } from "./options.ts";
import { withKeysDeclared } from "./public-keys.ts";

/** The hidden option with which a program starts itself in the background, to ask for the newest version. */
const FETCH_OPTION = "updateNoticeFetch";

/**
 * Pass the result to `include` to tell a user on a terminal, at most once a day, that there is a newer version. It never
 * delays or fails a run. `<NAME>_NO_UPDATE_CHECK` turns it off.
 *
 * @example
 * command("tool").version(version).include(updateNotice({ url }));
 */
export function updateNotice(options: UpdateNoticeOptions): Command {
  const made = command("update-notice")
    .option(FETCH_OPTION, {
      type: "boolean",
      hide: true,
      action: async (_value, context) => (await import("./notice/refresh.ts")).refreshAndEnd(context, options),
    })
    .persistentBeforeRun(async ({ [FETCH_OPTION]: _, ...args }, context) => {
      if (!context.json && context.stderr.isTTY && context.stdout.isTTY) {
        // A failed update check must never fail the user's command.
        await import("./notice/watch.ts").then(({ watch }) => watch(context, options, FETCH_OPTION)).catch(() => {});
      }
      return args;
    }) as unknown as Command;
  return withKeysDeclared(made, options, "updateNotice");
}
