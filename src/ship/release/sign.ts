import { copyFile, readFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { CliError } from "../../core/command/errors.ts";
import { writing } from "../../core/errors/system.ts";
import { isPath, which } from "../../platform/which.ts";
import { runChild } from "../build/child.ts";
import { withStaging } from "../build/staging.ts";
import type { BuiltFile } from "../build/types.ts";
import { findDamage } from "./signed.ts";

const maxShownLines = 20;

/** Gives the bytes of a binary once it is signed. `name` is its file name in the release. */
export type Signer = (binary: BuiltFile, name: string) => Promise<Uint8Array>;

/** A signer that runs `program FILE TARGET`. Throws at once if there is no such program, before any slow work. */
export function signerFor(program: string, cwd: string, signal: AbortSignal | undefined): Signer {
  const executable = which(isPath(program) ? resolve(cwd, program) : program);
  if (executable === undefined) {
    const reason = isPath(program) ? "it is no executable file" : "it is not on the PATH";
    throw new CliError(`cannot sign with ${JSON.stringify(program)}: ${reason}`, {
      hint: "--sign takes one program with no arguments, such as ./sign.sh. Make it executable with chmod +x.",
    });
  }
  // Sign a copy, so that a failure damages nothing. The copy has the final file name, which codesign records.
  return ({ path, target }, name) =>
    withStaging(dirname(path), async (staging) => {
      const file = join(staging, name);
      await writing(file, () => copyFile(path, file));
      const { ok, stdout, stderr } = await runChild([executable, file, target], { cwd, signal });
      const signed = ok ? await readFile(file).catch(() => undefined) : undefined;
      const damage = signed && findDamage(await readFile(path), signed, target);
      if (signed && !damage) return signed;
      const noBinary = `left no binary for ${target} at the path that it was given${damage ? `: ${damage}` : ""}`;
      const outcome = ok ? noBinary : `failed to sign ${target}`;
      const output = `${stdout}\n${stderr}`.split("\n").filter((line) => line.trim());
      throw new CliError([`${program} ${outcome}`, ...output.slice(-maxShownLines)].join("\n"), {
        hint: "The release's folder is unchanged. The program must sign its first argument in place, and exit with 0.",
      });
    });
}
