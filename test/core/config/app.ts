import { command, main } from "create-cheer";

const app = command("app")
  .config({ rc: true, packageJson: true })
  .option("out", { multi: true, path: true, merge: true })
  .option("name", { default: "unset" })
  .run(({ name, out }, { print, cwd }) => print(out.join().replaceAll(cwd, "CWD") || name.slice(0, 20)));

await main(app);
