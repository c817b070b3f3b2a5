#!/usr/bin/env node
// Starts the binary that npm installed for this platform, and passes on its streams, signals and exit status.
const { spawn } = require("node:child_process");
const { fstatSync, readdirSync, readFileSync, readlinkSync } = require("node:fs");
const { join } = require("node:path");
const { constants } = require("node:os");
const { isatty } = require("node:tty");
const { name, bin, optionalDependencies } = JSON.parse(readFileSync(join(__dirname, "package.json"), "utf8"));

const [program] = Object.keys(bin);
const args = process.argv.slice(2);
const windows = process.platform === "win32";

/** @type {(message: string) => never} */
function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

function usesMusl() {
  if (process.platform !== "linux") return false;
  Object.assign(process.report, { excludeNetwork: true });
  return !Object(process.report.getReport()).header.glibcVersionRuntime;
}

function findBinary() {
  const target = `${windows ? "windows" : process.platform}-${process.arch}${usesMusl() ? "-musl" : ""}`;
  const dependency = `${name}-${target}`;
  if (!(dependency in optionalDependencies)) fail(`${name} has no build for ${target}`);
  try {
    return require.resolve(`${dependency}/bin/${program}${windows ? ".exe" : ""}`);
  } catch {
    return fail(`${dependency} is not installed. Install ${name} again, with its optional dependencies.`);
  }
}

/** @type {<T>(read: () => T) => T | undefined} */
function attempt(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The descriptors above stderr that this process was given, as by `3<file` or `<(...)`. Node would close them. */
function inheritedDescriptors() {
  const open = (attempt(() => readdirSync("/proc/self/fd")) ?? [])
    .map((fd) => ({ fd: Number(fd), target: attempt(() => readlinkSync(`/proc/self/fd/${fd}`)) ?? "" }))
    .filter(({ fd, target }) => fd > 2 && target !== "");
  if (open.length === 0) {
    // Without /proc, Node's own descriptors cannot be identified. Pass on only regular files and those named as
    // /dev/fd/N.
    const named = [...[...args, ...Object.values(process.env)].join(" ").matchAll(/\/dev\/fd\/(\d+)/g)];
    const files = [3, 4, 5, 6, 7, 8, 9].filter((fd) => attempt(() => fstatSync(fd).isFile()));
    return [...named.map(([, fd]) => Number(fd)), ...files].filter((fd) => fd > 2 && attempt(() => fstatSync(fd)));
  }
  // Skip Node's own: its event queues, and the pipes opened after them of which it holds both ends.
  const queues = open.filter(({ target }) => target.startsWith("anon_inode:"));
  const later = open.filter(({ fd, target }) => target.startsWith("pipe:") && queues.some((queue) => queue.fd < fd));
  const pipes = later.filter((end) => later.some((other) => other !== end && other.target === end.target));
  return open.filter((entry) => !queues.includes(entry) && !pipes.includes(entry)).map(({ fd }) => fd);
}

/**
 * Whether SIGHUP was ignored at the start. Node resets that before this runs, so look for signs of `nohup` or `trap`.
 */
function ignoresHangUp() {
  const proc = (/** @type {string} */ path) => attempt(() => readFileSync(`/proc/${path}`, "latin1")) ?? "";
  const shellRanNohup = /(^|\/)nohup$/.test(process.env["_"] ?? "");
  const writesToNohupOut = attempt(() => readlinkSync("/proc/self/fd/1"))?.endsWith("/nohup.out");
  // GNU nohup replaces a terminal on stdin with a /dev/null that cannot be read.
  const stdinIsWriteOnly = /^flags:\s*\d*1$/m.test(proc("self/fdinfo/0"));
  const parentIgnores = /^SigIgn:\s*\w*[13579bdf]$/m.test(proc(`${process.ppid}/status`));
  return shellRanNohup || writesToNohupOut || stdinIsWriteOnly || parentIgnores;
}

/** Node has already replaced invalid UTF-8 in the arguments, so the binary cannot detect it. Warn here. */
function warnOfMisdecoded() {
  const isMisdecoded = (/** @type {string} */ word) =>
    word.includes("\uFFFD") && attempt(() => readFileSync("/proc/self/cmdline").includes(word)) === false;
  if (args.some(isMisdecoded))
    console.error("warning: an argument is not valid UTF-8, so some bytes were read as U+FFFD");
}

function start() {
  const inherited = windows ? [] : inheritedDescriptors();
  const stdio = Array.from({ length: Math.max(2, ...inherited) + 1 }, (_, fd) =>
    fd <= 2 ? "inherit" : inherited.includes(fd) ? fd : "ignore",
  );
  if (!nohup) return spawn(findBinary(), args, { stdio });
  // Only a shell can start a program with a signal ignored.
  return spawn("/bin/sh", ["-c", 'trap "" HUP; exec "$0" "$@"', findBinary(), ...args], { stdio });
}

warnOfMisdecoded();
const nohup = !windows && ignoresHangUp();
// A terminal sends these to the binary as well. Passed on, one Ctrl-C would arrive as two.
const fromKeyboard = [0, 1, 2].some(isatty) ? ["SIGINT", "SIGQUIT", "SIGBREAK"] : [];
/** @type {NodeJS.Signals[]} */
const signals = windows
  ? ["SIGINT", "SIGBREAK"]
  : ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2", "SIGALRM"];
for (const signal of signals) {
  process.on(signal, () => {
    if (!fromKeyboard.includes(signal)) child.kill(signal);
  });
}

const child = start();
child.on("error", (error) => fail(`cannot start ${program}: ${error.message}`));
child.on("exit", (code, signal) => {
  process.exitCode = signal ? 128 + constants.signals[signal] : code;
  if (!signal || signal === "SIGUSR1") return;
  // End the same way, so that a shell's loop stops as it would for the binary. Node keeps SIGUSR1 for its debugger.
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
});
