import { join } from "node:path";

/**
 * Builds js-yaml into the package without one call. `Error.captureStackTrace(this, this.constructor)` only tidies a
 * stack that nobody sees, but `--trim` takes it for a way to `Function`, and keeps the interpreter in every binary.
 */
export const inlineYamlParser: Bun.BunPlugin = {
  name: "inline js-yaml",
  setup(build): void {
    let file = "";
    build.onResolve({ filter: /^js-yaml$/ }, ({ path }) => {
      try {
        file = Bun.resolveSync(path, import.meta.dir);
        // A name of its own keeps the place where it is installed out of the output.
        return { path, namespace: "inlined" };
      } catch {
        // A compiled create-cheer has no dependencies to read. It then stays an import.
        return undefined;
      }
    });
    build.onLoad({ filter: /./, namespace: "inlined" }, async () => {
      const code = (await Bun.file(file).text()).replace("Error.captureStackTrace(this, this.constructor)", "");
      const licence = await Bun.file(join(file, "../../LICENSE")).text();
      const { version, license } = await Bun.file(join(file, "../../package.json")).json();
      // A release reads this comment for its notices.
      return { contents: `${code}\n/*! js-yaml ${version} ${license}\n${licence}*/\n`, loader: "js" };
    });
  },
};
