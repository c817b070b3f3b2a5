// The one way in which Cheer patches the console, the process's streams and the functions that start children.
// It imports nothing, since the kit's progress bars load it.

export type Method = (...args: unknown[]) => unknown;

/** Puts back what was changed. */
export type Undo = () => void;

/** Runs in the place of a method. `self` is the `this` of the call. */
export type Interceptor = (args: unknown[], original: Method, self: unknown) => unknown;

/** The console's methods, by where their text may go. Only Bun has `write`. */
export const CONSOLE_METHODS = {
  stdout: ["log", "info", "debug", "dir", "dirxml", "table", "count", "group", "groupCollapsed", "write"],
  stderr: ["error", "warn", "trace", "assert", "timeLog", "timeEnd"],
  nowhere: ["groupEnd", "countReset", "time"],
} as const;

/** Sends the calls of a method to an interceptor. Code that takes the method meanwhile keeps the interceptor. */
export function intercept(owner: object, name: string, interceptor: Interceptor): Undo {
  const methods = owner as Record<string, Method>;
  const original = methods[name] as Method;
  const wasOwn = Object.hasOwn(owner, name);
  function replacement(this: unknown, ...args: unknown[]): unknown {
    return interceptor(args, original, this);
  }
  methods[name] = replacement;
  return () => {
    // Other code has wrapped the method since, and its wrapper must stay.
    if (methods[name] !== replacement) return;
    if (wasOwn) methods[name] = original;
    else delete methods[name];
  };
}

export function undoAll(undos: readonly (Undo | undefined)[]): Undo {
  return () => {
    for (const undo of undos) undo?.();
  };
}
