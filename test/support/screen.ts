import { join } from "node:path";
import { exec, succeed } from "./sandbox.ts";

/**
 * An interactive bash in tmux, for tests that judge what a terminal shows rather than what it was sent.
 * `await shows(regex)` waits until all the text, scrollback included, matches. It rejects with that text if it never does.
 */
export async function screen(cwd, { columns = 80, rows = 24, timeout = 30_000, env: more = {} } = {}) {
  const server = ["tmux", "-u", "-f", "/dev/null", "-S", join(cwd, "tmux")];
  const env = { PATH: process.env.PATH, HOME: cwd, ...more, LANG: "C.UTF-8" };
  const tmux = (...words) => succeed([...server, ...words], { cwd, env });
  const text = async () => (await tmux("capture-pane", "-p", "-S", "-")).trimEnd();

  async function shows(pattern) {
    const deadline = Date.now() + timeout;
    for (;;) {
      const now = await text();
      if (pattern.test(now)) return now;
      if (Date.now() > deadline) throw new Error(`waited in vain for ${pattern} on:\n${now}`);
      await Bun.sleep(30);
    }
  }

  await tmux("new-session", "-d", "-x", `${columns}`, "-y", `${rows}`, "env", "PS1=$ ", "bash", "--norc");
  await shows(/^\$$/);
  return {
    shows,
    press: (...keys) => tmux("send-keys", ...keys),
    enter: (line) => tmux("send-keys", "-l", `${line}\r`),
    resize: (width) => tmux("resize-window", "-x", `${width}`, "-y", `${rows}`),
    [Symbol.asyncDispose]: () => exec([...server, "kill-server"], { env }),
  };
}
