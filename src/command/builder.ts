import type { Definition, Link, Mount, Step } from "./definition.ts";
import type { ConfigSpec, GroupSpec, Spec, Summary } from "./spec.ts";
import type { AnyCommand, Command } from "./types.ts";

/** Each call only links a new command to the last, so declaring costs the same however large the tree is. */
class Builder implements Link, Record<Extract<keyof Command, string>, unknown> {
  declare readonly name: string;
  declare readonly previous: Link | undefined;
  declare readonly key: Link["key"];
  declare readonly value: unknown;

  constructor(name: string, previous?: Link, key?: Link["key"], value?: unknown) {
    this.name = name;
    this.previous = previous;
    this.key = key;
    this.value = value;
  }

  private with(key: Link["key"], value: unknown): Builder {
    return new Builder(this.name, this, key, value);
  }

  about(text: string): Builder {
    return this.with("about", text);
  }
  longAbout(text: string): Builder {
    return this.with("longAbout", text);
  }
  beforeHelp(text: string): Builder {
    return this.with("beforeHelp", text);
  }
  afterHelp(text: string): Builder {
    return this.with("afterHelp", text);
  }
  usage(text: string): Builder {
    return this.with("usage", text);
  }
  example(line: string, description?: string): Builder {
    return this.with("examples", { line, description });
  }
  version(version: string): Builder {
    return this.with("version", version);
  }
  propagateVersion(): Builder {
    return this.with("propagateVersion", true);
  }

  aliases(...names: string[]): Builder {
    return this.with("aliases", names);
  }
  hide(): Builder {
    return this.with("hide", true);
  }
  deprecated(reason?: string): Builder {
    return this.with("deprecated", reason || true);
  }
  displayOrder(order: number): Builder {
    return this.with("displayOrder", order);
  }
  helpHeading(text: string): Builder {
    return this.with("helpHeading", text);
  }

  argument(name: string, spec: Spec = {}): Builder {
    return this.with("arguments", { name, spec });
  }
  option(name: string, spec: Spec = {}): Builder {
    return this.with("options", { name, spec });
  }
  config(spec: ConfigSpec = {}): Builder {
    return this.with("config", spec);
  }

  group(name: string, spec: GroupSpec): Builder {
    return this.with("groups", { ...spec, name });
  }
  validate(check: Definition["validators"][number]): Builder {
    return this.with("validators", check);
  }

  subcommand(child: AnyCommand | string, load?: Mount["load"], summary?: Summary): Builder {
    // `child` is undefined when imports form a cycle; entering the command reports that.
    const mount = typeof child === "string" ? { name: child, load, summary } : { name: child?.name, command: child };
    return this.with("mounts", mount);
  }
  subcommandRequired(): Builder {
    return this.with("subcommandRequired", true);
  }
  inferSubcommands(): Builder {
    return this.with("inferSubcommands", true);
  }
  externalSubcommands(): Builder {
    return this.with("externalSubcommands", true);
  }
  inherits(): Builder {
    return this;
  }
  standalone(): Builder {
    return this.with("standalone", true);
  }

  persistentBeforeRun(hook: Step): Builder {
    return this.with("persistentBeforeRun", hook);
  }
  beforeRun(hook: Step): Builder {
    return this.with("beforeRun", hook);
  }
  run(handler: Step): Builder {
    return this.with("handler", handler);
  }
  afterRun(hook: Step): Builder {
    return this.with("afterRun", hook);
  }
  output(render: Step): Builder {
    return this.with("output", render);
  }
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
  return new Builder(name) as unknown as Command;
}
