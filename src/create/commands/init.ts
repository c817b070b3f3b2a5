import { initProject } from "../init-project.ts";
import { withProjectOptions } from "./new-inputs.ts";

export default withProjectOptions("init", "most")
  .about("Add Cheer to an existing project")
  .afterHelp(
    "It adds the dependency and the scripts that the project lacks, and a first command if there is none. " +
      "Outside a project, it creates one in a folder called init.",
  )
  .run(initProject);
