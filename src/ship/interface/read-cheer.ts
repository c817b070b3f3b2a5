// Takes an example through Cheer's own stages, up to a handler that does nothing.
import type { Input } from "../../core/command/input.ts";
import { type Problem, Refusal } from "../../core/parse/problem.ts";
import { dispatch } from "../../core/run/dispatch.ts";
import { createRun, type Run } from "../../core/run/state.ts";
import type { Env, Host, InputStream, OutputStream } from "../../platform/host.ts";
import { type Failure, PRINTS_BARE_VERSION, PRINTS_HELP, type Reading, RUNS } from "./reading.ts";
import type { Place, Tree } from "./rebuild.ts";

const NOWHERE: OutputStream = { write() {}, isTTY: false, columns: undefined };
const NO_INPUT = { isTTY: false, text: async () => "" } as InputStream;
const ABOUT_TO_PRINT = Symbol("about to print");

export async function readByCheer(tree: Tree, argv: readonly string[], env: Env, cwd: string): Promise<Reading> {
  const host: Host = {
    ...{ env, cwd, stdin: NO_INPUT, ownsStdin: false, stderr: NOWHERE },
    // Laying out help would cost more than all the rest.
    get stdout(): OutputStream {
      if (!run.values && (run.line?.request || !run.line?.level.definition.hostsCalls)) throw ABOUT_TO_PRINT;
      return NOWHERE;
    },
  };
  const run: Run = createRun(tree.root, argv, host, undefined);
  let failure: Failure | undefined;
  let [hasRun, hasPrinted] = [false, false];
  try {
    hasRun = (await dispatch(run)) !== undefined;
  } catch (error) {
    if (error instanceof Refusal) failure = failureOf(error.problem);
    else if (error === ABOUT_TO_PRINT) hasPrinted = true;
    else throw error;
  }
  const { level, request, problem, external, uses } = run.line as NonNullable<Run["line"]>;
  const place = tree.places.get(level) as Place;
  if (hasPrinted) {
    const version = typeof request === "object" && (request.bare ? PRINTS_BARE_VERSION : named(request.name));
    return { place, deed: version || PRINTS_HELP, isFaulty: problem !== undefined };
  }
  const given = new Map<string, unknown>();
  for (const [name, { origin, value }] of run.values ?? []) {
    if (origin && origin.source !== "default" && place.inputs.has(name)) given.set(name, value);
  }
  const isOn = (input: Input | undefined): boolean => !!input?.spec.action && !!run.values?.get(input.name)?.given;
  const action = hasRun || failure ? undefined : [...uses.keys()].map((name) => place.inputs.get(name)).find(isOn);
  const json = level.definition.outputEach ? "prints a line of JSON for each item" : "prints one JSON value";
  return {
    place,
    failure,
    deed: action ? "runs an option's action" : run.json ? json : RUNS,
    given: run.values && (!failure || failure.kind === "missing") ? given : undefined,
    action,
    passedOn: external && [external.name, ...external.argv],
  };
}

const named = (name: string): string => `prints the version after '${name}'`;

function failureOf(problem: Problem): Failure {
  switch (problem.kind) {
    case "unknown-option":
      return { kind: "flag", flag: problem.flag };
    case "unknown-command":
    case "ambiguous-command":
      return { kind: "command", word: problem.word };
    case "missing-command":
    case "empty-line":
      return { kind: "subcommand" };
    case "invalid-value":
      return { kind: "value", input: problem.input };
    case "missing-value":
    case "wrong-value-count":
      return { kind: "count", input: problem.input };
    case "unexpected-argument":
      return { kind: "argument" };
    case "conflict":
      return { kind: "conflict", input: problem.second.input, other: problem.first.input };
    case "missing-required": {
      const [first] = problem.unmet;
      if (first?.rule === "group") return { kind: "missing", input: first.members[0] as Input, group: first.members };
      return { kind: "missing", input: first?.input as Input };
    }
    case "validation":
    case "invalid-config":
      return { kind: "config" };
  }
}
