// Where examples are tried: a temporary home folder with a project in it, so that no real config file is read.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";
import { readByCheer } from "./read-cheer.ts";
import { childNamed, readByCommander } from "./read-commander.ts";
import type { Example, Reading } from "./reading.ts";
import type { Tree } from "./rebuild.ts";

export interface Stage {
  read(tree: Tree, example: Example): Promise<Reading>;
  remove(): void;
}

const NO_FILES = { files: [] };

export function createStage(): Stage {
  const home = mkdtempSync(join(tmpdir(), "cheer-diff-"));
  const cwd = join(home, "project", "folder");
  const surroundings = { HOME: home, USERPROFILE: home, XDG_CONFIG_HOME: join(home, ".config") };
  mkdirSync(cwd, { recursive: true });
  let written: Example["files"] = {};

  /** A name from the interface file must not lead out of the folder. */
  function pathOf(name: string): string[] {
    const path = name.startsWith("~/") ? join(home, name.slice(2)) : join(cwd, name);
    return path.startsWith(home + sep) ? [path] : [];
  }

  function lay(files: Example["files"]): void {
    for (const name in written) if (!(name in files)) for (const path of pathOf(name)) rmSync(path);
    for (const [name, text] of Object.entries(files)) {
      for (const path of written[name] === text ? [] : pathOf(name)) {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, text);
      }
    }
    written = files;
  }

  return {
    read(tree, { argv, env, files }) {
      if (files !== written) lay(files);
      // Looking for config files that are not there would take most of the time.
      const hasFiles = Object.keys(files).length > 0;
      const definition = tree.top.level?.root;
      if (definition?.config) Object.assign(definition, { config: hasFiles ? tree.top.facts.config : NO_FILES });
      const byCheer = (words: readonly string[]) =>
        readByCheer(tree, words, hasFiles ? { ...surroundings, ...env } : env, cwd);
      if (tree.top.level || childNamed(tree.top, argv[0])?.level) return byCheer(argv);
      const reading = readByCommander(tree.top, argv, env);
      const { place, words } = reading;
      if (!place.level || !words) return Promise.resolve(reading);
      // A mounted command runs as commander's default only if commander has taken none of the words.
      const count = (all: readonly string[]): number => all.filter((word) => word !== "--").length;
      if (count(words) === count(argv)) return byCheer([...place.path, ...argv]);
      return Promise.resolve({ ...reading, failure: { kind: "flag", flag: argv[0] as string } });
    },
    remove: () => rmSync(home, { recursive: true, force: true }),
  };
}
