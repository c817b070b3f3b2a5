// A file in a binary can only be read whole. Where the project's code needs more of it, it gets an unpacked copy.
import { posix } from "node:path";
import { findPackage, packageNamed } from "../packages.ts";
import { type Call, type Code, replacing } from "../syntax/code.ts";
import type { Location } from "../syntax/locations.ts";
import { calledName, originOf, receiversOf } from "../syntax/values.ts";
import { doubtAt, type Findings, needsDisk, type Setting } from "./findings.ts";

/**
 * Makes a location name the unpacked copy of `path`, which is in the program's folder, if the code needs that.
 * `files` is the source of each path that it may reach from there. Gives whether it did.
 */
export function useDisk(
  code: Code,
  location: Location,
  path: string,
  files: [path: string, source: string][],
  { plan }: Setting,
  found: Findings,
): boolean {
  const receivers = plan.script ? [] : receiversOf(code, location.around ?? location.node);
  const opener = receivers.find((call) => opensFile(code, call));
  if (plan.aot && opener) {
    const remedy = "read it whole, as with readFile, or use --small";
    const what = `${calledName(code, opener)} cannot reach ${posix.basename(files[0]?.[0] ?? path)}`;
    found.doubts.push(doubtAt(code, location.node, `in an --aot binary, ${what}; ${remedy}`));
  }
  if (plan.aot || !(opener || receivers.some((call) => mayOpenFile(code, call, plan.root)))) return false;

  for (const [path, source] of files) found.diskFiles.set(path, source);
  const onDisk = `globalThis.$cheerUnpack(${JSON.stringify(path)})`;
  const url = `globalThis.Bun.pathToFileURL(${onDisk})`;
  found.edits.push(replacing(code, location.node, { path: onDisk, URL: url, href: `${url}.href` }[location.form]));
  return true;
}

function opensFile(code: Code, call: Call): boolean {
  const { from = "", name = "" } = originOf(code, call.callee) ?? {};
  if (/^fs\b/.test(from)) return needsDisk.test(name) || name === "open" || name === "cp";
  return from === "child_process" || /sqlite$/.test(from) || (from === "create-cheer/kit" && name === "exec");
}

/** Whether the call is into a package, which may do anything with a path, as a web server streams it. */
function mayOpenFile(code: Code, call: Call, root: string): boolean {
  const from = originOf(code, call.callee)?.from;
  if (from === undefined) return /^(send|download|copy|serve)/.test(calledName(code, call) ?? "");
  const name = packageNamed(from);
  return name !== undefined && !/^(create-cheer|bun|fs|path|url)$/.test(name) && findPackage(name, root) !== undefined;
}
