/** Where a program runs. */
export interface Place {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

/** Runs a program that must exit with the `expected` code. Unless `place` says otherwise, its only variable is `PATH`. */
export function execute(command: string[], place: Place = {}, expected = 0): { stdout: string; stderr: string } {
  const { stdout, stderr, exitCode } = Bun.spawnSync(command, { env: { PATH: process.env["PATH"] }, ...place });
  if (exitCode !== expected) throw new Error(`${command.join(" ")} exited ${exitCode}\n${stdout}${stderr}`);
  return { stdout: stdout.toString(), stderr: stderr.toString() };
}

/** The wall time of one run. */
export function millisecondsOf(command: string[], place?: Place, expected?: number): number {
  const start = performance.now();
  execute(command, place, expected);
  return performance.now() - start;
}
