// commander starts `.command("name", "description")` as a file of its own, which no bundler can see.
import { readFileSync } from "node:fs";
import type { AnyNode } from "acorn";
import type { Doubt } from "./adapt/doubt.ts";
import { isCheersOwn, keptFiles } from "./imports.ts";
import { isCode, packageOf } from "./packages.ts";
import { inDependency } from "./paths.ts";
import { type Plan, productOf } from "./plan.ts";
import type { Recipe } from "./recipe.ts";

/** A doubt for each subcommand of commander that the project declares as a separate executable. */
export async function findExecutables(plan: Plan, { tree }: Recipe, metafile: Bun.BuildMetafile): Promise<Doubt[]> {
  const files = [...keptFiles(plan, metafile)];
  const isCommander = (file: string): boolean => file.includes("commander") && packageOf(file)?.name === "commander";
  if (!tree.has("commander") && !files.some(isCommander)) return [];

  const { lineOf, readCode } = await import("./syntax/code.ts");
  const { knownText, memberName, unwrapped } = await import("./syntax/values.ts");
  const own = files.filter((file) => isCode(file) && !inDependency(plan.root, file) && !isCheersOwn(plan, file));
  return own
    .flatMap((file) => {
      const source = readFileSync(file, "utf8");
      // yargs has a method of the same name and shape.
      const code = /\.\s*command\s*\(/.test(source) && !/["']yargs\b/.test(source) ? readCode(file, source) : undefined;
      return (code?.calls ?? []).flatMap(({ callee, arguments: [first, second, third] }) => {
        if (!code || !first || !second || memberName(callee) !== "command") return [];
        if (!isDescription(unwrapped(code, second)) || /Function/.test(third?.type ?? "")) return [];
        const name = knownText(code, first).text.split(" ")[0];
        const text =
          `${name ? `the subcommand '${name}'` : "this subcommand"} is a separate executable, which the ` +
          `${productOf(plan)} does not hold; give it an .action() that imports its code, or add it with .addCommand()`;
        return { file, line: lineOf(code, first), text };
      });
    })
    .sort((a, b) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0));
}

/** The second argument is either a description or an object of settings. */
function isDescription(node: AnyNode): boolean {
  if (node.type === "Literal") return typeof node.value === "string" && node.value !== "";
  if (node.type === "MemberExpression") return isDescription(node.property);
  if (node.type === "Identifier") return /desc|summary|about|help|text/i.test(node.name);
  return /^(TemplateLiteral|TaggedTemplateExpression|BinaryExpression|CallExpression)$/.test(node.type);
}
