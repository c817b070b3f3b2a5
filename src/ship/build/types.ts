import type { Target } from "./targets.ts";

/** What to build. Relative paths start at `cwd`; the project is the nearest package.json above the entry. */
export interface BuildOptions {
  /** The file that calls `main`. Default: the project's `src/main.ts`, or else its one `bin`. */
  entry?: string | undefined;
  /** The folder to write to. Default: the project's `dist`. */
  outdir?: string | undefined;
  /** The binary's name. Default: `cheer.name` in package.json, the package's name without its scope, or the entry's. */
  name?: string | undefined;
  /** The platforms to build for, each written as `<name>-<target>`. Default: this machine, written as `<name>`. */
  targets?: readonly Target[] | undefined;
  /** Files and folders to embed, besides those that package.json lists in `cheer.assets`. */
  assets?: readonly string[] | undefined;
  /** Packages to ship as files, besides those that package.json lists in `cheer.external`. `@scope/*` and `*` work too. */
  external?: readonly string[] | undefined;
  /** Leave out the parts of Bun that the program never calls. Bun calls this experimental. */
  small?: boolean | undefined;
  /** Compile to machine code, with `small`. Only for this machine, and Bun calls it experimental. */
  aot?: boolean | undefined;
  /** The folder that relative paths start from. Defaults to the process's working folder. */
  cwd?: string | undefined;
  /** Stops the build. Binaries that are already written stay. */
  signal?: AbortSignal | undefined;
  /** Called with an event at each step of the build, so that you can show progress. */
  onProgress?: ((event: BuildEvent) => void) | undefined;
}

/** A binary that was written. */
export interface BuiltFile {
  /** The platform that it runs on. */
  target: Target;
  /** The binary's absolute path. */
  path: string;
  /** The binary's size in bytes. */
  size: number;
}

/** A step of a build. */
export type BuildEvent =
  { type: "start"; target: Target } | { type: "done"; file: BuiltFile } | { type: "warning"; message: string };

/**
 * All that `create-cheer` tells of a build. `include` is a file of the project that is shipped because its code names
 * it. It is not a `BuildEvent`, since programs take an event that is neither a start nor an end for a warning.
 */
export type BuildStep = BuildEvent | { type: "include"; path: string };

/** `BuildOptions`, with a listener for every step. */
export interface BuildRequest extends Omit<BuildOptions, "onProgress"> {
  onProgress?: ((step: BuildStep) => void) | undefined;
}
