import { command, hostingCalls } from "../../core/command/builder.ts";

/** How to register the server, under the names that the app has mounted it by. */
function registration(prog: string, path: readonly string[]): string {
  const entry = `{ "command": ${JSON.stringify(prog)}, "args": ${JSON.stringify(path)} }`;
  return [
    'To register it with a client, add this under "mcpServers" in the client\'s settings:',
    `  ${JSON.stringify(prog)}: ${entry}`,
    'Editors start servers with a bare PATH, so give the full path of the program as "command".',
  ].join("\n");
}

/** The ready `mcp` command, which serves each command that has an `effect` as a tool. Mount it with `subcommand`. */
export default hostingCalls(command("mcp"), registration)
  .about("Serve the commands as tools for AI agents")
  .longAbout(
    "Serve the commands as tools for AI agents, by the Model Context Protocol on stdin and stdout.\n\n" +
      "Options typed before this command, and global ones after it, apply to every call. No call can change them.",
  )
  .option("readOnly", { type: "boolean", config: false, help: "Serve only the tools that change nothing" })
  .option("callTimeout", {
    type: "float",
    default: 600,
    min: 0,
    max: 86_400,
    config: false,
    valueName: "seconds",
    help: "Stop a call that takes longer; 0 for no limit",
  })
  .run(async (_args, context): Promise<void> => {
    // Help and Tab load this file, so the server is imported only when it starts.
    await (await import("./serve.ts")).serve(context);
  });
