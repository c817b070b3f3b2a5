/** An option of a benchmark app. Its `value` is what the timed line gives it, if anything. */
export interface Option {
  name: string;
  type: "string" | "integer" | "boolean";
  fallback?: string | number;
  value?: string | number | true;
}

/** A command of a benchmark app, in no framework's terms. */
export interface Node {
  name: string;
  path: string[];
  options: Option[];
  children: Node[];
}

/** A tree, and the leaf that the timed line runs. */
export interface App {
  root: Node;
  target: Node;
}

const node = (path: string[], options: Option[], children: Node[] = []): Node => ({
  name: path.at(-1) ?? "app",
  path,
  options,
  children,
});

/** `server start` and `db migrate`, with five options between them. */
export function smallApp(): App {
  const start = node(
    ["server", "start"],
    [
      { name: "port", type: "integer", fallback: 3000, value: 8080 },
      { name: "host", type: "string", fallback: "localhost" },
      { name: "watch", type: "boolean", value: true },
    ],
  );
  const migrate = node(
    ["db", "migrate"],
    [
      { name: "target", type: "string" },
      { name: "force", type: "boolean" },
    ],
  );
  return { root: node([], [], [node(["server"], [], [start]), node(["db"], [], [migrate])]), target: start };
}

/** Commands of ten options each, nested ten to a level under `top` commands: 1,000 of them at a depth of 3. */
export function largeApp(depth: number, top = 10): App {
  const options = Array.from({ length: 10 }, (_, index): Option => {
    if (index % 3 === 0)
      return { name: `size${index}`, type: "integer", fallback: index, ...(!index && { value: 42 }) };
    return index % 3 === 1
      ? { name: `text${index}`, type: "string", fallback: "x" }
      : { name: `flag${index}`, type: "boolean" };
  });
  const grow = (path: string[]): Node => {
    if (path.length === depth) return node(path, options);
    const names = Array.from({ length: path.length ? 10 : top }, (_, index) => `${"abcd"[path.length]}${index}`);
    return node(
      path,
      [],
      names.map((name) => grow([...path, name])),
    );
  };
  const root = grow([]);
  let target = root;
  while (target.children.length) target = target.children[target.children.length >> 1] as Node;
  return { root, target };
}

/** The options of the timed line. */
export function optionWords({ options }: Node): string[] {
  return options.flatMap(({ name, value }) => {
    if (value === undefined) return [];
    return value === true ? [`--${name}`] : [`--${name}`, String(value)];
  });
}

/** What every framework must print for the timed line. */
export function expectedLine({ path, options }: Node): string {
  const values = options.map(
    ({ type, value, fallback }) => value ?? fallback ?? (type === "boolean" ? false : undefined),
  );
  return `${path.join("/")} ${values.join(" ")}`;
}
