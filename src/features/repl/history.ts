import { appendFileSync, chmodSync, readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { secretWords } from "../../core/errors/secrets.ts";
import { scan } from "../../core/parse/scan.ts";
import { printable } from "../../core/text/escape.ts";
import { splitWords } from "../../core/text/words.ts";
import { makeFolders } from "../../platform/make-folders.ts";
import { withoutProg } from "./built-ins.ts";
import type { Session } from "./state.ts";

/** How many lines can be recalled. The file itself is only ever added to. */
const HISTORY_SIZE = 1000;

/** Whether a line holds a secret. For one that does not parse it is unknown: `--tokne abc` may hold one. */
async function secrecyOf(text: string, session: Session): Promise<"none" | "unknown" | "secret"> {
  const { words, unclosed } = splitWords(text);
  const line = await scan(session.level, withoutProg(words, session)).catch(() => undefined);
  if (!line) return "unknown";
  if (secretWords(line).size) return "secret";
  return unclosed || line.problem || line.badCommand ? "unknown" : "none";
}

/**
 * Decodes a line of the file. Returns `undefined` for invalid UTF-8, which would run altered, and for control
 * characters.
 */
function decodeLine(bytes: string): string | undefined {
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(Buffer.from(bytes, "latin1"));
    return /(?!\t)\p{Cc}/u.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

/** The lines typed so far. Its file is UTF-8 text with one line each, oldest first. */
export class History {
  /** Newest first, as `node:readline` wants them. */
  readonly lines: string[] = [];
  private readonly session: Session;
  private path: string | undefined;
  /** A file that was edited may lack its last line end. */
  private separator = "";

  constructor(file: string | undefined, session: Session) {
    this.session = session;
    this.path = file === undefined ? undefined : resolve(session.host.cwd, file);
    this.withFile((path) => {
      makeFolders(dirname(path), 0o700);
      appendFileSync(path, "", { mode: 0o600 });
      if (!statSync(path).isFile()) return;
      chmodSync(path, 0o600);
      const bytes = readFileSync(path, "latin1");
      if (bytes && !bytes.endsWith("\n")) this.separator = "\n";
      for (const line of bytes.split(/\r?\n/).reverse()) {
        if (this.lines.length === HISTORY_SIZE) break;
        const text = decodeLine(line);
        if (text) this.lines.push(text);
      }
    });
  }

  /**
   * Remembers a line unless it holds a secret. A line that might hold one can be recalled, but is not saved to the
   * file.
   */
  async add(text: string): Promise<void> {
    if (!text.trim() || text === this.lines[0]) return;
    const secrecy = await secrecyOf(text, this.session);
    if (secrecy === "secret") return;
    this.lines.unshift(text);
    this.lines.splice(HISTORY_SIZE);
    if (secrecy === "unknown") return;
    this.withFile((path) => appendFileSync(path, `${this.separator}${text}\n`, { mode: 0o600 }));
    this.separator = "";
  }

  /** History is optional, so an error with its file gives one warning and does not end the session. */
  private withFile(work: (path: string) => void): void {
    if (this.path === undefined) return;
    try {
      work(this.path);
    } catch (error) {
      this.session.host.stderr.write(`warning: history will not be saved: ${printable((error as Error).message)}\n`);
      this.path = undefined;
    }
  }
}
