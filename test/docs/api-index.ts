import { pageOf } from "./api-pages.ts";

const introduction = `<!-- Generated from the JSDoc by \`bun run docs\`. -->

# API index

Every export of every entry point, with its methods and keys. A link leads to the page that explains the name, and your
editor shows the JSDoc of each.`;

/** These come first. A member that several types share is listed under the first of them. */
const leading = ["Command", "OptionSpec", "ArgumentSpec", "Context", "GroupSpec", "RunOptions", "ReferenceOptions"];
const rank = ({ name }) => (leading.includes(name) ? leading.indexOf(name) : leading.length);
const byName = (a, b) => a.name.localeCompare(b.name, "en");

const code = (text) => `\`${text}\``;
const linked = (text, link) => (link ? `[${text}](${link})` : text);

/** A name with its parameters, once for each overload. */
const formsOf = ({ name, forms }, link) =>
  forms.map(({ parameters }) => linked(code(name + parameters), link)).join(", ");

const firstSentence = ({ forms }) => /^.*?[.](?= [A-Z`]|$)/.exec(forms[0].comment)?.[0] ?? forms[0].comment;

/** The line of a type. `listed` maps each member's declaration to the type that lists it. */
function typeLine({ name, members }, link, listed) {
  const own = members.filter(({ forms }) => !listed.has(forms[0].declaration));
  const owners = new Set(members.flatMap(({ forms }) => listed.get(forms[0].declaration) ?? []));
  for (const { forms } of own) listed.set(forms[0].declaration, name);
  const parts = [
    ...own.sort(byName).map((member) => linked(code(member.name), pageOf.get(`${name}.${member.name}`))),
    ...[...owners].map((owner) => `some of ${code(owner)}'s`),
  ];
  return `- ${linked(code(name), link)}${parts.length ? `: ${parts.join(", ")}` : ""}`;
}

/** The text of docs/api.md, from what `publicNames` gives. */
export function apiIndex(entryPoints) {
  const listed = new Map();
  const sections = entryPoints.flatMap(({ specifier, exports }) => {
    const linkOf = ({ name }) => pageOf.get(`${specifier.split("/")[1]}/${name}`) ?? pageOf.get(name);
    const sorted = exports.toSorted((a, b) => rank(a) - rank(b) || byName(a, b));
    const rows = sorted
      .filter(({ isValue }) => isValue)
      .map((one) => `| ${formsOf(one, linkOf(one))} | ${firstSentence(one).replaceAll("|", "\\|")} |`);
    const types = sorted.filter(({ isValue, members }) => !isValue || members.length);
    return [
      `## ${code(specifier)}`,
      `| Export | Meaning |\n| --- | --- |\n${rows.join("\n")}`,
      ...(types.length
        ? ["Types, with their members:", types.map((one) => typeLine(one, linkOf(one), listed)).join("\n")]
        : []),
    ];
  });
  const contents = entryPoints.map(({ specifier }) => `[${code(specifier)}](#${specifier.replace("/", "")})`);
  return `${[introduction, `Entry points: ${contents.join(", ")}.`, ...sections].join("\n\n")}\n`;
}
