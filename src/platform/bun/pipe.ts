import { closeSync } from "node:fs";
import { Readable } from "node:stream";
import type { PipePlatform } from "../interface.ts";

export const readPipe: PipePlatform["readPipe"] = (fd) => {
  const reader = Bun.file(fd).stream().getReader();
  return new Readable({
    read(): void {
      reader.read().then(
        ({ done, value }) => this.push(done ? null : value),
        () => this.destroy(),
      );
    },
    destroy(error, done): void {
      const close = (): void => {
        closeSync(fd);
        done(error);
      };
      reader.cancel().then(close, close);
    },
  });
};
