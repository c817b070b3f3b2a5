import { quote } from "../../core/text/escape.ts";
import { addCommand } from "../add-command.ts";
import { withProjectOptions } from "./new-inputs.ts";
import { orNewProject } from "./or-new-project.ts";

const maxBytes = 200;

/** Why `word` cannot name a command, if it cannot. A name that passes needs no quotes in any shell. */
function wordMistake(word: string): string | undefined {
  if (/[\s\\/]/.test(word)) return "give each word of the command by itself, as in: create-cheer add db backup";
  if (!/^[\p{L}\p{N}][\p{L}\p{M}\p{N}_:.-]*$/u.test(word)) {
    return "a name starts with a letter or a digit, and may also hold - _ . and :";
  }
  return word.toLowerCase() === "help" ? "Cheer gives every command with subcommands its own help" : undefined;
}

export default withProjectOptions("add", "all")
  .about("Write a command and its test, and mount it")
  .argument("word", {
    multi: true,
    help: "The command as it will be typed, after the program's name",
    complete: "none",
  })
  .option("about", {
    valueName: "text",
    help: "Its line in the list of commands",
    complete: "none",
    validate: (text) => (/^\P{Cc}+$/u.test(text) && text.trim() ? undefined : "must be one line of text"),
  })
  .option("entry", { valueName: "file", help: "The file that calls main(), if there are several", complete: "file" })
  .option("dryRun", { type: "boolean", short: "n", help: "Show the change as a diff, and write nothing" })
  .validate(({ word }) => {
    const wrong = word.find(wordMistake);
    if (wrong !== undefined) return `${quote(wrong)} cannot name a command: ${wordMistake(wrong)}`;
    // The words become one file name, of which disks allow 255 bytes.
    return Buffer.byteLength(word.join(" ")) > maxBytes ? `the words are longer than ${maxBytes} bytes` : undefined;
  })
  .example("create-cheer add sync", "Write the command sync")
  .example("create-cheer add db backup --about 'Copy the database'", "Also writes the group db, if there is none")
  .afterHelp("It overwrites no file. If it cannot be sure how to edit the parent, it prints the line to paste there.")
  .run(orNewProject("add a command to", addCommand));
