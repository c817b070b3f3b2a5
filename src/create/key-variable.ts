/** The variable that holds the text of the secret key for updates. */
export const keyVariable = "CHEER_UPDATE_KEY";

let taken: string | undefined;

/** Takes the key out of the environment, so that no child inherits it: a build runs the code of every dependency. */
export function takeKeyVariable(): void {
  taken = process.env[keyVariable] ?? taken;
  delete process.env[keyVariable];
}

/** What the variable held. */
export function takenKeyText(): string | undefined {
  return taken;
}
