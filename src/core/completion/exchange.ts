import { stripAnsi } from "#platform/text";
import type { Host } from "../../platform/host.ts";
import { exit } from "../../platform/process.ts";
import type { AnyCommand } from "../command/mountable.ts";
import { offerFor, TAB_TIMEOUT_MS } from "./engine.ts";
import { type Completion, emptyOffer, type Offer } from "./offer.ts";
import type { Request } from "./request.ts";
import { readBash1, readBash2 } from "./shells/bash.ts";
import { readFish1, readFish2 } from "./shells/fish.ts";
import { readNushell1, readNushell2 } from "./shells/nushell.ts";
import { readPowerShell1, readPowerShell2 } from "./shells/powershell.ts";
import { readZsh1, readZsh2 } from "./shells/zsh.ts";

// Installed scripts depend on every byte of these versions, which README.md here sets out. A change that they would
// not understand needs a new version beside them.
const READERS: Readonly<Record<string, (fields: readonly string[]) => Request>> = {
  "1 bash": readBash1,
  "1 zsh": readZsh1,
  "1 fish": readFish1,
  "1 nushell": readNushell1,
  "1 powershell": readPowerShell1,
  "2 bash": readBash2,
  "2 zsh": readZsh2,
  "2 fish": readFish2,
  "2 nushell": readNushell2,
  "2 powershell": readPowerShell2,
};

/** Answers `__complete VERSION SHELL FIELD...` and gives the exit code. The caller must then end the process. */
export async function answerShell(root: AnyCommand, argv: readonly string[], host: Host): Promise<number> {
  const [version, shell, ...fields] = argv;
  if (version === "trial" && shell === "1") return (await import("./trial.ts")).loadCommands(root, fields, host);
  const request = fields.length || version === "1" ? READERS[`${version} ${shell}`]?.(fields) : undefined;
  if (!request) {
    host.stderr.write("error: this is no completion request that the program knows; install its script again\n");
    return 2;
  }
  setTimeout(() => exit(1), TAB_TIMEOUT_MS);
  try {
    const { words, matches } = request;
    const offer: Offer = request.redirected
      ? { ...emptyOffer(words[0] as string, matches), paths: "file" }
      : await offerFor(root, {
          words,
          matches,
          surroundings: Object.create(host, { root: { value: root } }),
          stderr: host.stderr,
          beforeCompleter,
        });
    if (offer.paths && (offer.extensions || !request.listsPaths?.(offer))) {
      await (await import("./paths.ts")).addPaths(offer, host.cwd, host.env, request);
    }
    // The first and last lines let a script skip anything else that the program has printed, even an unfinished line.
    host.stdout.write(`\ncheer-completion ${version}\n${request.answer(offer, safeCandidates(offer))}end\n`);
    return 0;
  } catch (error) {
    // Scripts discard stderr, so only an author who runs `__complete` by hand sees this.
    host.stderr.write(`error: ${error instanceof Error ? error.message : error}\n`);
    return 1;
  }
}

async function beforeCompleter(): Promise<void> {
  (await import("../../platform/watchdog.ts")).killAfter(TAB_TIMEOUT_MS / 1000 + 1);
}

/** The candidates with no control characters, each with its description reduced to one safe line. */
function safeCandidates(offer: Offer): Completion[] {
  const shown: Completion[] = [];
  if (safeLength(offer.lead) < offer.lead.length) return shown;
  for (const { value, description = "" } of offer.candidates) {
    if (safeLength(value) < value.length) continue;
    const isSafe = safeLength(description) === description.length;
    shown.push({
      value: offer.isAnyCase ? inTypedCase(value, offer.prefix) : value,
      description: isSafe ? description : flatten(description),
    });
  }
  return shown;
}

/** A candidate that starts in the letter case that was typed, since a shell would drop it otherwise. */
function inTypedCase(value: string, prefix: string): string {
  return value.slice(0, prefix.length).toLowerCase() === prefix.toLowerCase()
    ? prefix + value.slice(prefix.length)
    : value;
}

function flatten(text: string): string {
  const line = stripAnsi(text).trim().replaceAll("\t", " ");
  return line.slice(0, safeLength(line));
}

/** The length of the text before its first control character. */
function safeLength(text: string): number {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 0x20 || (code >= 0x7f && code < 0xa0)) return at;
  }
  return text.length;
}
