import { strict as assert } from "node:assert";
import { type App, expectedLine, largeApp, optionWords, smallApp } from "./apps.ts";
import { type FrameworkName, frameworks } from "./frameworks.ts";
import { compile, writeApp, writeEntry } from "./generate.ts";
import { copiesOf, measure, type Subject, tableOf } from "./measure.ts";

const ALL: FrameworkName[] = ["cheer", "cac", "gunshi", "citty", "commander", "stricli", "yargs"];

type Launch = (entry: string) => Promise<string[][]>;
const compiled: Launch = async (entry) => copiesOf(await compile(entry));
const fromSource: Launch = async (entry) => [[process.execPath, entry]];

const pathWords = (name: FrameworkName, { target }: App): string[] =>
  frameworks[name].select?.(target.path) ?? target.path;

async function floor(launch: Launch): Promise<Subject> {
  const commands = await launch(writeEntry("floor", 'console.log("floor");'));
  return { label: "floor", commands, argv: [], verify: (stdout) => assert.equal(stdout, "floor\n") };
}

async function running(name: FrameworkName, app: App, launch: Launch, mode?: "eager" | "lazy"): Promise<Subject> {
  const label = mode ? `${name}, ${mode}` : name;
  return {
    label,
    commands: await launch(writeApp(label, name, app.root, { lazy: mode === "lazy" })),
    argv: [...pathWords(name, app), ...optionWords(app.target)],
    verify: (stdout) => assert.equal(stdout, `${expectedLine(app.target)}\n`, label),
  };
}

export async function small(rounds: number): Promise<string> {
  const app = smallApp();
  const base = await floor(compiled);
  const runs: Subject[] = [];
  const helps: Subject[] = [];
  const tabs: Subject[] = [];
  for (const name of ALL) {
    const subject = await running(name, app, compiled);
    const { tab } = frameworks[name];
    const verify = (stdout: string): void => assert.match(stdout, /--port/, name);
    runs.push(subject);
    helps.push({ ...subject, argv: [...pathWords(name, app), "--help"], verify });
    if (tab) tabs.push({ ...subject, argv: tab, verify });
  }
  return Object.entries({ "A run": runs, "--help": helps, "One Tab": tabs })
    .map(([title, subjects]) => `${title}\n\n${tableOf(measure([base, ...subjects], rounds))}`)
    .join("\n\n");
}

export async function thousand(rounds: number): Promise<string> {
  const app = largeApp(3);
  const subjects = [await floor(compiled)];
  for (const name of ["modules", "cheer", "gunshi", "citty"] as const)
    subjects.push(await running(name, app, compiled, "lazy"));
  for (const name of ALL) subjects.push(await running(name, app, compiled, "eager"));
  return tableOf(measure(subjects, rounds));
}

export async function tenThousand(rounds: number): Promise<string> {
  const subjects: Subject[] = [];
  for (const name of ["modules", "cheer", "citty"] as const) {
    subjects.push(await running(name, largeApp(4), compiled, "lazy"));
  }
  return tableOf(measure(subjects, rounds));
}

export async function source(rounds: number): Promise<string> {
  const subjects = [await floor(fromSource)];
  for (const name of ALL) subjects.push(await running(name, smallApp(), fromSource));
  return tableOf(measure(subjects, rounds));
}
