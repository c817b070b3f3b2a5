// A project's commands against its interface file: for `diff`, and for `release`.
import { join } from "node:path";
import { prerelease, satisfies, valid } from "semver";
import { CliError } from "../../core/command/errors.ts";
import { printable } from "../../core/text/escape.ts";
import { compareInterfaces, type Finding } from "./compare.ts";
import { describeInterface } from "./describe.ts";
import { damaged, INTERFACE_FILE, type Recorded, readStored, type Stored, writeRecorded } from "./file.ts";
import { isSame } from "./format.ts";
import * as declarations from "./in-bun/declarations.ts" with { type: "text" };
import type { Declaration } from "./in-bun/declarations.ts";
import { type RootModule, withRoot } from "./with-root.ts";

/** How a project differs from its file. */
export interface Difference {
  /** The version that the file has, or `null` if it has none or there was no file. */
  readonly since: string | null;
  /** Whether the file was as `diff --update` writes it. */
  readonly upToDate: boolean;
  readonly findings: readonly Finding[];
}

async function currentOf(root: RootModule, version: string | undefined): Promise<Recorded> {
  return { ...describeInterface(await withRoot<Declaration>(root, declarations)), version: version ?? null };
}

async function differenceOf(path: string, old: Recorded, now: Recorded, signal?: AbortSignal): Promise<Difference> {
  const [before, after] = [
    { name: old.name, root: old.root },
    { name: now.name, root: now.root },
  ];
  const findings = await compareInterfaces(before, after, signal).catch((error) => {
    throw error instanceof TypeError ? damaged(path, `it is not as diff --update wrote it (${error.message})`) : error;
  });
  return {
    since: old.version,
    upToDate: old.version === now.version && !findings.length && isSame(before, after),
    findings,
  };
}

/** Compares, and with `update` then writes the file. */
export async function diffProject(
  root: RootModule,
  path: string,
  { version, update }: { version: string | undefined; update: boolean },
): Promise<Difference> {
  const stored = readStored(path);
  if (stored === "foreign") {
    throw new CliError(`${printable(path)} is not a file of create-cheer diff, so it is left alone`, {
      hint: "Name another, as in: create-cheer diff --update cli-interface.json",
    });
  }
  if (stored === "missing" && !update) {
    throw new CliError(`there is no file ${printable(path)} to compare with`, {
      hint: "Write it with --update, and commit it.",
    });
  }
  const now = await currentOf(root, version);
  const isNew = stored === "missing";
  const difference = isNew
    ? { since: null, upToDate: false, findings: [] }
    : await differenceOf(path, stored, now, root.signal);
  if (update && !difference.upToDate) writeRecorded(path, now, !isNew && stored.hasCrlf);
  return difference;
}

/** Each finding as it is printed. `paint` colours its word. */
export function findingLines(findings: readonly Finding[], paint = (kind: Finding["kind"]): string => kind): string[] {
  return findings.flatMap(({ kind, command, message, example }) => [
    `${paint(kind)}: ${printable(command)}: ${printable(message)}`,
    ...(example === undefined ? [] : [`  example: ${example}`]),
  ]);
}

/** Whether those who depend on the file's version would get this one unasked. */
function binds(since: string | null, version: string): since is string {
  return (
    valid(since) !== null &&
    !prerelease(since as string) &&
    satisfies(version, `^${valid(since)}`, { includePrerelease: true })
  );
}

/** The most findings that a refusal lists. */
const LISTED = 10;

/** Refuses a release that would break what its version promises to keep. */
export async function guardRelease(
  root: RootModule,
  { version, allowBreaking, warn }: { version: string; allowBreaking: boolean; warn(message: string): void },
): Promise<void> {
  const path = join(root.cwd, INTERFACE_FILE);
  let stored: Stored;
  try {
    stored = readStored(path);
  } catch (error) {
    if (!allowBreaking) throw error;
    return warn((error as Error).message);
  }
  if (typeof stored === "string") return;
  const { since, upToDate, findings } = await differenceOf(path, stored, await currentOf(root, version), root.signal);
  const breaking = findings.filter(({ kind }) => kind === "breaking");
  if (breaking.length && !allowBreaking && binds(since, version)) {
    const more =
      breaking.length > LISTED ? [`and ${breaking.length - LISTED} more, which create-cheer diff lists`] : [];
    const lines = [...findingLines(breaking.slice(0, LISTED)), ...more];
    throw new CliError(
      `version ${version} would break scripts that work with ${printable(since)}\n${lines.join("\n")}`,
      {
        hint: `Keep those lines working, or take a version outside ^${valid(since)}, or give --allow-breaking.`,
      },
    );
  }
  if (binds(since, version))
    for (const line of findingLines(findings.filter(({ kind }) => kind === "check by hand"))) warn(line);
  if (!upToDate) warn(`${INTERFACE_FILE} is out of date; run create-cheer diff --update, and commit it`);
}
