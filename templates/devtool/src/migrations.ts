import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export interface Migration {
  version: number;
  name: string;
  sql: string;
}

// package.json lists this folder in `cheer.assets`, so the same path works inside the binary.
const folder = join(import.meta.dir, "migrations");

/** The folder's SQL files, oldest first. */
export const migrations: Migration[] = readdirSync(folder)
  .filter((file) => file.endsWith(".sql"))
  .map((file) => {
    const [, version, name] = /^(\d+)-(.+)\.sql$/.exec(file) ?? [];
    if (!name) throw new Error(`the migration ${file} must be named like 004-add-tags.sql`);
    return { version: Number(version), name, sql: readFileSync(join(folder, file), "utf8") };
  })
  .sort((a, b) => a.version - b.version);
