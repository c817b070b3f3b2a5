// What needs root, to mount and to chroot. Any other user needs sudo with no password.
import { join } from "node:path";
import { checkout } from "../support/package.ts";
import { succeed } from "../support/sandbox.ts";
import { once } from "../support/shared.ts";

const sudo = process.geteuid() === 0 ? [] : ["sudo", "--non-interactive", "env", `PATH=${process.env.PATH}`];
const wine = join(checkout, ".ci/wine");

export const asRoot = (argv, options) => succeed([...sudo, ...argv], options);

/** Runs an sh script with `folder` as C:\work. In it, `wine` starts an .exe. */
export async function underWine(folder, script) {
  await once("wine", () => asRoot([wine, "setup"]));
  await asRoot([wine, "run", folder, script]);
}
