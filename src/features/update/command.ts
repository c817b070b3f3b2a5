import { command } from "../../core/command/builder.ts";
import type { Context } from "../../core/command/context.ts";
import type { Command } from "../../core/command/types.ts";
import type { UpdateOptions } from "./options.ts";
import { withKeysDeclared } from "./public-keys.ts";

/** The handlers that `updateCommand` has made, so that a notice can name the right command. */
export const updateHandlers = new WeakSet<object>();

/**
 * A ready command, `update [VERSION] [--check]`, that replaces the running binary with that of another release.
 * The root command needs a `version`.
 *
 * @example
 * command("tool").version(version)
 *   .subcommand(updateCommand({ url: "https://github.com/acme/tool/releases/latest/download" }));
 */
export function updateCommand(options: UpdateOptions): Command {
  const handler = async (args: { release: string | undefined; check: boolean }, context: Context): Promise<void> => {
    const { update } = await import("./update.ts");
    context.print(await update(context, options, { version: args.release, check: args.check }));
  };
  updateHandlers.add(handler);
  const made = command("update")
    .about("Update this program")
    .standalone()
    .argument("release", { valueName: "version", help: "The version to go to, if not the newest", complete: "none" })
    .option("check", { type: "boolean", config: false, help: "Only say whether there is an update" })
    .run(handler) as unknown as Command;
  return withKeysDeclared(made, options, "updateCommand");
}
