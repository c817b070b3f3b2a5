import { attempt } from "../attempt.ts";
import type { Env } from "../host.ts";
import type { ProcessPlatform } from "../interface.ts";
import { writeAll } from "../write-all.ts";
import { builtin } from "./builtin.ts";

type Output = NodeJS.WriteStream & { _handle?: { setBlocking?(blocking: boolean): void } };

interface DenoStream {
  isTerminal(): boolean;
  writeSync(bytes: Uint8Array): number;
}

// What every run needs comes from Deno's own API. Its `node:fs` and `node:tty` take longer to load than Cheer to run.
declare const Deno: Record<"stdout" | "stderr", DenoStream> & {
  readFileSync(path: string): Uint8Array;
  permissions: { querySync(wanted: { name: "env"; variable: string }): { state: string } };
};

const denoStream = (fd: number): DenoStream => (fd === 1 ? Deno.stdout : Deno.stderr);

export const IS_DENO: ProcessPlatform["IS_DENO"] = "Deno" in globalThis;

function prepareStream(stream: Output, fd: 1 | 2): void {
  // Behind a slow reader Node would keep `console.log` in memory, where `print` overtakes it and an exit drops it.
  stream._handle?.setBlocking?.(true);
  stream.on("error", (error) => {
    // The run must know which stream the error came from.
    if (stream.listenerCount("error") === 1) throw Object.assign(error, { fd });
  });
}

/** Whether it is sure that nothing has used `process.stdout` or `process.stderr` yet. Each needs one of these modules. */
function hasNoStreams(): boolean {
  const loaded = (process as { moduleLoadList?: string[] }).moduleLoadList ?? [];
  const has = (name: string): boolean => loaded.includes(`NativeModule ${name}`);
  return has("fs") && !has("net") && !has("internal/fs/sync_write_stream");
}

/** Node takes longer to make these streams than Cheer takes for a whole run, and `print` needs neither. */
export const prepareOutput: ProcessPlatform["prepareOutput"] = () => {
  const isUnused = hasNoStreams();
  for (const fd of [1, 2] as const) {
    // Deno cannot tell whether a stream is in use. But a terminal's is the slow one, and it has no reader to lose.
    const canWait = isUnused || (IS_DENO && isTerminal(fd));
    const name = fd === 1 ? "stdout" : "stderr";
    const original = canWait ? Object.getOwnPropertyDescriptor(process, name) : undefined;
    if (!original?.get || !original.configurable) {
      prepareStream(process[name], fd);
      continue;
    }
    let isPrepared = false;
    const get = (): Output => {
      // Deno lets a program assign another stream, so the original is asked each time.
      const current = original.get?.call(process);
      if (!isPrepared) prepareStream(current, fd);
      isPrepared = true;
      return current;
    };
    Object.defineProperty(process, name, { get });
  }
};

/** `node:tty` loads all of `node:net`, so it is asked only about a device. */
export const isTerminal: ProcessPlatform["isTerminal"] = (fd) => {
  if (IS_DENO && (fd === 1 || fd === 2)) return denoStream(fd).isTerminal();
  return (
    attempt(() => builtin("node:fs").fstatSync(fd).isCharacterDevice()) !== false && builtin("node:tty").isatty(fd)
  );
};

export const sleep: ProcessPlatform["sleep"] = (milliseconds) => {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
};

export const write: ProcessPlatform["write"] = (fd, data) => {
  // A Windows console would read the bytes in its own code page.
  if (process.platform === "win32" && isTerminal(fd)) (fd === 1 ? process.stdout : process.stderr).write(data);
  else writeAll(fd, data, IS_DENO ? writeOnDeno : builtin("node:fs").writeSync, sleep);
};

function writeOnDeno(fd: number, bytes: Uint8Array, offset: number): number {
  return denoStream(fd).writeSync(bytes.subarray(offset));
}

export const readProcFile: ProcessPlatform["readProcFile"] = (name) => {
  try {
    const path = `/proc/self/${name}`;
    return IS_DENO ? Buffer.from(Deno.readFileSync(path)) : builtin("node:fs").readFileSync(path);
  } catch {
    return undefined;
  }
};

/** Deno throws at a variable that is not UTF-8, with its value, which may be a secret, in the message. */
function readVariable(name: string): string | undefined {
  // Every run looks at this one, and a program that reads no variable itself must need no permission to.
  if (name === "CHEER_EXPLAIN" && Deno.permissions.querySync({ name: "env", variable: name }).state !== "granted")
    return undefined;
  try {
    return process.env[name];
  } catch (error) {
    if ((error as Error).name !== "InvalidData") throw error;
    const entries = `${readProcFile("environ")}`.split("\0");
    return entries.find((entry) => entry.startsWith(`${name}=`))?.slice(name.length + 1) ?? "\ufffd";
  }
}

let denoEnv: Env | undefined;

export const processEnv: ProcessPlatform["processEnv"] = () => {
  if (!IS_DENO) return process.env;
  denoEnv ??= guardedEnv(process.env);
  return denoEnv;
};

function guardedEnv(env: NodeJS.ProcessEnv): Env {
  // With `env` as the target, the engine would read the variable again to check the proxy.
  return new Proxy(
    {},
    {
      get: (_, name) => (typeof name === "string" ? readVariable(name) : undefined),
      has: (_, name) => typeof name === "string" && readVariable(name) !== undefined,
      set: (_, name, value) => Reflect.set(env, name, value),
      deleteProperty: (_, name) => Reflect.deleteProperty(env, name),
      ownKeys: () => Reflect.ownKeys(env),
      getOwnPropertyDescriptor: (_, name) => Reflect.getOwnPropertyDescriptor(env, name),
    },
  );
}

export const withResolvers: ProcessPlatform["withResolvers"] = <Value>() => {
  let resolve!: (value: Value) => void;
  let reject!: (reason: unknown) => void;
  const promise = new Promise<Value>((...settlers) => {
    [resolve, reject] = settlers;
  });
  return { promise, resolve, reject };
};

export const fileSize: ProcessPlatform["fileSize"] = (path) => {
  try {
    const stats = builtin("node:fs").statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
};
