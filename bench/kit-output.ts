import { strict as assert } from "node:assert";
import { execute } from "./execute.ts";
import { median } from "./statistics.ts";
import { cheerBinary } from "./subjects.ts";
import { markdownTable } from "./table.ts";

const count = (number: number): string => number.toLocaleString("en");

/** How the time of `table` grows with its rows. Half of the names are wide, and on the terminal all are cut. */
export function tableScaling(): string {
  const source = `import { table } from "create-cheer/kit";
    const [length, columns] = process.argv.slice(2).map(Number);
    const name = (id) => (id % 2 ? "a/long/path/" : "長い名前の道/").repeat(4) + id;
    const rows = Array.from({ length }, (_, id) => ({ id, name: name(id), state: "ready" }));
    const context = { env: {}, stdout: { isTTY: columns > 0, columns } };
    const start = process.cpuUsage();
    const text = table(context, rows, { columns: ["id", "name", "state"] });
    const { user, system } = process.cpuUsage(start);
    console.log(JSON.stringify([(user + system) / 1000, text.split("\\n").length]));`;
  const binary = cheerBinary("table", source);
  const milliseconds = (rows: number, columns: number): string => {
    const once = (): number => {
      const [time, lines] = JSON.parse(execute([binary, `${rows}`, `${columns}`]).stdout);
      assert.equal(lines, columns ? rows + 1 : rows);
      return time;
    };
    return median([once(), once(), once()]).toFixed(0);
  };
  const rows = [25_000, 100_000, 400_000].map((rows) => [count(rows), milliseconds(rows, 0), milliseconds(rows, 60)]);
  return markdownTable(["Rows of a `table`", "CPU ms in a pipe", "CPU ms at 60 columns"], rows);
}

/** The peak memory of a command that streams its items into a pipe. */
export function outputEachMemory(): string {
  const source = `import { command, main } from "create-cheer";
    await main(command("each").argument("count", { type: "integer", required: true })
      .run(function* ({ count }) { for (let id = 0; id < count; id++) yield { id }; })
      .outputEach(({ id }) => "item " + id));`;
  const binary = cheerBinary("outputEach", source);
  const rows = [100_000, 1_000_000, 10_000_000].map((items) => {
    const { stdout, stderr } = execute(["sh", "-c", '/usr/bin/time -f %M "$@" | wc -l', "sh", binary, `${items}`]);
    assert.equal(Number(stdout), items);
    return [count(items), (Number(stderr) / 1024).toFixed(1)];
  });
  return markdownTable(["Items of `outputEach`", "Peak MB"], rows);
}
