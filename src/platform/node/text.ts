import stringWidth from "fast-string-width";
import type { TextPlatform } from "../interface.ts";
import { builtin } from "./builtin.ts";
import { breakLines } from "./wrap.ts";

// The library's Unicode patterns are slow to compile, and most text needs none. Bun gives a tab no width either.
export const displayWidth: TextPlatform["displayWidth"] = (text) =>
  /^[ -~]*$/.test(text) ? text.length : stringWidth(text, { tabWidth: 0 });

export const wrapAnsi: TextPlatform["wrapAnsi"] = (text, width, hard) =>
  breakLines(text, width, hard, displayWidth).join("\n");

export const stripAnsi: TextPlatform["stripAnsi"] = (text) => builtin("node:util").stripVTControlCharacters(text);

export const inspect: TextPlatform["inspect"] = (value) =>
  builtin("node:util").inspect(value, { breakLength: Infinity });
