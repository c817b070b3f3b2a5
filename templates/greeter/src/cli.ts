import { command } from "create-cheer";
import { description, version } from "../package.json";

export default command("my-app")
  .about(description)
  .version(version)
  .argument("name", { required: true, help: "Who to greet" })
  .option("loud", { type: "boolean", short: "l", help: "Shout the greeting" })
  .option("times", { type: "integer", short: "t", default: 1, min: 1, max: 10, help: "How often to greet" })
  .example("my-app world --loud", "Shout at the world")
  .run(({ name, loud, times }, { print }) => {
    const greeting = `Hello, ${name}!`;
    for (let i = 0; i < times; i++) print(loud ? greeting.toUpperCase() : greeting);
  });
