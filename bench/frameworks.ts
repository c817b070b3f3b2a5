// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are source code
import type { Node, Option } from "./apps.ts";

/** How one framework spells an app, as its own documentation advises. Each command is a module's default export. */
export interface Framework {
  imports: string;
  /** `say` is how the handler reports; `undefined` means the framework's usual way of printing. */
  leaf(node: Node, say: string | undefined): string;
  /** An eager child is in scope under its name. */
  group(node: Node, lazy: boolean): string;
  /** Runs `root` on the process's arguments. */
  main: string;
  /** Sets up `parse(argv)` for use many times in one process. */
  warm?: string;
  /** The words that select a command, if they are not its path. */
  select?(path: string[]): string[];
  /** The arguments that ask for the completions of `server start --p`. */
  tab?: string[];
}

const text = JSON.stringify;
const about = ({ name }: Node | Option): string => text(`What ${name} does`);
const each = <Item>(items: Item[], format: (item: Item) => string, separator = ""): string =>
  items.map(format).join(separator);
const fallback = (option: Option, format: (value: unknown) => unknown = (value) => value): string =>
  option.fallback === undefined ? "" : `, default: ${text(format(option.fallback))}`;

/** The module that holds a command, as its parent imports it. */
export const moduleOf = ({ path }: Node): string => `./${path.join("-") || "root"}.ts`;
const load = (node: Node): string => `import(${text(moduleOf(node))})`;

function report({ path, options }: Node, from: string, say = "console.log"): string {
  const values = options.map(({ name, type }) => `\${${type === "boolean" ? "!!" : ""}${from}.${name}}`);
  return `${say}(\`${path.join("/")} ${values.join(" ")}\`)`;
}

const cheer: Framework = {
  imports: 'import { command } from "create-cheer";',
  leaf: (node, say) =>
    `command("${node.name}").about(${about(node)})
      ${each(node.options, (o) => `.option("${o.name}", { type: "${o.type}", help: ${about(o)}${fallback(o)} })`)}
      .run((args, { print }) => ${report(node, "args", say ?? "print")})`,
  group: (node, lazy) =>
    `command("${node.name}").about(${about(node)})${each(node.children, (child) =>
      lazy
        ? `.subcommand("${child.name}", () => ${load(child)}, { about: ${about(child)} })`
        : `.subcommand(${child.name})`,
    )}`,
  main: 'import { main } from "create-cheer"; await main(root);',
  warm: 'import { run } from "create-cheer"; const parse = (argv) => run(root, argv);',
  tab: ["__complete", "1", "fish", "server", "start", "--p"],
};

// cac has no nested commands, so a path is one name with colons.
const cacProgram = 'import { cac } from "cac"; const cli = cac("app"); root(cli); cli.help();';
const cac: Framework = {
  imports: "",
  leaf: (node, say) =>
    `(cli) => cli.command("${node.path.join(":")}", ${about(node)})
      ${each(node.options, (o) => `.option("--${o.name}${o.type === "boolean" ? "" : " <value>"}", ${about(o)}, {${fallback(o).slice(1)}})`)}
      .action((options) => ${report(node, "options", say)})`,
  group: (node) => `(cli) => { ${each(node.children, ({ name }) => `${name}(cli);`)} }`,
  main: `${cacProgram} cli.parse();`,
  warm: `${cacProgram} const parse = (argv) => cli.parse(["bun", "app", ...argv]);`,
  select: (path) => [path.join(":")],
};

const gunshi: Framework = {
  imports: 'import { define, lazy } from "gunshi";',
  leaf: (node, say) =>
    `define({ name: "${node.name}", description: ${about(node)},
      args: { ${each(node.options, (o) => `${o.name}: { type: "${o.type === "integer" ? "number" : o.type}", description: ${about(o)}${fallback(o)} },`)} },
      run: (context) => ${report(node, "context.values", say)} })`,
  group: (node, lazy) =>
    `define({ name: "${node.name}", description: ${about(node)}, run() {}, subCommands: { ${each(
      node.children,
      (child) =>
        lazy && !child.children.length
          ? `${child.name}: lazy(async () => (await ${load(child)}).default, { name: "${child.name}", description: ${about(child)} }),`
          : `${child.name},`,
    )} } })`,
  main: `import { cli } from "gunshi";
    await cli(process.argv.slice(2), root, { name: "app", subCommands: root.subCommands, renderHeader: null });`,
};

const citty: Framework = {
  imports: 'import { defineCommand } from "citty";',
  leaf: (node, say) =>
    `defineCommand({ meta: { name: "${node.name}", description: ${about(node)} },
      args: { ${each(node.options, (o) => `${o.name}: { type: "${o.type === "boolean" ? o.type : "string"}", description: ${about(o)}${fallback(o, String)} },`)} },
      run: ({ args }) => ${report(node, "args", say)} })`,
  group: (node, lazy) =>
    `defineCommand({ meta: { name: "${node.name}", description: ${about(node)} }, subCommands: { ${each(
      node.children,
      (child) => (lazy ? `${child.name}: () => ${load(child)}.then((module) => module.default),` : `${child.name},`),
    )} } })`,
  main: 'import { runMain } from "citty"; await runMain(root);',
};

const commander: Framework = {
  imports: 'import { Command } from "commander";',
  leaf: (node, say) =>
    `new Command("${node.name}").description(${about(node)})
      ${each(node.options, (o) => {
        const rest = [o.type === "integer" && "Number", o.fallback !== undefined && text(o.fallback)].filter(Boolean);
        return `.option("--${o.name}${o.type === "boolean" ? "" : " <value>"}", ${[about(o), ...rest].join(", ")})`;
      })}
      .action((options) => ${report(node, "options", say)})`,
  group: (node) =>
    `new Command("${node.name}").description(${about(node)})${each(node.children, ({ name }) => `.addCommand(${name})`)}`,
  main: "root.parse();",
  warm: 'const parse = (argv) => root.parse(argv, { from: "user" });',
};

const stricli: Framework = {
  imports: 'import { buildCommand, buildRouteMap, numberParser } from "@stricli/core";',
  leaf: (node, say) =>
    `buildCommand({ docs: { brief: ${about(node)} }, func: (flags) => ${report(node, "flags", say)},
      parameters: { flags: { ${each(node.options, (o) => {
        const kind =
          o.type === "boolean" ? '"boolean"' : `"parsed", parse: ${o.type === "integer" ? "numberParser" : "String"}`;
        const otherwise = o.fallback === undefined ? "optional: true" : `default: "${o.fallback}"`;
        return `${o.name}: { kind: ${kind}, brief: ${about(o)}, ${otherwise} },`;
      })} } } })`,
  group: (node) =>
    `buildRouteMap({ docs: { brief: ${about(node)} }, routes: { ${each(node.children, ({ name }) => name, ", ")} } })`,
  main: `import { buildApplication, proposeCompletions, run } from "@stricli/core";
    const app = buildApplication(root, { name: "app" });
    const argv = process.argv.slice(2);
    if (argv[0] !== "__complete") await run(app, argv, { process });
    else for (const { completion } of await proposeCompletions(app, argv.slice(1), { process })) console.log(completion);`,
  tab: ["__complete", "server", "start", "--p"],
};

const yargs: Framework = {
  imports: "",
  leaf: (node, say) =>
    `{ command: "${node.name}", describe: ${about(node)},
      builder: (yargs) => yargs${each(node.options, (o) => `.option("${o.name}", { type: "${o.type === "integer" ? "number" : o.type}", describe: ${about(o)}${fallback(o)} })`)},
      handler: (argv) => ${report(node, "argv", say)} }`,
  group: (node) =>
    `{ command: "${node.name}", describe: ${about(node)}, handler() {},
      builder: (yargs) => yargs${each(node.children, ({ name }) => `.command(${name})`)}.demandCommand() }`,
  main: `import yargs from "yargs"; import { hideBin } from "yargs/helpers";
    await root.builder(yargs(hideBin(process.argv)).scriptName("app")).completion().strict().parse();`,
  tab: ["--get-yargs-completions", "app", "server", "start", "--p"],
};

// Optique only parses, so the result carries its command's handler.
const described = (item: Node | Option): string => `{ description: message\`What ${item.name} does\` }`;
const optique: Framework = {
  imports: `import { object, or } from "@optique/core/constructs";
    import { message } from "@optique/core/message";
    import { optional, withDefault } from "@optique/core/modifiers";
    import { command, constant, option } from "@optique/core/primitives";
    import { integer, string } from "@optique/core/valueparser";`,
  leaf: (node, say) =>
    `command("${node.name}", object({ handler: constant((values) => ${report(node, "values", say)}),
      ${each(node.options, (o) => {
        if (o.type === "boolean") return `${o.name}: option("--${o.name}", ${described(o)}),`;
        const parser = `option("--${o.name}", ${o.type}(), ${described(o)})`;
        return `${o.name}: ${o.fallback === undefined ? `optional(${parser})` : `withDefault(${parser}, ${text(o.fallback)})`},`;
      })} }), ${described(node)})`,
  group: (node) => {
    const names = each(node.children, ({ name }) => name, ", ");
    const choice = node.children.length > 1 ? `or(${names})` : names;
    return node.path.length ? `command("${node.name}", ${choice}, ${described(node)})` : choice;
  },
  main: `import { run } from "@optique/run";
    const values = run(root, { programName: "app", help: "option", completion: "command" });
    values.handler(values);`,
  tab: ["completion", "fish", "server", "start", "--p"],
};

/** The same modules with no framework: each holds its texts, and a loop follows the path. It parses no option. */
const modules: Framework = {
  imports: "",
  leaf: (node) =>
    `{ about: ${about(node)},
      options: { ${each(node.options, (o) => `${o.name}: { type: "${o.type}", help: ${about(o)}${fallback(o)} },`)} },
      run: (values) => ${report(node, "values")} }`,
  group: (node) =>
    `{ about: ${about(node)}, children: { ${each(node.children, (child) => `${child.name}: { about: ${about(child)}, load: () => ${load(child)} },`)} } }`,
  main: `const argv = process.argv.slice(2);
    let node = root;
    while (node.children) node = (await node.children[argv.shift()].load()).default;
    const values = {};
    for (const name in node.options) values[name] = node.options[name].default;
    values[argv[0].slice(2)] = argv[1];
    node.run(values);`,
};

export const frameworks = { cheer, cac, gunshi, citty, commander, stricli, yargs, optique, modules };
export type FrameworkName = keyof typeof frameworks;
