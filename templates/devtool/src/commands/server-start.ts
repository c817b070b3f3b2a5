import { once } from "node:events";
import { CliError, command } from "create-cheer";
import type { app } from "../app.ts";
import { readStatus } from "../database.ts";

export default command("start")
  .inherits<typeof app>()
  .about("Serve the status as JSON, to this machine only, until Ctrl-C")
  .option("port", { type: "integer", short: "p", default: 3000, min: 0, max: 65535, help: "0 picks a free port" })
  .run(async ({ database, port }, { print, signal, defer }) => {
    const server = listen(port, () => Response.json(readStatus(database)));
    defer(() => server.stop(true));
    print(`Listening on ${server.url}`);
    if (!signal.aborted) await once(signal, "abort");
  });

function listen(port: number, respond: () => Response): Bun.Server<undefined> {
  try {
    return Bun.serve({
      hostname: "127.0.0.1",
      port,
      routes: { "/": { GET: respond } },
      error: ({ message }) => Response.json({ error: message }, { status: 500 }),
    });
  } catch (cause) {
    throw new CliError(`cannot listen on port ${port}`, { hint: "It may be in use. Choose another --port.", cause });
  }
}
