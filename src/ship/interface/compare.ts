// Compares two interfaces. Rules clear the changes that can only add lines. For every other change, lines are tried on
// both trees, so a change is called breaking only with a line that shows it.
import { CONFIG } from "../../core/command/flags.ts";
import type { Input } from "../../core/command/input.ts";
import { printable } from "../../core/text/escape.ts";
import { shellWord } from "../../core/text/shell.ts";
import { type Break, breaksOf } from "./breaks.ts";
import { ABOUT_FILES, type Draft, NOTHING_TYPED, remedies } from "./candidates.ts";
import type { Note } from "./changes.ts";
import { type Interface, isSame } from "./format.ts";
import { type Job, jobForTwin, planJobs, type Route, type Trees } from "./jobs.ts";
import { pairUp } from "./pairs.ts";
import { argumentsPart, exampleOf, type Part } from "./parts.ts";
import type { Example, Reading } from "./reading.ts";
import { lineage, type Place, rebuild, type Tree } from "./rebuild.ts";
import { withSecretsAligned } from "./secrets.ts";
import { createStage, type Stage } from "./stage.ts";

/** One difference. A breaking one has its example, as text and in pieces. */
export interface Finding extends Partial<Example> {
  readonly kind: "breaking" | "added" | "check by hand";
  /** Such as `app db migrate`. */
  readonly command: string;
  readonly message: string;
  readonly example?: string;
}

/** How many lines are read before the search for more breaks ends. Until one is found, it never does. */
function enough({ pairs }: Trees): number {
  // A large tree has used much of its time by then.
  return Math.max(6_000, 24_000 - 18 * pairs.size);
}

interface Comparison extends Trees {
  readonly stage: Stage;
  readonly found: Map<string, Finding>;

  /** For each new command, the words of the breaking examples in and below it, and the inputs that they are about. */
  readonly blamed: Map<Place, Set<string | Input>>;
  spent: number;
}

export async function compareInterfaces(before: Interface, after: Interface, signal?: AbortSignal): Promise<Finding[]> {
  if (isSame(before, after)) return [];
  const [old, now] = [await rebuild(before), await rebuild(withSecretsAligned(before, after))];
  const pairs = pairUp(old.top, now.top);
  const stage = createStage();
  const state: Comparison = {
    old,
    now,
    pairs,
    stage,
    found: new Map(),
    settled: new Set(),
    blamed: new Map(),
    spent: 0,
  };
  const notes: Note[] = [];
  if (old.name !== now.name)
    notes.push({ kind: "check by hand", place: now.top, message: `it was called ${old.name}` });
  try {
    const jobs = planJobs(state, notes);
    const cutShort = await runJobs(state, jobs, signal);
    const places = cutShort.flatMap(({ place, twins }) => [place, ...twins]);
    for (const job of jobs.filter(({ breaking }) => breaking.length)) {
      for (const twin of job.twins) {
        if (state.spent < 2 * enough(state)) await advance(state, jobForTwin(twin, job), Infinity);
        if (!state.blamed.has(pairs.get(twin)?.now as Place)) places.push(twin);
      }
    }
    for (const place of places) blame(state, place, []);
    const unfinished = new Set(places).size;
    const message = `so much has changed that ${unfinished} of the commands were not searched to the end`;
    if (unfinished) notes.push({ kind: "check by hand", place: now.top, message });
  } finally {
    stage.remove();
  }
  const stands = ({ place, unless = [], isTried }: Note): boolean => {
    const blamed = state.blamed.get(place);
    return !blamed || !(isTried || unless.some((word) => blamed.has(word)));
  };
  const byCommand = (a: Finding, b: Finding): number => (a.command < b.command ? -1 : Number(a.command > b.command));
  const others = notes
    .filter(stands)
    .map(({ kind, place, message }) => ({ kind, command: nameOf(now, place), message }));
  return [
    ...[...state.found.values()].sort(byCommand),
    ...others.filter(({ kind }) => kind !== "added"),
    ...others.filter(({ kind }) => kind === "added"),
  ];
}

const nameOf = ({ name }: Tree, { path }: Place): string => [name, ...path].join(" ");

/** Gives each job its likeliest lines, and then more. Gives those that it had to leave with no result. */
async function runJobs(state: Comparison, jobs: readonly Job[], signal: AbortSignal | undefined): Promise<Job[]> {
  let open = jobs;
  for (let share = 2; open.length; share *= 2) {
    const left: Job[] = [];
    for (const [at, job] of open.entries()) {
      if (share > 2 && state.found.size && state.spent > enough(state))
        return [...left, ...open.slice(at)].filter(({ breaking }) => !breaking.length);
      if (await advance(state, job, share > 2 && !state.found.size ? Infinity : Math.min(share, 64))) left.push(job);
    }
    open = left;
    // Nothing above waits for the system, so a signal would never be seen.
    await new Promise((resolve) => setImmediate(resolve));
    signal?.throwIfAborted();
  }
  return [];
}

/** Tries some of a job's lines. Gives whether it has more. */
async function advance(state: Comparison, job: Job, count: number): Promise<boolean> {
  for (let turn = 0; turn < count; turn++) {
    const next = job.lines.next();
    if (next.done) return false;
    const working = await complete(state, ...(next as Extract<typeof next, { done?: false }>).value);
    if (!working) continue;
    const [example, reading] = working;
    const draft = next.value[2];
    for (const one of breaksOf(reading, await read(state, state.now, example), state.pairs, state.now.name)) {
      const isFileLost = draft.includes(ABOUT_FILES) && one.input?.name === draft[0]?.name;
      const message = "a config file no longer gives the same values";
      const found = isFileLost ? { place: state.old.top, input: CONFIG, message } : one;
      if (record(state, found, example, reading.place) && job.breaking.at(-1) !== draft) job.breaking.push(draft);
    }
    if (job.isQuick && reading.place === next.value[0]) return false;
  }
  return true;
}

function read(state: Comparison, tree: Tree, example: Example): Promise<Reading> {
  // Files cost more than words do.
  state.spent += 1 + 8 * Object.keys(example.files).length;
  return state.stage.read(tree, example);
}

/** How many ways of giving a command what it requires are tried for one draft. */
const ATTEMPTS = 24;

/** Adds to a draft what the old command requires. Gives nothing if that makes no working line. */
async function complete(
  state: Comparison,
  place: Place,
  route: Route,
  draft: Draft,
): Promise<[Example, Reading] | undefined> {
  const start = draft.some(({ fillsArguments }) => fillsArguments) ? draft : [...draft, argumentsPart(place)];
  const attempts: { parts: Draft; met: readonly unknown[] }[] = [{ parts: start, met: [] }];
  for (let left = ATTEMPTS + place.inputs.size; left > 0; left--) {
    const { parts, met = [] } = attempts.pop() ?? {};
    if (!parts) break;
    const example = exampleOf(route, parts);
    const reading = await read(state, state.old, example);
    const { failure } = reading;
    if (!failure && !reading.isFaulty) return [example, reading];
    const lack = failure?.kind === "missing" ? failure.input : failure?.kind;
    if (!failure || reading.place !== place || met.includes(lack)) continue;
    for (const part of remedies(place, failure, state.old.name, draft.includes(NOTHING_TYPED)).reverse()) {
      const isKept = (other: Part): boolean => !other.fillsArguments;
      attempts.push({
        parts: part.fillsArguments ? [...parts.filter(isKept), part] : [part, ...parts],
        met: [...met, lack],
      });
    }
  }
  return undefined;
}

function blame({ pairs, blamed }: Comparison, place: Place, culprits: readonly (string | Input)[]): void {
  for (const above of lineage(place)) {
    const now = pairs.get(above)?.now;
    const known = (now && blamed.get(now)) ?? new Set();
    for (const culprit of culprits) known.add(culprit);
    if (now) blamed.set(now, known);
  }
}

/** Gives whether the break is news. */
function record(state: Comparison, { place, message, input, topic }: Break, example: Example, reached: Place): boolean {
  if (input) state.settled.add(input);
  blame(state, reached, input ? [input, ...example.argv] : example.argv);
  const command = nameOf(state.old, place);
  const key = `${command}\0${topic ?? message}`;
  if (state.found.has(key)) return false;
  state.found.set(key, {
    kind: "breaking",
    command,
    message,
    example: exampleText(state.old.name, example),
    ...example,
  });
  return true;
}

/** As it would be typed in a POSIX shell. */
function exampleText(program: string, { argv, env, files }: Example): string {
  const word = (text: string): string => (/^-[\w-]*=[\w=,./-]*$/.test(text) ? text : shellWord(text));
  const variables = Object.entries(env).map(([name, value]) => `${name}=${shellWord(value)}`);
  const contents = Object.entries(files).map(([path, text]) => `${text} in ${path}`);
  const comment = contents.length ? [` # with ${contents.join(" and ")}`] : [];
  return printable([...variables, ...[program, ...argv].map(word), ...comment].join(" "));
}
