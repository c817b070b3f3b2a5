// The standard texts are those of the SPDX License List and of Debian's common-licenses. `bun.txt` follows the list in
// Bun's documentation (project/license), and must be checked against it when the Bun that Cheer needs changes.
import apache from "../../data/licences/Apache-2.0.txt" with { type: "text" };
import bsd2 from "../../data/licences/BSD-2-Clause.txt" with { type: "text" };
import bsd3 from "../../data/licences/BSD-3-Clause.txt" with { type: "text" };
import bun from "../../data/licences/bun.txt" with { type: "text" };
import isc from "../../data/licences/ISC.txt" with { type: "text" };
import lgpl21 from "../../data/licences/LGPL-2.1.txt" with { type: "text" };
import lgpl2 from "../../data/licences/LGPL-2.txt" with { type: "text" };
import mit from "../../data/licences/MIT.txt" with { type: "text" };

const texts = new Map([
  ["Apache-2.0", apache],
  ["BSD-2-Clause", bsd2],
  ["BSD-3-Clause", bsd3],
  ["ISC", isc],
  ["LGPL-2", lgpl2],
  ["LGPL-2.1", lgpl21],
  ["MIT", mit],
]);

/** The text of a common licence, under a heading that says it is not a package's own copy. */
export function standardText(licence: string): string | undefined {
  const text = texts.get(licence);
  return text && `The standard text of ${licence}:\n\n${text.trimEnd()}`;
}

/** The licences of Bun and of what it links, and where their source is. */
export function bunLicences(): string {
  const cited = ["MIT", "BSD-3-Clause", "Apache-2.0", "LGPL-2", "LGPL-2.1"].map(standardText);
  return `${[bun.trimEnd(), ...cited].join(`\n\n${"-".repeat(80)}\n`)}\n`;
}
