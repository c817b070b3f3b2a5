import { join } from "node:path";

/**
 * Builds picocolors into the package, in place of `platform/picocolors.ts` and without its own guess at colour support.
 * Cheer never uses the guess, which reads `process.stdout` and so loads the runtime's stream and terminal modules.
 */
export const inlinePicocolors: Bun.BunPlugin = {
  name: "inline picocolors",
  setup(build): void {
    build.onLoad({ filter: /[\\/]platform[\\/]picocolors\.ts$/ }, async () => ({
      contents: await inlined(),
      loader: "js",
    }));
  },
};

async function inlined(): Promise<string> {
  let file: string;
  try {
    file = Bun.resolveSync("picocolors", import.meta.dir);
  } catch {
    // A compiled create-cheer has no dependencies to read. It then becomes an import.
    return 'import picocolors from "picocolors";\nexport const createColors = (on) => picocolors.createColors(on);';
  }
  const code = /^let formatter = .*?(?=^module\.exports)/ms.exec(await Bun.file(file).text())?.[0];
  if (!code) throw new Error("picocolors is no longer laid out as packing expects");
  // `String` as a value would keep the interpreter in an `--aot` binary.
  const edited = code.replace(" = isColorSupported", "").replace("() => String", '() => (input) => "" + input');
  const licence = await Bun.file(join(file, "../LICENSE")).text();
  const { version, license } = await Bun.file(join(file, "../package.json")).json();
  // A release reads this comment for its notices.
  return `${edited}\nexport { createColors };\n/*! picocolors ${version} ${license}\n${licence}*/\n`;
}
