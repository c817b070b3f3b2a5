import type { AliasKind, Definition, Key, Link, Mount, Step } from "./definition.ts";
import type { AnyCommand } from "./mountable.ts";
import type { ConfigSpec, GroupSpec, Spec, Summary } from "./spec.ts";
import type { Command } from "./types.ts";

/** Each call only links a new command to the last, so declaring costs the same however large the tree is. */
class Builder implements Link, Record<Exclude<keyof Command, `~${string}`>, unknown> {
  declare readonly previous: Link;
  declare readonly key: Key;
  declare readonly given: unknown;
  declare readonly detail: Spec | AliasKind | undefined;

  constructor(previous: Link, key: Key, given: unknown, detail?: Spec | AliasKind) {
    this.previous = previous;
    this.key = key;
    this.given = given;
    this.detail = detail;
  }

  // A large tree has thousands of links, and a run reads few. So a link stores nothing that it can work out when read.
  get name(): string {
    let link = this.previous;
    while (link.previous) link = link.previous;
    return link.name;
  }
  get value(): unknown {
    return this.key === "options" || this.key === "arguments" ? { name: this.given, spec: this.detail } : this.given;
  }

  about(text: string): Builder {
    return new Builder(this, "about", text);
  }
  longAbout(text: string): Builder {
    return new Builder(this, "longAbout", text);
  }
  beforeHelp(text: string): Builder {
    return new Builder(this, "beforeHelp", text);
  }
  afterHelp(text: Definition["afterHelp"]): Builder {
    return new Builder(this, "afterHelp", text);
  }
  afterLongHelp(text: Definition["afterLongHelp"]): Builder {
    return new Builder(this, "afterLongHelp", text);
  }
  usage(text: string): Builder {
    return new Builder(this, "usage", text);
  }
  example(line: string, description?: string): Builder {
    return new Builder(this, "examples", { line, description });
  }
  version(number: string, flag?: { short?: string | false; bare?: boolean }): Builder {
    return new Builder(this, "version", { number, short: flag?.short, bare: flag?.bare });
  }
  propagateVersion(): Builder {
    return new Builder(this, "propagateVersion", true);
  }

  aliases(...names: string[]): Builder {
    return new Builder(this, "aliases", names);
  }
  hiddenAliases(...names: string[]): Builder {
    return new Builder(this, "aliases", names, "hiddenAliases");
  }
  deprecatedAliases(...names: string[]): Builder {
    return new Builder(this, "aliases", names, "deprecatedAliases");
  }
  hide(): Builder {
    return new Builder(this, "hide", true);
  }
  deprecated(reason?: string): Builder {
    return new Builder(this, "deprecated", reason || true);
  }
  displayOrder(order: number): Builder {
    return new Builder(this, "displayOrder", order);
  }
  helpHeading(text: string): Builder {
    return new Builder(this, "helpHeading", text);
  }
  effect(effect: Definition["effect"]): Builder {
    return new Builder(this, "effect", effect);
  }

  argument(name: string, spec: Spec = {}): Builder {
    return new Builder(this, "arguments", name, spec);
  }
  option(name: string, spec: Spec = {}): Builder {
    return new Builder(this, "options", name, spec);
  }
  include(part: AnyCommand): Builder {
    return new Builder(this, "include", part);
  }
  config(spec: ConfigSpec = {}): Builder {
    return new Builder(this, "config", spec);
  }

  group(name: string, spec: GroupSpec): Builder {
    return new Builder(this, "groups", { ...spec, name });
  }
  validate(check: Definition["validators"][number]): Builder {
    return new Builder(this, "validators", check);
  }

  subcommand(child: AnyCommand | string, load?: Mount["load"], summary?: Summary): Builder {
    // `child` is undefined when imports form a cycle; entering the command reports that.
    const mount = typeof child === "string" ? { name: child, load, summary } : { name: child?.name, command: child };
    return new Builder(this, "mounts", mount);
  }
  defaultSubcommand(name: string): Builder {
    return new Builder(this, "defaultSubcommand", name);
  }
  helpIfEmpty(): Builder {
    return new Builder(this, "helpIfEmpty", true);
  }
  usageExitCode(code: number): Builder {
    return new Builder(this, "usageExitCode", code);
  }
  subcommandRequired(): Builder {
    return new Builder(this, "subcommandRequired", true);
  }
  inferSubcommands(): Builder {
    return new Builder(this, "inferSubcommands", true);
  }
  externalSubcommands(): Builder {
    return new Builder(this, "externalSubcommands", true);
  }
  inherits(): Builder {
    return this;
  }
  standalone(): Builder {
    return new Builder(this, "standalone", true);
  }

  persistentBeforeRun(hook: Step): Builder {
    return new Builder(this, "persistentBeforeRun", hook);
  }
  beforeRun(hook: Step): Builder {
    return new Builder(this, "beforeRun", hook);
  }
  run(handler: Step): Builder {
    return new Builder(this, "handler", handler);
  }
  afterRun(hook: Step): Builder {
    return new Builder(this, "afterRun", hook);
  }
  output(render: Step): Builder {
    return new Builder(this, "output", render);
  }
  outputEach(render: Step): Builder {
    return new Builder(this, "outputEach", render);
  }
}

/** Makes a command one that runs others, as `mcp` does. See `hostsCalls` of `Definition`. */
export function hostingCalls(host: Command, describe: Definition["hostsCalls"]): Command {
  return new Builder(host, "hostsCalls", describe) as unknown as Command;
}

/** Makes a command the root of another parser's program. See `describeRoot` of `Definition`. */
export function describedBy(root: Command, describe: Definition["describeRoot"]): Command {
  return new Builder(root, "describeRoot", describe) as unknown as Command;
}

/**
 * Starts a command.
 *
 * @example
 * const greet = command("greet")
 *   .argument("name", { required: true })
 *   .run(({ name }, { print }) => print(`Hello, ${name}!`));
 */
export function command(name: string): Command {
  return new Builder({ name }, "name", name) as unknown as Command;
}
