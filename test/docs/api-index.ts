import { pageOf } from "./api-pages.ts";

const introduction = `<!-- Generated from the JSDoc by \`bun run docs\`. -->

# API index

Every export of every entry point, with its methods and keys. A linked name leads to the page that explains it.
The most used are the methods of [a command](#command), the keys of [an option](#optionspec) and of
[an argument](#argumentspec), and [the context](#context).`;

/** These come first. A member that several types share is described under the first of them. */
const leading = ["Command", "OptionSpec", "ArgumentSpec", "Context", "GroupSpec", "RunOptions", "ReferenceOptions"];
const rank = ({ name }) => (leading.includes(name) ? leading.indexOf(name) : leading.length);
const byName = (a, b) => a.name.localeCompare(b.name, "en");

const code = (text) => `\`${text}\``;
const linked = (text, link) => (link ? `[${text}](${link})` : text);
const table = (header, rows) =>
  rows.length ? [`| ${header} | Meaning |\n| --- | --- |\n${rows.flat().join("\n")}`] : [];

const rowsOf = ({ name, forms, literals = [] }, link) =>
  forms.map(({ parameters, comment }) => {
    const meaning = literals.length ? `${comment} One of ${literals.map(code).join(", ")}.` : comment;
    return `| ${linked(code(name + parameters), link)} | ${meaning.replaceAll("|", "\\|")} |`;
  });

/** The section of a type with members. `described` maps each member's declaration to the type that describes it. */
function typeSection({ name, forms, members, isClass }, link, described) {
  const own = members.filter(({ forms }) => !described.has(forms[0].declaration));
  const shared = Map.groupBy(
    members.filter((member) => !own.includes(member)),
    ({ forms }) => described.get(forms[0].declaration),
  );
  for (const { forms } of own) described.set(forms[0].declaration, name);
  const [{ parameters, comment }] = forms;
  return [
    `### ${name}`,
    [isClass && `${code(`new ${name}${parameters}`)}.`, comment, link && `See [the manual](${link}).`]
      .filter(Boolean)
      .join(" "),
    ...table(
      "Member",
      own.sort(byName).map((member) => rowsOf(member, pageOf.get(`${name}.${member.name}`))),
    ),
    ...[...shared].map(([owner, list]) => {
      const names = list.sort(byName).map((member) => code(member.name));
      return `As in [${owner}](#${owner.toLowerCase()}): ${names.join(", ")}.`;
    }),
  ];
}

/** The text of docs/api.md, from what `publicNames` gives. */
export function apiIndex(entryPoints) {
  const described = new Map();
  const sections = entryPoints.flatMap(({ specifier, exports }) => {
    const linkOf = ({ name }) => pageOf.get(`${specifier.split("/")[1]}/${name}`) ?? pageOf.get(name);
    const sorted = exports.toSorted((a, b) => rank(a) - rank(b) || byName(a, b));
    const plain = sorted.filter(({ members }) => !members.length);
    const rows = (isValue) => plain.filter((one) => one.isValue === isValue).map((one) => rowsOf(one, linkOf(one)));
    return [
      `## ${code(specifier)}`,
      ...table("Export", rows(true)),
      ...table("Type", rows(false)),
      ...sorted.filter(({ members }) => members.length).flatMap((one) => typeSection(one, linkOf(one), described)),
    ];
  });
  const contents = entryPoints.map(({ specifier }) => `[${code(specifier)}](#${specifier.replace("/", "")})`);
  return `${[introduction, `Entry points: ${contents.join(", ")}.`, ...sections].join("\n\n")}\n`;
}
