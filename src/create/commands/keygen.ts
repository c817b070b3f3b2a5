import { UsageError } from "../../index.ts";
import { writeKey } from "../write-key.ts";
import { withProjectOptions } from "./new-inputs.ts";
import { folderHint, orNewProject } from "./or-new-project.ts";

export default withProjectOptions("keygen", "all")
  .about("Make a key that signs updates")
  .argument("file", { help: "The new file for the secret key", complete: "file" })
  .example("create-cheer keygen ~/.minisign/my-app.key", "Write the secret key, and print the public one")
  .afterHelp("It overwrites no file, and refuses one that git would commit. The format is minisign's.")
  .run(
    orNewProject("make a key for", async ({ file }, context) => {
      if (file) return writeKey(file, context);
      throw new UsageError("the secret key needs a file (FILE)", {
        kind: "missing-required",
        hint: `Name it, as in: create-cheer keygen ~/.minisign/my-app.key\n${folderHint("keygen")}`,
      });
    }),
  );
