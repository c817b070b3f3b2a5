// Tells from its header which platform a program, library or addon is for.
import { readFileSync } from "node:fs";
import { readBytes } from "../../platform/large-files.ts";
import type { Target } from "./targets.ts";

const headerSize = 1024;
const elfMachines: Record<number, string> = { 62: "x64", 183: "arm64" };
const machOProcessors: Record<number, string> = { 16777223: "x64", 16777228: "arm64" };
const windowsMachines: Record<number, string> = { 34404: "x64", 43620: "arm64" };

/** The system and the processor of a file of machine code. One for all processors has none. */
function platformOf(file: string): { os: string; cpu?: string } | undefined {
  const header = readBytes(file, 0, headerSize);
  if (header.length < 64) return undefined;
  const magic = header.toString("hex", 0, 4);
  if (magic === "7f454c46") return { os: "linux", cpu: elfMachines[header.readUInt16LE(18)] ?? "other" };
  if (magic === "cffaedfe") return { os: "darwin", cpu: machOProcessors[header.readUInt32LE(4)] ?? "other" };
  // A Java class begins the same way, but goes on with a version of 45 or more.
  if (magic === "cafebabe" && header.readUInt32BE(4) < 45) return { os: "darwin" };
  const start = header.readUInt32LE(60);
  if (!magic.startsWith("4d5a") || header.toString("hex", start, start + 4) !== "50450000") return undefined;
  return { os: "windows", cpu: windowsMachines[header.readUInt16LE(start + 4)] ?? "other" };
}

/** Whether a file holds machine code. */
export const isNative = (file: string): boolean => platformOf(file) !== undefined;

/** Whether a file holds machine code that `target` can run. */
export function runsOn(file: string, target: Target): boolean {
  const [os, cpu, libc] = target.split("-");
  const platform = platformOf(file);
  if (!platform || platform.os !== os || (platform.cpu ?? cpu) !== cpu) return false;
  return os !== "linux" || !readFileSync(file).includes(libc ? "\0libc.so.6\0" : "\0libc.musl-");
}

/** Whether a file is a Node addon, by its name. */
export const isAddon = (file: string): boolean => file.endsWith(".node");
