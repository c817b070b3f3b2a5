#!/usr/bin/env -S bun --no-env-file --config=/dev/null
// Without those flags Bun would read the .env, and run the bunfig.toml preload, of the working folder.
import { main } from "../index.ts";
import cli from "./cli.ts";

await main(cli);
