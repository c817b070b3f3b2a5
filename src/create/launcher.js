#!/usr/bin/env node
// The package's `bin`. Its first line is the only one that BusyBox, Windows and a machine without Bun all understand;
// where there is no Node, `bunx` and `bun run` put Bun in its place.
// It must parse on a Node as old as 12, so it has no `?.`, `??` or top-level `await`.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { constants } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";
import { isatty } from "node:tty";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const windows = process.platform === "win32";
const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
const isNewEnough = major > 20 || (major === 20 && minor >= 12);
const runtime = "bun" in process.versions ? "bun" : "node";
const built = new URL(`../../lib/${runtime}/create.js`, import.meta.url);

if (isNewEnough && existsSync(fileURLToPath(built))) import(built.href);
else if (runtime === "bun") import("./main.ts");
else runOnBun();

/** A clone has no built JavaScript. This runs its TypeScript on Bun, and exits with Bun's code or signal. */
function runOnBun() {
  // Bun drops the first `--`, so this one protects any that the user typed.
  const words = [
    `--config=${join(root, "src/create/empty.toml")}`,
    "--no-env-file",
    join(root, "src/create/main.ts"),
    "--",
  ];
  const child = spawn(findBun(), [...words, ...process.argv.slice(2)], { stdio: "inherit" });
  /** @type {NodeJS.Signals[]} */
  const signals = windows ? ["SIGINT", "SIGBREAK"] : ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP"];
  const hasKeyboard = windows || [0, 1, 2].some(isatty);
  for (const signal of signals) {
    process.on(signal, () => {
      // The terminal sends Ctrl-C to the child too. A second one from here would cut its cleanup short.
      if (signal === "SIGTERM" || signal === "SIGHUP" || !hasKeyboard) child.kill(signal);
    });
  }
  child.on("error", (error) => fail(`cannot start Bun: ${error.message}`));
  child.on("exit", (code, signal) => {
    process.exitCode = signal ? 128 + constants.signals[signal] : Number(code);
    if (!signal || windows) return;
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}

function findBun() {
  const folders = (process.env["PATH"] || "").split(delimiter).filter(isAbsolute);
  const onPath = folders.map((folder) => join(folder, windows ? "bun.exe" : "bun"));
  // In npm's `bun` package, the binary is called bun.exe on every system.
  const inPackages = [join(root, "node_modules"), join(root, "..")].map((folder) => join(folder, "bun/bin/bun.exe"));
  const reason = isNewEnough ? "this copy of create-cheer is not built" : `Node ${process.versions.node} is too old`;
  const remedy = isNewEnough ? "run the tarball that `npm pack` makes in a clone" : "Node 20.12 or later";
  return (
    [...onPath, ...inPackages].find((path) => existsSync(path)) ||
    fail(`${reason}, and Bun was not found\n hint: Install Bun (npm install --global bun), or ${remedy}.`)
  );
}

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}
