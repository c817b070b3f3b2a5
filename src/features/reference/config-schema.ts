import { enter, listChildren } from "../../core/command/children.ts";
import { rootLevel } from "../../core/command/create-level.ts";
import type { Mount } from "../../core/command/definition.ts";
import { DefinitionError } from "../../core/command/errors.ts";
import { CONFIG } from "../../core/command/flags.ts";
import { choiceHelpOf, type Input } from "../../core/command/input.ts";
import { checked, type Level } from "../../core/command/level.ts";
import type { AnyCommand } from "../../core/command/mountable.ts";
import { allCommandKeys, normalizeKey, optionAt, optionKeys } from "../../core/config/keys.ts";
import { deprecationNote } from "../../core/help/notes.ts";
import { escapeRegExp, prose } from "../../core/text/escape.ts";
import { inAnyCase, type JsonSchema, valueForms } from "./config-values.ts";

/** Gives a reference to a schema, which is stored once however many keys use it. */
type Share = (name: string, schema: JsonSchema) => JsonSchema;

/** A command's table. */
interface CommandTable {
  readonly schema: JsonSchema;
  /** Whether it, or a command below it, ever reads a config file. */
  readonly isRead: boolean;
  /** By name, each declaration that may get a value from it. A command below may declare an option again. */
  readonly readers: ReadonlyMap<string, ReadonlySet<Input>>;
}

/** What a key may name. A table means the subcommand, and any other value the option. */
interface Meanings {
  option(option: Input | undefined): JsonSchema[];
  command(normalizedKey: string): JsonSchema[];
}

/**
 * A JSON Schema (draft 7) of the program's config file, with which editors complete and check it. It accepts every
 * file that the program reads without a warning, and holds no secret. The root must have `config()`.
 */
export async function configSchema(root: AnyCommand): Promise<Record<string, unknown>> {
  const level = checked(rootLevel(root));
  if (!level.root.config) throw new DefinitionError(`${root.name}: has no config(), so it has no config file`);
  const definitions = new Map<string, JsonSchema>();
  const ids = new Map<string, string>();
  const share: Share = (name, schema) => {
    const text = JSON.stringify(schema);
    const id = ids.get(text) ?? `${name}${ids.size}`;
    ids.set(text, id);
    definitions.set(id, schema);
    return { $ref: `#/definitions/${id}` };
  };
  const whole = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: `Config file of ${root.name}`,
    description: level.definition.about && prose(level.definition.about),
    ...(await tableOf(level, true, share)).schema,
    definitions: Object.fromEntries(definitions),
  };
  // The round trip drops what is `undefined`, and shares no object with the author's specs.
  return JSON.parse(JSON.stringify(whole));
}

/** What is hidden is accepted, but by a pattern, so that no editor offers it. */
async function tableOf(level: Level, isShown: boolean, share: Share): Promise<CommandTable> {
  const { handler, hostsCalls } = level.definition;
  let isRead = !!handler && !hostsCalls && level.flags.get(CONFIG.name) === CONFIG;
  const readers = new Map([...level.options].map(([name, option]) => [name, new Set([option])]));
  const tables = new Map<Mount, JsonSchema>();
  const offered = new Map<string, JsonSchema>();
  for (const { mount, name, about, hide, deprecated } of await listChildren(level)) {
    const child = await enter(level, mount);
    const table = await tableOf(child, isShown && !hide, share);
    isRead ||= table.isRead;
    tables.set(mount, share("table", table.schema));
    if (isShown && !hide && table.isRead) offered.set(name, annotations([about], deprecated));
    if (child.definition.standalone) continue;
    for (const [key, inputs] of table.readers) for (const input of inputs) readers.get(key)?.add(input);
  }
  // An empty YAML file, like a key with nothing under it, is null.
  const type = ["object", "null"];
  if (!isRead) return { schema: { type }, isRead, readers };

  const commands = await allCommandKeys(level);
  const meanings: Meanings = {
    option: (option) => (option ? [share("value", valueSchema([...(readers.get(option.name) ?? [])]))] : []),
    command: (key) => (commands.has(key) ? [tables.get(commands.get(key) as Mount) as JsonSchema] : []),
  };
  for (const option of isShown ? level.options.values() : []) {
    const inputs = [...(readers.get(option.name) ?? [])];
    if (option.spec.hide || option.spec.action || inputs.every(({ spec }) => spec.config === false)) continue;
    const isSecret = inputs.some(({ spec }) => spec.secret);
    for (const key of [option.long, option.name]) offered.set(key, describe(option, isSecret));
  }
  const keys = keySchemas(level, offered, [...commands.keys()], meanings);
  return { schema: { type, ...keys, additionalProperties: false }, isRead, readers };
}

function valueSchema(inputs: readonly Input[]): JsonSchema {
  const secret = inputs.some(({ spec }) => spec.secret);
  const forms = inputs
    .filter(({ spec }) => spec.config !== false)
    .flatMap((input) => valueForms({ ...input, spec: { ...input.spec, secret } }));
  return either([...forms, { type: "null" }]);
}

function either(forms: readonly JsonSchema[]): JsonSchema {
  const distinct = [...new Map(forms.map((form) => [JSON.stringify(form), form])).values()];
  return distinct.length === 1 ? (distinct[0] as JsonSchema) : { anyOf: distinct };
}

function annotations(lines: readonly (string | undefined)[], deprecated: string | boolean | undefined): JsonSchema {
  const text = [...lines, deprecated && `(${deprecationNote(deprecated)})`].filter((line) => line).join("\n");
  return { description: prose(text) || undefined, deprecated: deprecated ? true : undefined };
}

function describe({ spec }: Input, isSecret: boolean): JsonSchema {
  const choices = (isSecret ? [] : (spec.choices ?? [])).filter((choice) => choiceHelpOf(spec, choice));
  const lines = [
    spec.longHelp ?? spec.help,
    ...choices.map((choice) => `- ${choice}: ${choiceHelpOf(spec, choice)}`),
    spec.path ? "A relative path starts from this file's folder." : undefined,
    spec.merge ? "It adds to what other sources give." : undefined,
    spec.config ? "Only your own config file, or one named with --config, may set it." : undefined,
    spec.defaultHelp ? `Default: ${spec.defaultHelp}` : undefined,
  ];
  const showsDefault = !isSecret && spec.defaultHelp === undefined;
  return { ...annotations(lines, spec.deprecated), default: showsDefault ? spec.default : undefined };
}

/** `properties` for the keys that editors offer, and `patternProperties` for all others. No key matches two. */
function keySchemas(
  level: Level,
  offered: ReadonlyMap<string, JsonSchema>,
  commandKeys: readonly string[],
  meanings: Meanings,
): JsonSchema {
  const options = optionKeys(level);
  const formsAt = (key: string): JsonSchema[] => [
    ...meanings.command(normalizeKey(key)),
    ...meanings.option(optionAt(options, key)),
  ];
  // Draft 7 ignores whatever stands beside a `$ref`.
  const properties = new Map([...offered].map(([key, text]) => [key, { ...text, allOf: [either(formsAt(key))] }]));
  const unlisted = [...options.exact]
    .filter(([key, option]) => !offered.has(key) && option !== options.loose.get(normalizeKey(key)))
    .map(([key]) => key);
  const patterns = unlisted.map((key): [string, JsonSchema] => [`^${escapeRegExp(key)}$`, either(formsAt(key))]);

  const taken = byLetters([...offered.keys(), ...unlisted]);
  for (const [letters, keys] of byLetters([...new Set([...options.loose.keys(), ...commandKeys])])) {
    const others = taken.get(letters)?.map((key) => escapeRegExp(key));
    const pattern = `^${others ? `(?!(?:${others.join("|")})$)` : ""}(?:${keys.map(keyPattern).join("|")})$`;
    const forms = keys.flatMap((key) => [...meanings.command(key), ...meanings.option(options.loose.get(key))]);
    patterns.push([pattern, either(forms)]);
  }
  return {
    properties: { $schema: { description: "Where editors find this schema" }, ...Object.fromEntries(properties) },
    patternProperties: Object.fromEntries(patterns),
  };
}

/** Groups the keys that differ only in case and separators, since one pattern could match them all. */
function byLetters(keys: readonly string[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const key of keys) {
    const letters = key.toLowerCase().replace(/[-_]/g, "");
    groups.set(letters, [...(groups.get(letters) ?? []), key]);
  }
  return groups;
}

/** Matches a normalized key in camel, kebab or snake case: each later word follows a separator or has a capital. */
function keyPattern(key: string): string {
  const words = key.split("-").map((word) => inAnyCase(word));
  return words.join("(?:[-_]|(?=[A-Z]))");
}
