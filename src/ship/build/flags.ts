type Flags = Partial<Bun.BuildConfig> & { inputSourcemaps: boolean };

const common = {
  // Without ESM, bytecode rejects top-level await.
  format: "esm",
  // Only splitting makes an `import()` free until it is reached.
  splitting: true,
  // So that a stack leads through Cheer's prebuilt files to its source.
  inputSourcemaps: true,
} as const;

const define = {
  // Bun would write these in as "production", whatever they are when the program runs.
  "process.env.NODE_ENV": "process.env.NODE_ENV",
  "process.env.BUN_ENV": "process.env.BUN_ENV",
  // And these as paths of the machine that builds.
  __dirname: "import.meta.dirname",
  __filename: "import.meta.filename",
  // The build's own edits use these, since a module may hide `__dirname`, and CommonJS has no `import.meta`.
  $cheerFolder: "import.meta.dirname",
  $cheerUrl: "import.meta.url",
};

/** The `Bun.build` settings of every binary. Add `entrypoints` and `compile.outfile` to use them. */
export const compileFlags = {
  ...common,
  define,
  bytecode: true,
  // Programs read `.name` of functions and classes. Restoring minified names at run time would slow the start.
  minify: { whitespace: true, syntax: true, identifiers: false, keepNames: true },
  sourcemap: "linked",
  compile: {
    // Otherwise a binary reads the .env, and runs the bunfig.toml preload, of whatever folder it is started in.
    autoloadDotenv: false,
    autoloadBunfig: false,
    // Without it, a module that is loaded from disk finds no package by its `main` or `exports`. It reads nothing at
    // the start.
    autoloadPackageJson: true,
    // By default some 30 calls start the JIT compiler, but most code of a short run is done before compiling it pays.
    // This many times as many calls saves real programs a fifth of their CPU time, and hot code still gets there.
    jitPolicy: 64,
  },
} as const satisfies Flags;

/** The `Bun.build` settings of a script. */
export const scriptFlags = {
  ...common,
  target: "node",
  define: {
    ...define,
    // Only Bun has these.
    "import.meta.dir": "import.meta.dirname",
    "import.meta.path": "import.meta.filename",
    "import.meta.env": "process.env",
  },
  minify: compileFlags.minify,
  sourcemap: "external",
  // So that they are reported, and "bun" is not taken for the npm package of that name.
  external: ["bun", "bun:*"],
} satisfies Flags;
