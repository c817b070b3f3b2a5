import { availableParallelism } from "node:os";
import { execute, millisecondsOf } from "./execute.ts";
import { instructionsOf } from "./instructions.ts";
import type { Settings } from "./settings.ts";
import { FEWEST_RUNS, median, type Samples } from "./statistics.ts";
import { emptyPlace } from "./workspace.ts";

/** A program that is ready to run. */
export interface Program {
  /** The words that start each of its identical copies. */
  copies: string[][];
  /** Whether to count its instructions. */
  countable: boolean;
}

/** One thing to time. */
export interface Subject extends Program {
  label: string;
  argv: string[];
  /** Throws unless this is the right output. */
  verify(stdout: string): void;
}

/** What it takes to time a subject. */
export interface Timed extends Pick<Subject, "copies" | "argv"> {
  /** The exit code, if it is not 0. */
  exitCode?: number | undefined;
}

export interface Figures {
  label: string;
  times: Samples;
  instructions: number | undefined;
  kilobytes: number;
}

const MEMORY_RUNS = 5;
/** Above this many instructions, the noise of one count is under half a percent. */
const STEADY_COUNT = 12e6;

const commandsOf = ({ copies, argv }: Timed): string[][] => copies.map((copy) => [...copy, ...argv]);
const firstCommand = (subject: Timed): string[] => commandsOf(subject)[0] as string[];

/** Checks each subject's output, which also warms its caches, and measures it. */
export async function measure(subjects: Subject[], settings: Settings): Promise<Figures[]> {
  for (const subject of subjects) {
    for (const command of commandsOf(subject)) subject.verify(execute(command, emptyPlace).stdout);
  }
  const times = timeAll(subjects, settings);
  const counts = await countAll(settings.timeOnly ? [] : subjects);
  return subjects.map((subject, index) => ({
    label: subject.label,
    times: times[index] as Samples,
    instructions: counts.get(subject),
    kilobytes: peakKilobytes(firstCommand(subject)),
  }));
}

function roundsFor(subject: Timed, { rounds, seconds }: Settings): number {
  const estimate = median([1, 2, 3].map(() => millisecondsOf(firstCommand(subject), emptyPlace, subject.exitCode)));
  return Math.min(rounds, Math.max(FEWEST_RUNS, Math.round((seconds * 1000) / estimate)));
}

/** Each subject's runs are spread evenly over the whole time, in shuffled order, so that drift falls on all alike. */
export function timeAll(subjects: Timed[], settings: Settings): Samples[] {
  const runs: { command: string[]; times: number[]; moment: number; subject: Timed }[] = [];
  const samples = subjects.map((subject) => {
    const rounds = roundsFor(subject, settings);
    const copies = commandsOf(subject).map((command) => ({ command, times: [] as number[] }));
    for (let round = 0; round < rounds; round++) {
      const copy = copies[round % copies.length] as (typeof copies)[number];
      runs.push({ ...copy, subject, moment: (round + Math.random()) / rounds });
    }
    return copies.slice(0, rounds).map(({ times }) => times);
  });
  runs.sort((a, b) => a.moment - b.moment);
  for (const { command, times, subject } of runs) times.push(millisecondsOf(command, emptyPlace, subject.exitCode));
  return samples;
}

const counted = new Map<string, number>();

/** A count takes seconds, so all cores count at once, and the floor that several tables share is counted once. */
async function countAll(subjects: Subject[]): Promise<Map<Subject, number>> {
  const counts = new Map<Subject, number>();
  const waiting = subjects.filter(({ countable }) => countable).values();
  const work = async (): Promise<void> => {
    for (const subject of waiting) {
      const command = firstCommand(subject);
      const count = counted.get(command.join(" ")) ?? (await steadyCount(command));
      counted.set(command.join(" "), count);
      counts.set(subject, count);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return counts;
}

async function steadyCount(command: string[]): Promise<number> {
  const first = await instructionsOf(command, 1, emptyPlace);
  return first > STEADY_COUNT ? first : Math.min(first, await instructionsOf(command, 2, emptyPlace));
}

function peakKilobytes(command: string[]): number {
  const once = (): string => execute(["/usr/bin/time", "-f", "peak %M", ...command], emptyPlace).stderr;
  return median(Array.from({ length: MEMORY_RUNS }, () => Number(/peak (\d+)/.exec(once())?.[1])));
}
