/** What the parent writes to stdin. */
export interface Request {
  /** A TypeScript module whose default export takes `input`. */
  source: string;
  input: unknown;
  /** A unique prefix for the line with the answer, so that the parent can skip any other output. */
  mark: string;
}

if (!Bun.semver.satisfies(Bun.version, ">=1.5.0")) {
  console.error(`${process.execPath} is Bun ${Bun.version}, and Cheer needs 1.5.0 or later`);
  process.exit(1);
}

// Saved first, since a task may load code that replaces it. Unlike `console.write`, it writes synchronously.
const { log } = console;
const { source, input, mark }: Request = await Bun.stdin.json();
const { default: task } = await import(URL.createObjectURL(new File([source], "task.ts")));
log(`\n${mark}${JSON.stringify(await task(input))}`);
process.exit(0);
