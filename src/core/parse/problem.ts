import type { Source } from "../command/context.ts";
import type { Group } from "../command/definition.ts";
import type { Input } from "../command/input.ts";
import type { Level } from "../command/level.ts";

/** Where a value came from. */
export interface Origin {
  readonly source: Source;
  /** The variable, or the file and key. */
  readonly place?: string;
  /** Orders origins within one source: a config file read over another has the higher rank. */
  readonly rank?: number;
  /** The option whose `implies` gave the value. */
  readonly impliedBy?: Input;
  /** Whose config file it is: the user's own or the one that `--config` names, or one found from the working folder. */
  readonly scope?: "user" | "project";
  /** For the values of an MCP call: all that it can set, by name. */
  readonly reach?: ReadonlyMap<string, Input>;
}

/** An input with the origin of its value. */
export interface Sourced {
  readonly input: Input;
  readonly origin: Origin;
}

/** Why a value was refused. */
export type Fault =
  | "integer"
  | "too-large"
  | "float"
  | "boolean"
  | "count"
  | "choices"
  | "range"
  | "takes-no-value"
  | "not-a-pair"
  | { readonly message: string };

/** Something that had to be given, and the rule that says so. */
export type Requirement =
  | { readonly rule: "required" | "requiredUnless"; readonly input: Input }
  | { readonly rule: "requires" | "requiredIf"; readonly input: Input; readonly because: readonly Input[] }
  | { readonly rule: "group"; readonly group: Group; readonly members: readonly Input[] };

/** The facts of a user's mistake. `errors/wording.ts` puts them into words. */
export type Problem =
  | {
      readonly kind: "unknown-option";
      readonly level: Level;
      readonly flag: string;
      /** The word that holds the flag, and all after it. */
      readonly rest: readonly string[];
    }
  | { readonly kind: "unknown-command"; readonly word: string }
  | { readonly kind: "ambiguous-command"; readonly word: string; readonly matches: readonly string[] }
  | { readonly kind: "missing-command" }
  /** Nothing was typed after a command with `helpIfEmpty`. */
  | { readonly kind: "empty-line" }
  | { readonly kind: "missing-value"; readonly input: Input; readonly next: string | undefined }
  | ({
      readonly kind: "invalid-value";
      readonly value: unknown;
      readonly fault: Fault;
      readonly key?: string;
    } & Sourced)
  | ({ readonly kind: "wrong-value-count"; readonly count: number } & Sourced)
  | { readonly kind: "unexpected-argument"; readonly word: string }
  | { readonly kind: "missing-required"; readonly unmet: readonly Requirement[] }
  | { readonly kind: "conflict"; readonly first: Sourced; readonly second: Sourced }
  | { readonly kind: "validation" | "invalid-config"; readonly message: string; readonly hint?: string | undefined };

/** Thrown to end parsing at a problem. It never reaches an author, who gets a `UsageError`. */
export class Refusal {
  readonly problem: Problem;

  constructor(problem: Problem) {
    this.problem = problem;
  }
}

/** Something to tell the user that does not stop the run. */
export type Warning =
  | { readonly kind: "deprecated"; readonly what: Input | Level; readonly reason: string | true }
  /** One of the `deprecatedAliases` was typed. With `parent`, the two are names of one of its subcommands. */
  | { readonly kind: "renamed"; readonly typed: string; readonly name: string; readonly parent?: Level }
  | { readonly kind: "no-effect"; readonly input: Input }
  | ({ readonly kind: "misdecoded" | "not-implied" } & Sourced)
  | { readonly kind: "typographic-dash"; readonly word: string }
  | { readonly kind: "missed-command"; readonly parent: Level; readonly word: string }
  | { readonly kind: "config"; readonly message: string };
