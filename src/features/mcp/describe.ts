// A tool as `tools/list` gives it.
import type { Input } from "../../core/command/input.ts";
import { deprecationOf } from "../../core/command/level.ts";
import type { Condition, Surroundings } from "../../core/command/spec.ts";
import { deprecationNote } from "../../core/help/notes.ts";
import { groupRule } from "../../core/help/page.ts";
import { fromEnv } from "../../core/parse/sources.ts";
import { series } from "../../core/text/escape.ts";
import { schemaOf } from "./schema.ts";
import type { ConfigOf } from "./settings.ts";
import type { Tool } from "./tools.ts";

/** These names as a tool's description shows them. Hidden and secret options are left out. */
function visibleNames({ level, keys }: Tool, names: readonly string[] = []): string[] {
  return names.flatMap((name) => {
    if (keys.has(name)) return `\`${keys.get(name)}\``;
    const spec = level.options.get(name)?.spec;
    return spec && !spec.hide && !spec.secret && !spec.action ? `the server's \`${name}\`` : [];
  });
}

function conditions(tool: Tool, condition: Condition = {}): string[] {
  return Object.entries(condition).flatMap(([name, wanted]) => {
    const values = [wanted].flat().map((value) => JSON.stringify(value));
    return visibleNames(tool, [name]).map((subject) => `${subject} is ${values.join(" or ")}`);
  });
}

function rulesOfInput(tool: Tool, { name, spec }: Input): string[] {
  const implied = Object.entries(spec.implies ?? {})
    .filter(([other]) => tool.inputs.has(other))
    .map(([other, value]) => `\`${tool.keys.get(other)}\` is ${JSON.stringify(value)}`);
  const rules = [
    ["cannot be given with", series(visibleNames(tool, spec.conflictsWith), "or")],
    ["should not be given with", series(visibleNames(tool, spec.overrides), "or"), ": one overrides the other"],
    ["implies that", series(implied, "and")],
    ["requires", series(visibleNames(tool, spec.requires), "and")],
    ["is required without", series(visibleNames(tool, spec.requiredUnless), "or")],
    ["is required unless given", series(visibleNames(tool, spec.requiredUnlessAll), "and")],
    ["is required if", conditions(tool, spec.requiredIf).join(", or ")],
    ["is required if", series(conditions(tool, spec.requiredIfAll), "and")],
  ];
  return rules.flatMap(([verb, others, why = ""]) =>
    others ? `\`${tool.keys.get(name)}\` ${verb} ${others}${why}.` : [],
  );
}

function rulesOf(tool: Tool): string[] {
  const { level, inputs } = tool;
  const groups = level.chain
    .flatMap(({ definition }) => definition.groups)
    .filter((group) => groupRule(group) && group.options.some((name) => inputs.has(name)))
    .map((group) => `Give ${groupRule(group).toLowerCase()}${visibleNames(tool, group.options).join(", ")}.`);
  return [...[...inputs.values()].flatMap((input) => rulesOfInput(tool, input)), ...groups];
}

function descriptionOf(tool: Tool): string {
  const { definition, summary, path } = tool.level;
  const deprecation = deprecationOf(tool.level);
  const rules = rulesOf(tool).map((rule) => `\n- ${rule}`);
  const about = definition.about ?? summary?.about;
  const paragraphs = [
    definition.longAbout ?? about ?? `Runs the command '${path.join(" ") || definition.name}'.`,
    deprecation && `(${deprecationNote(deprecation)})`,
    rules.length && `Rules:${rules.join("")}`,
  ];
  return paragraphs.filter((paragraph) => paragraph).join("\n\n");
}

/** The inputs that a call must give, since neither the environment nor a config file does. */
async function requiredNames(
  { level, inputs }: Tool,
  surroundings: Surroundings,
  configOf: ConfigOf,
): Promise<string[]> {
  const names = [...inputs.values()]
    .filter((input) => input.required && !fromEnv(input, surroundings))
    .map(({ name }) => name);
  if (!names.some((name) => level.options.has(name))) return names;
  const config = await configOf(level);
  return names.filter((name) => !config.has(name));
}

export async function describeTool(tool: Tool, surroundings: Surroundings, configOf: ConfigOf): Promise<object> {
  const { effect } = tool.level.definition;
  const required = await requiredNames(tool, surroundings, configOf);
  const description = {
    name: tool.name,
    description: descriptionOf(tool),
    inputSchema: {
      type: "object",
      properties: Object.fromEntries([...tool.byKey].map(([key, input]) => [key, schemaOf(input, key)])),
      required: required.length ? required.map((name) => tool.keys.get(name)) : undefined,
      additionalProperties: false,
    },
    annotations: { readOnlyHint: effect === "read", destructiveHint: effect === "destructive" },
  };
  // The round trip drops what is `undefined`.
  return JSON.parse(JSON.stringify(description));
}
