import { main } from "create-cheer";
import cli from "./cli.ts";

await main(cli);
