/** The keys that tests press, as a terminal sends them. */
export const keys = {
  tab: "\t",
  enter: "\r",
  up: "\x1b[A",
  down: "\x1b[B",
  right: "\x1b[C",
  left: "\x1b[D",
  backspace: "\x7f",
  ctrlC: "\x03",
  ctrlD: "\x04",
};

/** What line editors ask a terminal and then wait for: where the cursor is, and what kind of terminal it is. */
const REPLIES = { "\x1b[6n": "\x1b[1;1R", "\x1b[c": "\x1b[?62c", "\x1b[0c": "\x1b[?62c" };

/**
 * Starts a command in a real terminal. `env` is its whole environment, apart from `TERM`.
 *
 * - `type(text)` sends keys.
 * - `await waitFor(text or regex)` reads on, without escape codes and carriage returns, to the end of the first match,
 *   and gives all it read. The next wait starts from there. It rejects with the unread text if no match comes.
 * - `raw` is all output as it came, `text` the same without escape codes, `exited` a promise of the exit code.
 * - `await close()`, or `await using`, ends the command if it still runs.
 */
export function terminal(argv, { env = process.env, cwd, cols = 120, rows = 40, timeout = 30_000 } = {}) {
  const decoder = new TextDecoder();
  let raw = "";
  let read = 0;
  let answered = 0;
  let changed = Promise.withResolvers();

  const child = Bun.spawn(argv, {
    cwd,
    env: { ...env, TERM: env === process.env ? "xterm" : (env.TERM ?? "xterm") },
    terminal: {
      cols,
      rows,
      data(pty, bytes) {
        raw += decoder.decode(bytes, { stream: true });
        for (let at = raw.indexOf("\x1b", answered); at >= 0; at = raw.indexOf("\x1b", at + 1)) {
          const query = Object.keys(REPLIES).find((candidate) => raw.startsWith(candidate, at));
          if (query) pty.write(REPLIES[query]);
          answered = query ? at + 1 : at;
        }
        changed.resolve();
        changed = Promise.withResolvers();
      },
    },
  });
  const plain = () => Bun.stripANSI(raw).replaceAll("\r", "");

  async function waitFor(wanted) {
    const pattern = new RegExp(typeof wanted === "string" ? RegExp.escape(wanted) : wanted);
    const deadline = Promise.withResolvers();
    const timer = setTimeout(() => deadline.resolve(true), timeout);
    try {
      for (;;) {
        const unread = plain().slice(read);
        const match = pattern.exec(unread);
        if (match) {
          const end = match.index + match[0].length;
          read += end;
          return unread.slice(0, end);
        }
        if (await Promise.race([changed.promise, deadline.promise])) {
          throw new Error(`waited in vain for ${Bun.inspect(wanted)} after:\n${unread}`);
        }
      }
    } finally {
      clearTimeout(timer);
    }
  }

  async function close() {
    // An interactive shell ignores SIGTERM.
    child.kill("SIGKILL");
    await child.exited;
    child.terminal.close();
  }

  return {
    type: (text) => void child.terminal.write(text),
    waitFor,
    get raw() {
      return raw;
    },
    get text() {
      return plain();
    },
    /** The process, for its `pid`, `kill` and `signalCode`. */
    child,
    exited: child.exited,
    close,
    [Symbol.asyncDispose]: close,
  };
}
