/** Something that would not work once it is bundled. */
export interface Doubt {
  file: string;
  line?: number | undefined;
  /** For the project's code, a whole message. For a dependency, what it does, as in "has native code". */
  text: string;
  /** A package that mends it by being external, where the project's own code names one. */
  wants?: string | undefined;
}

export const loadsByName = "loads modules by names that it works out as it runs";
