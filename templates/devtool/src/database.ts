import { Database } from "bun:sqlite";
import { existsSync } from "node:fs";
import { CliError } from "create-cheer";
import { type Migration, migrations } from "./migrations.ts";

/** Opens a SQLite file. For reading, a missing file counts as empty and is not created. */
export function openDatabase(file: string, { readonly }: { readonly: boolean }): Database {
  if (readonly && !existsSync(file)) return new Database(":memory:");
  try {
    const db = new Database(file, readonly ? { readonly } : { create: true });
    db.run("PRAGMA busy_timeout = 5000");
    currentVersion(db); // SQLite looks at the file only when it is first read.
    return db;
  } catch (cause) {
    throw new CliError(`cannot open ${file}: ${(cause as Error).message}`, { cause });
  }
}

/** The version of the last migration applied, which SQLite keeps in the file's header. */
export function currentVersion(db: Database): number {
  return db.query<{ user_version: number }, []>("PRAGMA user_version").get()?.user_version ?? 0;
}

/** Applies all of a migration, or none of it. */
export function apply(db: Database, { version, name, sql }: Migration): void {
  const transaction = db.transaction(() => {
    if (currentVersion(db) >= version) return; // Another process got there first.
    db.run(sql);
    db.run(`PRAGMA user_version = ${version}`);
  });
  try {
    transaction.immediate();
  } catch (cause) {
    throw new CliError(`migration ${version} ${name} failed and was undone: ${(cause as Error).message}`, { cause });
  }
}

/** Every migration, and whether the file has it. */
export function readStatus(file: string): { version: number; name: string; state: "applied" | "pending" }[] {
  using db = openDatabase(file, { readonly: true });
  const current = currentVersion(db);
  return migrations.map(({ version, name }) => ({ version, name, state: version <= current ? "applied" : "pending" }));
}
