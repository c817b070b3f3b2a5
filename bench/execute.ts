/** Where a program runs. */
export interface Place {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

/** Runs a program that must succeed. Unless `place` says otherwise, its environment holds only `PATH`. */
export function execute(command: string[], place: Place = {}): { stdout: string; stderr: string } {
  const { stdout, stderr, exitCode } = Bun.spawnSync(command, { env: { PATH: process.env["PATH"] }, ...place });
  if (exitCode !== 0) throw new Error(`${command.join(" ")} exited ${exitCode}\n${stdout}${stderr}`);
  return { stdout: stdout.toString(), stderr: stderr.toString() };
}

/** The wall time of one run. */
export function millisecondsOf(command: string[], place?: Place): number {
  const start = performance.now();
  execute(command, place);
  return performance.now() - start;
}
