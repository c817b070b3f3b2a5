import { devNull } from "node:os";

/** Where and how a child process runs. */
export interface ChildOptions {
  cwd: string;
  env?: Record<string, string | undefined> | undefined;
  signal?: AbortSignal | undefined;
  input?: string;
}

/** What a child process left behind. */
export interface ChildResult {
  ok: boolean;
  stdout: string;
  stderr: string;
}

const grouped = process.platform !== "win32";

/** An app with the DOM's types knows no `text` on a stream. */
const textOf = (stream: ReadableStream): Promise<string> => new Response(stream).text();

/** Runs a program to its end. An abort stops it, waits until it is gone, and rejects with the signal's reason. */
export async function runChild(argv: string[], { cwd, env, signal, input }: ChildOptions): Promise<ChildResult> {
  signal?.throwIfAborted();
  const child = Bun.spawn(argv, {
    cwd,
    env: env ?? process.env,
    stdin: input === undefined ? "ignore" : new Blob([input]),
    stdout: "pipe",
    stderr: "pipe",
    // In a group of its own, Ctrl-C reaches it only through `signal`, and cannot be mistaken for a failure.
    detached: grouped,
  });
  const stop = (): void => {
    try {
      process.kill(grouped ? -child.pid : child.pid, "SIGKILL");
    } catch {
      // It has just ended by itself.
    }
  };
  signal?.addEventListener("abort", stop);
  const [exitCode, stdout, stderr] = await Promise.all([child.exited, textOf(child.stdout), textOf(child.stderr)]);
  signal?.removeEventListener("abort", stop);
  signal?.throwIfAborted();
  return { ok: exitCode === 0, stdout, stderr };
}

/** Runs the Bun that runs this code, which in a compiled program is the program's own file. */
export function runBun(args: string[], options: ChildOptions): Promise<ChildResult> {
  const env = { ...(options.env ?? process.env), ...(Bun.isStandaloneExecutable && { BUN_BE_BUN: "1" }) };
  return runChild([process.execPath, ...args], { ...options, env });
}

/**
 * Runs `body`, the text of an async function of `input`, in a fresh Bun, and gives back what it returns.
 * The answer has a line of its own, so whatever else the code prints does no harm.
 */
export async function evaluate<Answer>(
  body: string,
  input: unknown,
  options: ChildOptions,
): Promise<{ answer: Answer | undefined; stderr: string }> {
  const mark = crypto.randomUUID();
  const script = `
    const answer = await (async (input) => { ${body} })(await Bun.stdin.json());
    // Unlike console.write, this has written everything when it returns.
    console.log("\\n${mark}" + JSON.stringify(answer));
    process.exit(0);`;
  const { stdout, stderr } = await runBun(["--no-env-file", "--no-install", `--config=${devNull}`, "--eval", script], {
    ...options,
    // These two would make the result depend on who asks: `bun test` sets NODE_ENV.
    env: { ...(options.env ?? process.env), NODE_ENV: undefined, BUN_OPTIONS: undefined },
    input: JSON.stringify(input),
  });
  const line = stdout.split("\n").find((line) => line.startsWith(mark));
  return { answer: line === undefined ? undefined : JSON.parse(line.slice(mark.length)), stderr };
}
