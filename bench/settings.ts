/** What the command line says about how to measure. */
export interface Settings {
  /** The most times that a program is timed. */
  rounds: number;
  /** How long one program is timed for, if its rounds would take longer. */
  seconds: number;
  /** Whether the start-up tables leave out instructions. */
  timeOnly: boolean;
  /** Whether `--only` lets a program run. */
  includes(name: string): boolean;
}

/** A suite gives each of its tables as soon as it is ready. */
export type Suite = (settings: Settings) => AsyncIterable<string> | Iterable<string>;
