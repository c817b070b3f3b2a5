import { type RootModule, withRoot } from "../interface/with-root.ts";
import * as document from "./in-bun/document.ts" with { type: "text" };
import type { Description, Request } from "./in-bun/document.ts";

/** Checks the root command, and gives what a release needs to know of it. */
export function checkAndDocument(root: RootModule, prog: string): Promise<Description> {
  const scripts: Request["scripts"] = [
    ["bash", `${prog}.bash`],
    ["zsh", `_${prog}`],
    ["fish", `${prog}.fish`],
    ["powershell", `${prog}.ps1`],
    ["nushell", `${prog}.nu`],
  ];
  return withRoot(root, document, { prog, scripts });
}
