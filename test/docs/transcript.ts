import { exec } from "../support/sandbox.ts";

/** Splits the text of `console` blocks into each `$ ` line and the output shown under it. */
export function parseTranscript(text) {
  return [...text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, line, output]) => ({ line, output }));
}

/** Times and sizes differ from run to run, so a page shows those of one run. */
const withoutFigures = (text) =>
  text.replace(/ \[[\d.]+m?s\]$/gm, "").replace(/\b\d+(?:\.\d+)? ([kM]B)\b/g, (_, unit) => `N ${unit}`);

/** Whether `actual` is what a page shows. A line of three dots there stands for one or more lines left out. */
export function isShownAs(actual, shown) {
  const parts = withoutFigures(shown).split(/^\.\.\.\n/m);
  return new RegExp(`^${parts.map((part) => RegExp.escape(part)).join("(?:.*\\n)+?")}$`).test(withoutFigures(actual));
}

/**
 * Runs `steps` in one shell, with stderr joined to stdout as on a screen. Gives the transcript as it should read: the
 * page's own text wherever that is true, and the real output elsewhere.
 */
export async function replay(steps, { cwd, env }) {
  // Keeps `$?` for a page that shows it.
  const separate = `separate() { local status=$?; printf '\\0'; return $status; }`;
  const script = ["exec 2>&1", separate, ...steps.map(({ line }) => `separate\n${line}`)].join("\n");
  const { stdout } = await exec(["bash", "-c", script], { cwd, env });
  const outputs = stdout.replaceAll(cwd, "/home/me").split("\0").slice(1);
  return steps
    .map(({ line, output }, index) => {
      const actual = outputs[index] ?? "(the shell had ended)\n";
      return `$ ${line}\n${isShownAs(actual, output) ? output : actual}`;
    })
    .join("");
}
