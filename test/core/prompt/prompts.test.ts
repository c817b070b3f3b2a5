import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { join } from "node:path";
import { spawn } from "create-cheer/test";
import { citizens } from "../../support/citizen.ts";
import { sandbox, until } from "../../support/sandbox.ts";
import { keys, terminal } from "../../support/terminal.ts";

setDefaultTimeout(60_000);
const folder = sandbox();
const env = { PATH: process.env.PATH, REGION: "eu" };

describe.each(citizens)("on %s", (_runtime, citizen) => {
  const bash = (line, cwd) => terminal(["bash", "-c", line, citizen], { env, cwd });

  async function answer(app, ...pairs) {
    for (const [question, typed] of pairs) {
      await app.waitFor(question);
      app.type(typed);
    }
  }

  test("asks on stderr for each missing value, and again when the answer is invalid", async () => {
    const cwd = folder();
    await using app = bash('"$0" sign-up > out', cwd);
    await answer(
      app,
      ["Who are you?", keys.enter],
      ["a value is required", `root${keys.enter}`],
      ["is taken", `\x15me${keys.enter}`],
      ["Which plan", keys.down + keys.enter],
      ["Age?", `17${keys.enter}`],
      ["must be at least 18", `\x15${keys.enter}`],
      ["News?", "y"],
      ["Password?", `hunter2${keys.enter}`],
      ["Card?", `1234${keys.enter}`],
    );
    expect(await app.exited).toBe(0);
    expect(await Bun.file(join(cwd, "out")).json()).toEqual({
      ...{ user: "me", plan: "paid", card: "1234", age: 30, news: true, quiet: false, region: "eu" },
      ...{ length: 7, from: "prompt" },
    });
    expect(app.raw).not.toContain("hunter2");
  });

  test("does not ask for what is given, ruled out or not needed", async () => {
    await using app = bash('"$0" sign-up me --plan free --age 20 --quiet');
    await answer(app, ["Password?", `x${keys.enter}`]);
    await app.waitFor('"from":"argv"');
    expect(app.text).not.toMatch(/Who|Which|Card|Age|News/);
  });

  test.each([
    ['"$0" sign-up --age x', "invalid value 'x'"],
    ['REGION= "$0" sign-up', "missing required --region"],
    ['"$0" sign-up < /dev/null', "<user>"],
    ['set -o pipefail; "$0" sign-up 2>&1 | cat', "<user>"],
  ])("%s fails without asking", async (line, message) => {
    await using app = bash(line);
    await app.waitFor(message);
    expect(await app.exited).toBe(2);
    expect(app.text).not.toContain("Who are you?");
  });

  test("off a terminal the default applies", async () => {
    const { stdout } = await spawn(citizen, ["sign-up", "me", "--password", "x"], { env });
    expect(JSON.parse(stdout)).toMatchObject({ plan: "free", age: 30, news: false });
  });

  test.each([
    ["Ctrl-C", keys.ctrlC],
    ["Escape", "\x1b"],
    ["Ctrl-D", keys.ctrlD],
  ])("%s exits 130 and restores the terminal", async (_name, key) => {
    await using app = bash(
      'trap : INT; before=$(stty -g); "$0" sign-up; echo "code $?"; [ $before = $(stty -g) ] && echo restored',
    );
    await answer(app, ["Who are you?", `me${keys.enter}`], ["Which plan", key]);
    await app.waitFor("code 130\nrestored");
    expect(app.raw.lastIndexOf("\x1b[?25h")).toBeGreaterThan(app.raw.lastIndexOf("\x1b[?25l"));
  });

  test("lists are taken as they are answered, and stdin can be read afterwards", async () => {
    await using app = bash('"$0" lists');
    await answer(
      app,
      ["Names?", `O'Brien${keys.enter}`],
      ["is left open", `\x15"O'Brien" Smith${keys.enter}`],
      ["Kinds?", ` ${keys.enter}`],
      [`{"names":["O'Brien","Smith"],"kinds":[]}`, `more${keys.enter}`],
    );
    await app.waitFor("first more");
    expect(await app.exited).toBe(0);
  });

  test("Ctrl-\\ at a prompt quits, and restores the terminal", async () => {
    await using app = bash(
      'ulimit -c 0; trap : QUIT; before=$(stty -g); "$0" sign-up; code=$?; [ $before = $(stty -g) ] && echo "restored $code"',
    );
    await answer(app, ["Who are you?", "a\x1c"]);
    await app.waitFor("restored 131");
  });

  test("SIGTERM at a prompt shows the cursor again", async () => {
    await using app = terminal([citizen, "sign-up", "me"], { env });
    await app.waitFor("Which plan");
    app.child.kill("SIGTERM");
    await until(() => app.raw.includes("\x1b[?25h"));
    await app.exited;
    expect(app.child.signalCode).toBe("SIGTERM");
    expect(app.raw.lastIndexOf("\x1b[?25h")).toBeGreaterThan(app.raw.lastIndexOf("\x1b[?25l"));
  });
});
