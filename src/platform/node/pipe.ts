import { Socket } from "node:net";
import { readPipe as readOnBun } from "../bun/pipe.ts";
import type { PipePlatform } from "../interface.ts";

// A script may run on Bun too, whose `Socket` cannot take over a descriptor.
export const readPipe: PipePlatform["readPipe"] = (fd) =>
  process.versions["bun"] ? readOnBun(fd) : new Socket({ fd, readable: true, writable: false });
