// Compresses stdin to stdout, as `gzip` in ../archive/compress.ts does where it runs on Bun.
await Bun.write(Bun.stdout, Bun.gzipSync(await Bun.stdin.bytes(), { library: "libdeflate", level: 6 }));

export {};
