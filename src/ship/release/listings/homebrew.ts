import type { Target } from "../../build/targets.ts";
import { noticesFile } from "../notices.ts";
import type { Product } from "../product.ts";
import { type Archive, aboutOf } from "./facts.ts";
import { isPublicDomain, type License, parseLicense } from "./license.ts";
import { blankStamp } from "./stamp.ts";

const systems = [
  { target: "darwin", name: "macos" },
  { target: "linux", name: "linux" },
];
const processors = [
  { target: "arm64", block: "on_arm", arch: "arm64" },
  { target: "x64", block: "on_intel", arch: "x86_64" },
];

/** Homebrew runs on macOS, and on Linux with glibc. */
export function suitsHomebrew(target: Target): boolean {
  return /^(darwin|linux)-\w+$/.test(target);
}

/** Homebrew derives the class from the file's name, so that must be a name which gives a valid class. */
export function formulaName(program: string): string {
  const name = program.toLowerCase().replace(/[-_.](?![a-z\d])/g, "");
  // `e-n-d` would give a keyword.
  const fits = /^[a-z]/.test(name) && !/^(BEGIN|END)$/.test(className(name));
  return fits ? name : `cli${/^[a-z\d]/.test(name) ? "-" : ""}${name}`;
}

function className(formula: string): string {
  return formula.replace(/(?:^|[-_.])([a-z\d])/g, (_, first: string) => first.toUpperCase()).replaceAll("+", "x");
}

/** Text as a Ruby string in which nothing is evaluated. */
function ruby(text: string): string {
  const escaped = text
    .replace(/["\\]|#(?=[{$@])/g, "\\$&")
    .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  return `"${escaped}"`;
}

function licenseLine(text: string): string {
  if (isPublicDomain(text)) return "license :public_domain";
  const license = parseLicense(text);
  return `license ${license ? licenseValue(license) : ":cannot_represent"}`;
}

function licenseValue(license: License): string {
  if ("name" in license) {
    return `${ruby(license.name)}${license.exception ? ` => { with: ${ruby(license.exception)} }` : ""}`;
  }
  const isPlain = (part: License): boolean => "name" in part && !part.exception;
  const items = license.parts.map((part) => (isPlain(part) ? licenseValue(part) : `{ ${licenseValue(part)} }`));
  return `${license.operator === "OR" ? "any_of" : "all_of"}: [${items.join(", ")}]`;
}

/** Homebrew's audit wants a description with a capital, and with no article in front, emoji or full stop. */
function auditedDescription(text: string): string {
  return text
    .replace(/\s?\p{So}(?:\p{Emoji_Modifier}|\u200d|\ufe0f)*/gu, "")
    .trim()
    .replace(/^(an?|the)\s+/i, "")
    .replace(/(c)ommand ?line/gi, "$1ommand-line")
    .replace(/^(?!iOS|iPhone|macOS)[a-z]/, (first) => first.toUpperCase())
    .replace(/(?<!etc)\.$/, "");
}

function block(opening: string, lines: string[]): string[] {
  return [opening, ...lines.map((line) => line && `  ${line}`), "end"];
}

/**
 * A URL and a checksum for every platform, since a formula that lacks one breaks its whole tap there. A platform that
 * was not built gets another's, and `depends_on` refuses it before anything is downloaded.
 */
function downloads(archives: Archive[], baseUrl: string): string[] {
  const archiveFor = (system: string, processor: string): Archive | undefined =>
    archives.find(({ target }) => target === `${system}-${processor}`);
  const spare = archives.find(({ target }) => suitsHomebrew(target));
  const built = systems.filter((system) => processors.some(({ target }) => archiveFor(system.target, target)));
  const blocks = systems.flatMap((system) => {
    const found = processors.filter(({ target }) => archiveFor(system.target, target));
    const addresses = processors.flatMap(({ target, block: opening }) => {
      const archive = archiveFor(system.target, target) ?? spare;
      if (!archive) return [];
      return block(`${opening} do`, [`url ${ruby(`${baseUrl}/${archive.path}`)}`, `sha256 ${ruby(archive.digest)}`]);
    });
    const required = found.length === 1 ? found.map(({ arch }) => `depends_on arch: :${arch}`) : [];
    return ["", ...block(`on_${system.name} do`, [...required, ...addresses])];
  });
  return [...(built.length === 1 ? built.flatMap(({ name }) => ["", `depends_on :${name}`]) : []), ...blocks];
}

/** The text of a formula that installs the binary, its completion scripts and its man pages. */
export function homebrewFormula(product: Product, archives: Archive[], baseUrl: string): string {
  const { name, version } = product;
  const { description, homepage, license } = aboutOf(product, baseUrl);
  const desc = description && auditedDescription(description);
  const body = [
    ...(desc ? [`desc ${ruby(desc)}`] : []),
    `homepage ${ruby(homepage)}`,
    `version ${ruby(version)}`,
    ...(license ? [licenseLine(license)] : []),
    ...downloads(archives, baseUrl),
    "",
    ...block("def install", [
      `bin.install ${ruby(name)}`,
      `bash_completion.install ${ruby(`completions/${name}.bash`)} => ${ruby(name)}`,
      `zsh_completion.install ${ruby(`completions/_${name}`)}`,
      `fish_completion.install ${ruby(`completions/${name}.fish`)}`,
      // A program called `dir` gives a class that hides Ruby's.
      'man1.install ::Dir["man/*.1"]',
      // Homebrew keeps the README and the licence by itself, but not this.
      `doc.install ${ruby(noticesFile)}`,
    ]),
    "",
    ...block("test do", [`system bin/${ruby(name)}, "--help"`]),
  ];
  return [`# ${blankStamp}`, ...block(`class ${className(formulaName(name))} < Formula`, body), ""].join("\n");
}
