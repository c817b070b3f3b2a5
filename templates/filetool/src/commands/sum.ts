import { createHash } from "node:crypto";
import { CliError, type Context, command } from "create-cheer";
import { input, logger, progress, type Task } from "create-cheer/kit";
import type { app } from "../app.ts";
import { cached } from "../cache.ts";

/** A smaller file is done before a bar could be read. */
const BAR_FROM_BYTES = 10_000_000;

export default command("sum")
  .inherits<typeof app>()
  // It writes only to its own cache.
  .effect("read")
  .argument("files", { multi: true, required: true, complete: "file", help: "The files, or - for stdin" })
  .option("cache", { type: "boolean", default: true, help: "Reuse the sums of files that have not changed" })
  .example("my-app sum *.iso > SHA256SUMS")
  .run(async function* ({ files, cache }, context) {
    let failures = 0;
    for (const path of files) {
      try {
        const compute = () => hash(context, path);
        yield { path, sum: await (cache && path !== "-" ? cached(context, path, compute) : compute()) };
      } catch (error) {
        // An unreadable file must not stop the others. Any other error, such as Ctrl-C, ends the run.
        if (!(error instanceof CliError)) throw error;
        logger(context).error(error.message);
        failures++;
      }
    }
    // With no message, this only sets the exit code.
    if (failures) throw new CliError(context.json ? `${failures} of ${files.length} files could not be read` : "");
  })
  // Each result is printed as soon as it is known. This also adds --json.
  .outputEach(({ path, sum }, { stdout }) => {
    // As in sha256sum, a backslash at the start of the line means that the name has escapes.
    const name = path.replaceAll("\\", "\\\\").replaceAll("\n", "\\n").replaceAll("\r", "\\r");
    return `${name === path ? "" : "\\"}${sum}  ${stdout.isTTY ? name.replace(/\p{Cc}/gu, "?") : name}`;
  });

function hash(context: Context, path: string): Promise<string> {
  const { chunks, size = 0 } = input(context, path);
  const read = async (task?: Task) => {
    const sha256 = createHash("sha256");
    for await (const chunk of chunks()) {
      sha256.update(chunk);
      task?.advance(chunk.length);
    }
    return sha256.digest("hex");
  };
  return size < BAR_FROM_BYTES ? read() : progress(context, `Hashing ${path}`, read, { total: size, unit: "bytes" });
}
