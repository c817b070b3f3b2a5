import { createProject } from "../create-project.ts";
import { newProject } from "./new-inputs.ts";

export default newProject("new")
  .about("Create a project")
  .example("create-cheer new my-app", "On a terminal, asks which template to use")
  .example("create-cheer new . --template devtool --no-git", "In this folder, which must be empty")
  .run(createProject);
