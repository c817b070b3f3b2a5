import { fullName, type Level } from "./level.ts";

const MAX_LENGTH = 64;
/** What Cursor allows for the server's name, a separator and the tool's name. */
const MAX_WITH_SERVER = 60;

/** Whether a command is an MCP tool: it has an effect, and neither it nor any command above it is hidden. */
export function isTool(level: Level): boolean {
  for (let at = level; at.parent; at = at.parent) if (at.definition.hide || at.summary?.hide) return false;
  return level.definition.effect !== undefined;
}

/** `app db migrate` is `db_migrate`. Clients refuse other characters than these. */
export function toolName({ path, root }: Level): string {
  return (path.join("_") || root.name).replace(/[^A-Za-z0-9_-]/gu, "_");
}

/** Why a client may leave out a tool that is served. The server is usually registered under the program's name. */
export function toolNameDoubt(level: Level): string | undefined {
  const name = toolName(level);
  const joined = `${level.root.name}:${name}`;
  if (joined.length <= MAX_WITH_SERVER || name.length > MAX_LENGTH) return undefined;
  return `Cursor leaves out its MCP tool, since '${joined}' has more than ${MAX_WITH_SERVER} characters; shorten a name`;
}

/** What is wrong with the name of each tool that cannot be served under it. */
export function toolNameMistakes(tools: readonly Level[]): Map<Level, string> {
  const mistakes = new Map<Level, string>();
  const holders = new Map<string, Level>();
  const note = (level: Level, fault: string): void =>
    void mistakes.set(level, `${fullName(level)}: its MCP tool name '${toolName(level)}' ${fault}`);
  for (const level of tools) {
    const name = toolName(level);
    const holder = holders.get(name);
    if (!name || name.length > MAX_LENGTH) note(level, `must have 1 to ${MAX_LENGTH} characters; rename the command`);
    else if (!holder) holders.set(name, level);
    else {
      note(holder, `is also that of '${fullName(level)}'; rename one of them`);
      note(level, `is also that of '${fullName(holder)}'; rename one of them`);
    }
  }
  return mistakes;
}
