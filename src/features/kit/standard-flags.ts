import { command } from "../../core/command/builder.ts";
import { STANDARD_FLAG } from "../../core/run/standard-flags.ts";

const mark: symbol = Symbol.for(STANDARD_FLAG);

/**
 * Pass it to `include` to add the global `-v, --verbose`, `-q, --quiet`, `-y, --yes` and `--no-input`, which the kit obeys.
 *
 * @example
 * const app = command("ship").include(standardFlags);
 */
export const standardFlags = command("standard-flags")
  .option("verbose", { global: true, [mark]: true, type: "count", short: "v", help: "Show more detail" })
  .option("quiet", { global: true, [mark]: true, type: "boolean", short: "q", help: "Show only warnings and errors" })
  .option("yes", {
    global: true,
    [mark]: true,
    type: "boolean",
    short: "y",
    config: false,
    help: "Answer yes to every confirmation",
  })
  .option("noInput", { global: true, [mark]: true, type: "boolean", help: "Never ask a question" });
