import { command, main } from "create-cheer";

const app = command("app")
  .config()
  .option("name", { default: "unset" })
  .run(({ name }, { print }) => print(name.slice(0, 20)));

await main(app);
