import { exec } from "../support/sandbox.ts";

/** Splits the text of `console` blocks into each `$ ` line and the output shown under it. */
export function parseTranscript(text) {
  return [...text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, line, output]) => ({ line, output }));
}

/** The text that `steps` were read from. */
export const textOf = (steps) => steps.map(({ line, output }) => `$ ${line}\n${output}`).join("");

/** Times and sizes differ from run to run, so a page shows those of one run. */
const withoutFigures = (text) =>
  text.replace(/ \[[\d.]+m?s\]$/gm, "").replace(/ *\b\d+(?:\.\d+)? ([kM]?B)\b/g, (_, unit) => ` N ${unit}`);

/** Whether `actual` is what a page shows. A line of three dots there stands for one or more lines left out. */
export function isShownAs(actual, shown) {
  const parts = withoutFigures(shown).split(/^\.\.\.\n/m);
  return new RegExp(`^${parts.map((part) => RegExp.escape(part)).join("(?:.*\\n)+?")}$`).test(withoutFigures(actual));
}

/** A step as the page should show it: unchanged if that is true, and otherwise with the real output. */
export const asShown = (step, actual) => (isShownAs(actual, step.output) ? step : { ...step, output: actual });

/**
 * Runs `steps` in one shell, with stderr joined to stdout as on a screen, and gives the transcript as it should read.
 * A step's `prepare` is shell code to run first.
 */
export async function replay(steps, { cwd, env }) {
  // Keeps `$?` for a page that shows it.
  const separate = `separate() { local status=$?; printf '\\0'; return $status; }`;
  const script = [
    "exec 2>&1",
    separate,
    ...steps.map(({ prepare = "", line }) => `separate\n${prepare}\n${line}`),
  ].join("\n");
  const { stdout } = await exec(["bash", "-c", script], { cwd, env });
  const outputs = stdout.replaceAll(cwd, "/home/me").split("\0").slice(1);
  return textOf(steps.map((step, index) => asShown(step, outputs[index] ?? "(the shell had ended)\n")));
}
