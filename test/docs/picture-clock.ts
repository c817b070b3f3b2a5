// Preloaded into the picture's program. A bar shows a rate and the time left, which must be the same in every run, so
// the clock stands still, and moves on once when the file `later` appears.
import { existsSync } from "node:fs";

Date.now = () => (existsSync("later") ? 1_500 : 0) + 1e12;
