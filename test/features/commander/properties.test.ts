import { describe, expect, setDefaultTimeout, spyOn, test } from "bun:test";
import { check, command, tree } from "create-cheer";
import { fromCommander } from "create-cheer/commander";
import { complete } from "create-cheer/completion";
import { manPages, markdown, skill } from "create-cheer/reference";
import { rootLevel } from "../../../src/core/command/create-level.ts";
import { scan } from "../../../src/core/parse/scan.ts";
import { sandbox } from "../../support/sandbox.ts";
import { randomLine, randomProgram, versions } from "./generate.ts";
import { compare } from "./parity.ts";

setDefaultTimeout(120_000);
const scale = Number(process.env.CHEER_TEST_SCALE ?? 1);
const cwd = sandbox()();
const everyCommand = (program) => [program, ...program.commands.flatMap(everyCommand)];

describe.each(versions)("%s", (_name, commander) => {
  test("a wrapped program gives the bare one's options, output and exit code", async () => {
    const { differences, ran, refused } = await compare(commander, 300 * scale);
    expect(differences.slice(0, 1)).toEqual([]);
    expect(Math.min(ran, refused)).toBeGreaterThan(50);
  });

  test("whatever commander accepts passes check, and has a tree, pages and Tab", async () => {
    using warn = spyOn(console, "warn");
    for (let seed = 0; seed < 80 * scale; seed++) {
      const program = randomProgram(commander, seed, { isOdd: true });
      const root = fromCommander(program).subcommand(command("extra").run(() => {}));
      await check(root);
      const described = await tree(root);
      const names = [...described.options, ...described.arguments].map(({ name }) => name);
      expect(new Set(names).size).toBe(names.length);
      const texts = [...Object.values(await manPages(root)), await markdown(root), await skill(root)];
      expect(texts.join()).not.toMatch(/undefined|\[object /);

      const offered = (await complete(root, ["-"], { cwd })).map(({ value }) => value);
      const flags = program.options.flatMap(({ short, long }) => [short, long]);
      const shown = program.options.filter(({ hidden }) => !hidden).map(({ short, long }) => long ?? short);
      expect(offered).toEqual(
        expect.arrayContaining(shown.filter((flag) => flags.indexOf(flag) === flags.lastIndexOf(flag))),
      );
      await complete(root, [...randomLine(program, seed).argv, ""], { cwd });
    }
    expect(warn).not.toHaveBeenCalled();
  });

  test("Tab is at the command that commander runs, and offers no flag that it does not know", async () => {
    const parse = async (seed, argv) => {
      const acted = [];
      const program = randomProgram(commander, seed, { report: (_, acting) => acting && acted.push(acting) });
      for (const each of everyCommand(program)) each.exitOverride().configureOutput({ writeOut() {}, writeErr() {} });
      return program.parseAsync(argv, { from: "user" }).then(
        () => ({ reached: acted[0] }),
        ({ code }) => ({ code }),
      );
    };
    const pathOf = (each) => (each.parent ? [...pathOf(each.parent), each] : []);
    const wrong = [];
    let lines = 0;
    for (let seed = 0; seed < 300 * scale; seed++) {
      const program = randomProgram(commander, seed);
      const { argv } = randomLine(program, seed);
      const { reached } = await parse(seed, argv);
      // After `--` commander still looks for a subcommand, where Tab offers none.
      if (!reached || argv.includes("--")) continue;
      const path = pathOf(reached);
      const isDefault = (each) => each.name() === "*" || each.parent._defaultCommandName === each.name();
      if (path.some(isDefault)) continue;
      lines++;
      const root = fromCommander(program);
      const { level } = await scan(rootLevel(root), argv);
      const isThere = path.every((each, depth) => [each.name(), ...each.aliases()].includes(level.path[depth]));
      if (!isThere || level.path.length > path.length) wrong.push({ seed, argv, path: level.path });
      for (const { value } of await complete(root, [...argv, "-"], { cwd })) {
        if ((await parse(seed, [...argv, value])).code === "commander.unknownOption") wrong.push({ seed, argv, value });
      }
    }
    expect(wrong).toEqual([]);
    expect(lines).toBeGreaterThan(50);
  });
});
