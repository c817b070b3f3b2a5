import { lstatSync } from "../../platform/file-system.ts";
import { Refusal } from "../parse/problem.ts";
import { printable, shorten } from "../text/escape.ts";

/** A path or key as a message shows it. */
export function shown(text: string): string {
  return printable(shorten(text, 300));
}

/** An `invalid-config` problem that names the file and the cause. */
export function invalidConfig(path: string, cause: string, hint?: string): Refusal {
  return new Refusal({ kind: "invalid-config", message: preface(path) + cause, hint });
}

function preface(path: string): string {
  return `cannot use the config file ${shown(path)}: `;
}

/** The cause and the hint of what `invalidConfig` made, for a warning. */
export function causeOf(path: string, { problem }: Refusal): string {
  const { message, hint } = problem as { message: string; hint?: string };
  return message.replace(preface(path), "") + (hint ? `; ${hint}` : "");
}

/** The cause and the remedy, for the system's error about a path. */
export function systemCause(path: string, code: string): [cause: string, hint: string] {
  if (code === "EACCES" || code === "EPERM") return ["permission denied", "check who may read it and its folder"];
  if (code === "ELOOP") return ["it is a link that leads back to itself", "mend the link, or remove it"];
  if (code === "ENOENT" && lstatSync(path, { throwIfNoEntry: false })) {
    return ["it is a link to something that does not exist", "mend the link, or remove it"];
  }
  return [
    code === "ENOENT" || code === "ENOTDIR" ? "it does not exist" : `reading it failed with ${code}`,
    "check the path",
  ];
}
