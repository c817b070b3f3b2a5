// Preloaded into a program, this writes the modules that it loaded to stderr as it ends.
process.on("exit", () => console.error(JSON.stringify(Object.keys(require.cache))));
