// Real commander programs: as their authors ship them, as a Cheer script on the same Node, and as a Cheer binary.
import { strict as assert } from "node:assert";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../../test/support/sandbox.ts";
import { execute } from "../execute.ts";
import { type Timed, timeAll } from "../measure.ts";
import type { Settings, Suite } from "../settings.ts";
import { median, type Samples } from "../statistics.ts";
import { asBinary, asScript, floorOf } from "../subjects.ts";
import { markdownTable, ratioText } from "../table.ts";
import { emptyPlace } from "../workspace.ts";
import { type Forms, formsOf, installPrograms } from "./forms.ts";
import { inputs } from "./inputs.ts";
import { programs, type RealProgram } from "./programs.ts";

const home = emptyPlace.cwd as string;

/** All that wrapping adds to a program's help. */
const MOUNTED = /\nMore commands:\n.*\n/;

/** One line of one program, in each form that answers it. */
interface Row {
  name: string;
  forms: Partial<Record<keyof Forms, Timed>>;
}

function resultOf({ copies, argv, exitCode }: Timed, writes?: string): string[] {
  if (writes) rmSync(join(home, writes), { force: true });
  const { stdout, stderr } = execute([...(copies[0] as string[]), ...argv], emptyPlace, exitCode);
  return [stdout.replace(MOUNTED, ""), stderr, writes ? readFileSync(join(home, writes), "latin1") : ""];
}

/** A row whose forms have been seen to print and write the same, and not nothing. */
function agreed(name: string, forms: Partial<Forms>, argv: string[], job: Partial<RealProgram> = {}): Row {
  const timed = Object.entries(forms).map(
    ([form, copies]) => [form, { copies, argv, exitCode: job.exitCode }] as const,
  );
  const [first, ...others] = timed.map(([, subject]) => resultOf(subject, job.writes));
  assert.ok(first?.join(""), `${name} ${argv.join(" ")} gave nothing`);
  for (const other of others) assert.deepEqual(other, first);
  return { name, forms: Object.fromEntries(timed) };
}

function tabRow({ name, tab: [words, candidate] }: RealProgram, { script, binary }: Forms): Row {
  const row = agreed(name, { script, binary }, ["__complete", "1", "fish", ...words]);
  assert.match(resultOf(row.forms.binary as Timed).join(""), new RegExp(`^word\t${candidate}\t`, "m"));
  return row;
}

/** Times all the rows together, and gives their table. Its last row is the median of each ratio. */
function compare(title: string, rows: Row[], floor: Row, settings: Settings): string {
  const subjects = [...rows, floor].flatMap(({ forms }) => Object.values(forms));
  const times = timeAll(subjects, settings);
  const samplesOf = (subject: Timed | undefined): Samples | undefined => subject && times[subjects.indexOf(subject)];
  const ms = (subject: Timed | undefined): number => median(samplesOf(subject)?.flat() ?? []);
  const cells = ({ name, forms: { original, script, binary } }: Row): string[] => [
    name,
    ...[original, script, binary].map((subject) => (subject ? ms(subject).toFixed(1) : "–")),
    ...[script, binary].map((subject) =>
      original ? ratioText(samplesOf(original) as Samples, samplesOf(subject) as Samples) : "–",
    ),
  ];
  const gain = (form: keyof Forms): string =>
    median(rows.map(({ forms }) => ms(forms.original) / ms(forms[form]))).toFixed(2);
  const medians = rows[0]?.forms.original ? [["median", "", "", "", gain("script"), gain("binary")]] : [];
  const head = ["Program", "Original, ms", "Script, ms", "Binary, ms", "Script, × as fast", "Binary, × as fast"];
  return `${title}\n\n${markdownTable(head, [...[floor, ...rows].map(cells), ...medians])}`;
}

export const real: Suite = async function* (settings) {
  const { installTools, newestNode } = await import("../../test/support/runtimes.ts");
  await installTools();
  installPrograms();
  const built = programs.map((program) => ({ program, forms: formsOf(program, newestNode) }));
  const floor: Row = {
    name: "floor",
    forms: { script: await floorOf(asScript([newestNode]), "floor script"), binary: await floorOf(asBinary) },
  };
  yield `The originals and the scripts run on Node ${execute([newestNode, "--version"]).stdout.trim()}.`;
  try {
    writeFiles(home, inputs);
    const jobs = built.map(({ program, forms }) => agreed(program.name, forms, program.job, program));
    const helps = built.map(({ program, forms }) => agreed(program.name, forms, ["--help"]));
    const tabs = built.map(({ program, forms }) => tabRow(program, forms));
    yield compare("A real job", jobs, floor, settings);
    yield compare("`--help`", helps, floor, settings);
    yield compare("One Tab. The originals have no completion.", tabs, floor, settings);
  } finally {
    // The other suites need the folder empty.
    for (const name of readdirSync(home)) rmSync(join(home, name), { recursive: true });
  }
};
