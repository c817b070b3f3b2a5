// The MCP server: it reads its own options, then serves calls until its stdin ends.
import type { Context } from "../../core/command/context.ts";
import { CliError } from "../../core/command/errors.ts";
import { type Input, label } from "../../core/command/input.ts";
import { listOf } from "../../core/errors/hints.ts";
import { unresolvedSecrets } from "../../core/errors/secrets.ts";
import { messageOf } from "../../core/errors/thrown.ts";
import type { Line } from "../../core/parse/line.ts";
import { resolveValue, typedRawValues } from "../../core/parse/resolve.ts";
import { fromEnv } from "../../core/parse/sources.ts";
import { toValue } from "../../core/parse/value.ts";
import { runOf } from "../../core/run/context.ts";
import { isProcessStdin } from "../../core/run/host.ts";
import { fail } from "../../core/run/lifetime.ts";
import type { Run } from "../../core/run/state.ts";
import { readsStdin, readValueFiles } from "../../core/run/value-files.ts";
import { prose, quote } from "../../core/text/escape.ts";
import { redactor } from "../../core/text/mask.ts";
import { didYouMean } from "../../core/text/suggest.ts";
import { claimExitCode, exitWithin, returnToFolder, workingFolder } from "../../platform/process.ts";
import { Call, type Service } from "./call.ts";
import { describeTool } from "./describe.ts";
import { readLines } from "./lines.ts";
import { progressSender } from "./progress.ts";
import type { ToolResult } from "./result.ts";
import type { Backend, Connection, Request } from "./sdk.ts";
import { configReader, readPipedConfig, secretsOfAll, stdinRefusal } from "./settings.ts";
import { takeOverProcess } from "./take-over.ts";
import { findCommands, servedCommands, type Tool, toolOf } from "./tools.ts";

const SDK = "@modelcontextprotocol/server";

/** How long running calls may go on after stdin ends, so that piped requests get their answers. */
const LAST_CALLS_MS = 1000;

/** How long the process may live on after the server has ended. */
const EXIT_MS = 200;

/** The calls that are running, each with the promise of its result. */
type Calls = Map<Call, Promise<ToolResult>>;

async function loadSdk(): Promise<typeof import("./sdk.ts")> {
  try {
    return await import("./sdk.ts");
  } catch (cause) {
    if (!messageOf(cause).includes(SDK)) throw cause;
    const hint = `add it to the program's dependencies, as with: bun add ${SDK}`;
    throw new CliError(`the MCP server needs the package ${SDK}, which is not installed`, { hint, cause });
  }
}

/** Reads the server's options and `--NAME-file` files once, and rejects a value that would make every call fail. */
async function readServerOptions({ host }: Run, line: Line): Promise<{ readOnly: boolean; timeout: number }> {
  const reader = [...line.uses.values()].flat().find((use) => use.option.readsFile && readsStdin(use, host));
  if (reader) throw stdinRefusal(label(reader.option));
  if (line.hasFiles) await readValueFiles(line, host);
  const typed = typedRawValues(line);
  for (const input of line.level.inputs) {
    const raw = typed.get(input.name);
    if (raw) toValue(input, raw);
  }
  const setting = async (name: string): Promise<unknown> => {
    const option = line.level.options.get(name) as Input;
    return (await resolveValue(option, typed.get(name) ?? fromEnv(option, host), host)).value;
  };
  return { readOnly: (await setting("readOnly")) === true, timeout: Number(await setting("callTimeout")) };
}

function createService(run: Run, line: Line, timeout: number, pipedConfig: string | undefined): Service {
  const { env, cwd } = run.host;
  const log = (text: string): void => {
    try {
      run.host.stderr.write(redactor(service.secrets)(text));
    } catch {
      // A client need not keep the server's stderr open.
    }
  };
  const logFailure = (source: string, error: unknown, others: readonly string[]): void =>
    log(`error: ${source}: ${prose(redactor(others)(messageOf(error)))}\n`);
  const secrets = unresolvedSecrets(line, env);
  const service: Service = {
    run,
    line,
    timeout,
    env,
    cwd,
    processCwd: workingFolder(),
    pipedConfig,
    secrets,
    log,
    logFailure,
  };
  return service;
}

function callHandler(service: Service, tools: readonly Tool[], calls: Calls): Backend["call"] {
  const byName = new Map(tools.map((tool) => [tool.name, tool]));
  return ({ name, values, signal, sendProgress }: Request) => {
    const tool = byName.get(name);
    if (!tool) {
      const names = [...byName.keys()];
      const hint = didYouMean(name, names) ?? (names.length ? `the tools are ${listOf(names)}` : "there are none");
      return `unknown tool ${quote(name)}; ${hint}`;
    }
    if (signal.aborted) return "the call was cancelled";
    // The process has one working folder, which must not change under a running call.
    if (!calls.size && service.run.host.ownsStdin) returnToFolder(service.processCwd);
    const call = new Call(service, tool, sendProgress ? progressSender(sendProgress) : () => {});
    if (!calls.size && service.run.host.ownsStdin) call.watchExitCode();
    else if (calls.size === 1) for (const other of calls.keys()) other.ignoreExitCode();
    signal.addEventListener("abort", () => call.stop("the call was cancelled"));
    const answer = call.answer(values).finally(() => calls.delete(call));
    calls.set(call, answer);
    return answer;
  };
}

/** Waits for a promise, but no longer than a time. */
async function waitAtMost(milliseconds: number, promise: Promise<unknown>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  await Promise.race([promise, new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)))]);
  clearTimeout(timer);
}

async function shutDown(connection: Connection, calls: Calls): Promise<void> {
  for (const call of calls.keys()) call.stop("the call was stopped, since the server is ending");
  const hadCalls = calls.size > 0;
  await Promise.allSettled(calls.values());
  if (hadCalls) await waitAtMost(100, connection.answered());
  await connection.close();
}

/** The handler of `mcp`. */
export async function serve(context: Context): Promise<void> {
  const run = runOf(context) as Run;
  const line = run.line as Line;
  const { host } = run;
  const { readOnly, timeout } = await readServerOptions(run, line);
  const { connect } = await loadSdk();
  const service = createService(run, line, timeout, await readPipedConfig(line, host));
  // Bound now, since `takeOverProcess` is about to redirect the process's stdout.
  const send = host.stdout.write.bind(host.stdout);
  // Earlier output may not end in a newline, and would then corrupt the first message. Only Node counts it.
  if (host.ownsStdin && process.stdout.bytesWritten > 0) send("\n");
  const restore = host.ownsStdin ? takeOverProcess(service) : undefined;
  const takeExitCode = claimExitCode();
  context.defer(() => {
    takeExitCode();
    // What calls have left behind, such as timers and connections, must not keep the program alive.
    if (isProcessStdin(host.stdin) && !run.keepsResult) exitWithin(EXIT_MS);
    else restore?.();
  });

  const warn = (message: string): void => service.log(`warning: ${prose(message)}\n`);
  const commands = await findCommands(line, warn);
  const configOf = configReader(line, host, service.pipedConfig);
  // Copied after the commands have loaded, since loading one may add to the environment.
  service.env = { ...host.env };
  service.secrets = await secretsOfAll(commands.all, line, host.env, configOf);
  const tools = await Promise.all(
    servedCommands(commands, readOnly, warn).map((level) => toolOf(level, line, host, configOf)),
  );
  if (!tools.length) warn(`there are no tools: only a command with effect(${readOnly ? '"read"' : ""}) is served`);
  if (host.stdin.isTTY) service.log("Waiting for an MCP client on stdin. See --help to register one; Ctrl-D ends.\n");

  const calls: Calls = new Map();
  const { about, longAbout, version } = line.level.root;
  const connection = connect({
    info: { name: run.prog, version: version?.number ?? "0.0.0" },
    instructions: longAbout ?? about,
    tools: await Promise.all(tools.map((tool) => describeTool(tool, host, configOf))),
    call: callHandler(service, tools, calls),
    write(text): void {
      try {
        send(text);
      } catch (error) {
        fail(run.lifetime, error);
      }
    },
    onError: (error) => warn(error.message),
  });
  context.defer(() => shutDown(connection, calls));

  const { signal } = context;
  signal.throwIfAborted();
  const stopped = new Promise((resolve) => signal.addEventListener("abort", resolve));
  await Promise.race([readLines(host.stdin, connection, signal), stopped]);
  if (!signal.aborted) await waitAtMost(LAST_CALLS_MS, connection.answered());
}
