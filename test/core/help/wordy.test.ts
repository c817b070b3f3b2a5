// Help for programs with a lot to say: one with 50 options that have paragraphs, and one with 60 aliased commands.
import { describe, expect, test } from "bun:test";
import { command } from "create-cheer";
import { markdown } from "create-cheer/reference";
import { run } from "create-cheer/test";
import { app } from "../../support/cases.ts";

const helpOf = async (root, flag, columns = 80) =>
  (await run(root, [flag], { terminal: { columns }, env: { NO_COLOR: "1" } })).stdout;

const paragraph =
  "Searches the folders that are normally skipped as well, which takes longer but finds every file that the pattern fits.";

describe("options that have paragraphs", () => {
  const options = Object.fromEntries(
    Array.from({ length: 50 }, (_, index) => [
      `changedWithinRange${index}`,
      { valueName: "duration", help: "One line", longHelp: `${paragraph}\n\n${paragraph}` },
    ]),
  );
  const root = app(options, { pattern: { help: "What to find" } }).subcommand(
    command("sub").about("Below").run(String),
  );

  test("long help puts the text under its flag, at the full width", async () => {
    const help = await helpOf(root, "--help");
    expect(help).toContain(`Commands:
  sub   Below
  help  Print the help of a command

Arguments:
  [pattern]
          What to find

Options:
      --changed-within-range0 <duration>
          Searches the folders that are normally skipped as well, which takes
          longer but finds every file that the pattern fits.

          Searches the folders that are normally skipped as well, which takes
          longer but finds every file that the pattern fits.

      --changed-within-range1 <duration>
`);
  });

  test("short help, and long help with no longHelp, stay tables", async () => {
    const brief = { all: { type: "boolean", help: "Everything" } };
    expect(await helpOf(app({ all: { ...brief.all, longHelp: paragraph } }), "-h")).toContain("--all   Everything\n");
    expect(await helpOf(app(brief), "--help")).toContain("--all   Everything\n");
  });
});

describe("commands with aliases", () => {
  function treeWith(aliases) {
    let root = command("app").subcommand(
      command("list")
        .about("Show")
        .aliases(...aliases)
        .run(String),
    );
    for (let index = 0; index < 59; index++) root = root.subcommand(command(`task${index}`).about("Do").run(String));
    return root;
  }

  test("a few stand beside the name", async () => {
    expect(await helpOf(treeWith(["ls"]), "-h")).toMatch(/^ {2}list, ls +Show\n/m);
  });

  test("many follow the description, and push no other to the right", async () => {
    const root = treeWith(["ls", "show-all", "everything", "l"]);
    const help = await helpOf(root, "-h");
    expect(help).toContain("  list        Show [aliases: ls, show-all, everything, l]\n  task0       Do\n");
    expect(await markdown(root)).toContain("`list, ls, show-all, everything, l`");
  });
});

test.each([
  ["- ", "  "],
  ["  * ", "    "],
  ["10. ", "    "],
  ["-5 ", ""],
  ["x, max  ", "        "],
  ["Two spaces.  ", ""],
])("a wrapped line that starts with %j goes on under %j", async (start, inset) => {
  const help = await helpOf(app().about(`${start}${paragraph}`), "-h");
  const [first, second] = help.split("\n");
  expect(first).toStartWith(`${start}Searches`);
  expect(second).toMatch(new RegExp(`^${inset}\\S`));
});

test("the text of a choice hangs under its name", async () => {
  const root = app({ kind: { choices: ["file"], choiceHelp: { file: paragraph } } });
  expect(await helpOf(root, "--help")).toMatch(/^ {6}--kind <kind> {2}- file: Searches.*\n {23}\S/m);
});

test("a conflict or an override is noted on both sides, and a group by its rule alone", async () => {
  const flag = (spec) => ({ type: "boolean", ...spec });
  const root = app(
    {
      all: flag({ conflictsWith: ["file", "none"], overrides: ["some"] }),
      none: flag({ conflictsWith: ["all"] }),
      some: flag(),
      inner: flag({ hide: true, conflictsWith: ["some"] }),
    },
    { file: {} },
  )
    .group("internalName", { options: ["none", "some"], mutuallyExclusive: true })
    .group("ruleless", { options: ["all"] });
  const help = (await helpOf(root, "-h")).replace(/ +/g, " ");
  expect(help).toContain("[file] [conflicts with --all]\n");
  expect(help).toContain("--none [conflicts with --all]\n --some [overrides --all]\n");
  expect(help).toEndWith("Rules:\n At most one of --none, --some\n");
  expect(help + (await markdown(root))).not.toMatch(/internalName|ruleless/);
});
