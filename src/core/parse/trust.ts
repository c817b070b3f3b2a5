import type { Input } from "../command/input.ts";
import type { Origin } from "./problem.ts";

/** Whether the origin is an MCP call that may neither set nor cancel this input. */
export function isOutOfReach({ reach }: Origin, { name }: Input): boolean {
  return reach !== undefined && !reach.has(name);
}

/** Whether this origin may set an option. MCP calls are limited by `reach`, and files by the `config` key. */
export function maySet(origin: Origin, input: Input): boolean {
  const { config } = input.spec;
  if (origin.source !== "config") return !isOutOfReach(origin, input);
  return config === undefined || (config === "user" && origin.scope === "user");
}
