// One call of a tool. It is an ordinary run, whose output is captured for the result.
import { CliError, QuietExit, UsageError } from "../../core/command/errors.ts";
import { secretsOf } from "../../core/errors/secret-values.ts";
import { unresolvedSecrets } from "../../core/errors/secrets.ts";
import { toUsageError } from "../../core/errors/wording.ts";
import type { Line } from "../../core/parse/line.ts";
import { Refusal } from "../../core/parse/problem.ts";
import { runCommand } from "../../core/run/dispatch.ts";
import { type Ending, execute } from "../../core/run/execute.ts";
import type { Handled } from "../../core/run/hooks.ts";
import { fail, GRACE_MS, isStop, stop } from "../../core/run/lifetime.ts";
import { createRun, type Run } from "../../core/run/state.ts";
import { redactor } from "../../core/text/mask.ts";
import { type Capture, capturing } from "../../platform/capture.ts";
import type { Env, Host, InputStream, OutputStream } from "../../platform/host.ts";
import { claimExitCode, setExitCode } from "../../platform/process.ts";
import { flagsToKeys } from "./keys.ts";
import { Output } from "./output.ts";
import { resultOf, type ToolResult } from "./result.ts";
import { copyOfEnv } from "./settings.ts";
import type { Tool } from "./tools.ts";
import { addValues, lineOf } from "./values.ts";

/** What the calls of one server share. */
export interface Service {
  readonly run: Run;
  readonly line: Line;
  /** The longest that a call may take, in seconds, or 0. */
  readonly timeout: number;
  /** The environment that each call gets a copy of. */
  env: Env;
  readonly cwd: string;
  /** The process's working folder when the server started. It is restored between calls. */
  readonly processCwd: string;
  readonly pipedConfig: string | undefined;
  /** The secrets of every command, from the server's line, environment and config files. */
  secrets: readonly string[];
  /** Writes to the server's stderr. */
  log(text: string): void;
  /** Logs a failure that cannot be part of any call's result. */
  logFailure(source: string, error: unknown, secrets: readonly string[]): void;
}

const NO_INPUT: InputStream = { text: async () => "", async *lines(): AsyncGenerator<string> {}, isTTY: false };

export class Call implements Capture {
  private readonly service: Service;
  private readonly tool: Tool;
  private readonly line: Line;
  private readonly run: Run;
  /** Dropped once the call is answered, since a timer that the handler left would otherwise keep it in memory. */
  private output: Output | undefined = new Output();
  private stopped: CliError | undefined;
  private takeExitCode: (() => number) | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private end: (ending: Ending) => void = () => {};

  constructor(service: Service, tool: Tool, report: NonNullable<Host["onProgress"]>) {
    const { root, prog } = service.run;
    const { cwd, pipedConfig } = service;
    const streams = { stdin: NO_INPUT, stdout: this.stream("stdout"), stderr: this.stream("stderr") };
    this.service = service;
    this.tool = tool;
    this.line = lineOf(tool, service.line.useCount);
    const onProgress: typeof report = (progress, task) =>
      report({ ...progress, title: redactor(this.secrets())(progress.title) }, task);
    let env: Env | undefined;
    const own: Host = {
      get env(): Env {
        env ??= copyOfEnv(service.env);
        return env;
      },
      cwd,
      pipedConfig,
      ownsStdin: false,
      onProgress,
      ...streams,
    };
    this.run = createRun(root, [...tool.level.path], own, prog);
    this.run.line = this.line;
    this.run.lifetime.onLateFailure = (error): void => this.handleUncaught(error);
  }

  /** Runs the command, and never rejects. */
  async answer(values: Readonly<Record<string, unknown>>): Promise<ToolResult> {
    const output = this.output as Output;
    const { timeout } = this.service;
    if (timeout) this.timer = setTimeout(() => this.timeOut(), timeout * 1000);
    const ending = await new Promise<Ending>((resolve) => {
      this.end = resolve;
      capturing(this, () => execute(this.run, () => this.start(values, output))).then(resolve, (error) => {
        this.service.logFailure(this.tool.name, error, this.secrets());
        resolve({ failure: { error, exitCode: 1 } });
      });
    });
    clearTimeout(this.timer);
    const exitCode = this.takeExitCode?.();
    if (exitCode && !ending.failure) output.add("stderr", `warning: the command set the exit code ${exitCode}\n`);
    this.output = undefined;
    return resultOf(output, ending, this.stopped, this.secrets());
  }

  /**
   * Aborts the call's signal. The call is answered when the handler and the cleanup end, or their grace period does.
   */
  stop(message: string, hint?: string): void {
    if (this.stopped || !this.output) return;
    this.stopped = new CliError(message, { hint });
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.end({}), 2 * GRACE_MS);
    // Abort inside the capture, so that what the handler's listeners print or throw belongs to this call.
    void capturing(this, async () => stop(this.run.lifetime, new DOMException(message, "AbortError")));
  }

  /** All calls share `process.exitCode`, so it is known to be a call's own only while no other runs. */
  watchExitCode(): void {
    setExitCode(0);
    this.takeExitCode = claimExitCode();
  }

  ignoreExitCode(): void {
    this.takeExitCode = undefined;
  }

  write(stream: "stdout" | "stderr", data: string | Uint8Array): void {
    const { output } = this;
    // What `output` has rendered is printed once the run has ended.
    if (output) output.add(stream, data, this.run.lifetime.phase === "ended" || undefined);
    else this.service.log(redactor(this.secrets())(Buffer.from(data).toString()));
    if (output?.overflow) fail(this.run.lifetime, output.overflow);
  }

  exit(exitCode = 0): never {
    const exit = new QuietExit("the handler asked to exit", { exitCode });
    // The call is over even if the handler catches this.
    fail(this.run.lifetime, exit, 0);
    throw exit;
  }

  /** Handles an exception from one of the call's callbacks, or an unhandled rejection. */
  handleUncaught(error: unknown): void {
    const { lifetime } = this.run;
    if (lifetime.phase !== "ended") fail(lifetime, error, 0);
    else if (!isStop(lifetime, error) && !(error instanceof QuietExit) && !lifetime.failures?.includes(error)) {
      this.service.logFailure(`${this.tool.name}, after its call had ended`, error, this.secrets());
    }
  }

  private async start(values: Readonly<Record<string, unknown>>, output: Output): Promise<Handled> {
    addValues(this.line, this.tool, values);
    try {
      return await output.recordData(this.tool.level, await runCommand(this.run, this.line));
    } catch (error) {
      throw await this.rewordForClient(error);
    }
  }

  /** Rewords a usage error for a client, which knows JSON keys and not flags, and cannot set the server's options. */
  private async rewordForClient(error: unknown): Promise<unknown> {
    if (!(error instanceof Refusal)) return error;
    const { problem } = error;
    if (problem.kind === "validation" || problem.kind === "invalid-config") return error;
    const canBeGiven = (problem.kind === "missing-required" ? problem.unmet : []).every((requirement) =>
      (requirement.rule === "group" ? requirement.members : [requirement.input]).some(({ name }) =>
        this.tool.inputs.has(name),
      ),
    );
    const { message, kind, hint } = await toUsageError(problem, this.line, this.run.prog, this.secrets());
    const remedy = "a call can give only what its schema lists; ask the user to start the server with the rest";
    return new UsageError(flagsToKeys(message, this.tool.byKey), { kind, hint: canBeGiven ? hint : remedy });
  }

  private timeOut(): void {
    const hint = "it may have done part of its work; the server's --call-timeout sets the limit";
    this.stop(`the call was stopped after ${this.service.timeout} seconds`, hint);
  }

  private secrets(): string[] {
    const { run, line, service } = this;
    if (!line.level.inputs.some(({ spec }) => spec.secret)) return service.secrets as string[];
    return [...new Set([...service.secrets, ...unresolvedSecrets(line, run.host.env), ...secretsOf(run.values)])];
  }

  private stream(name: "stdout" | "stderr"): OutputStream {
    const write = (data: string | Uint8Array): void => {
      this.write(name, data);
      // Throwing ends a loop that prints forever, as a closed pipe would.
      if (this.output?.overflow) throw this.output.overflow;
    };
    return { write, isTTY: false, columns: undefined };
  }
}
