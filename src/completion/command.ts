import { command } from "../command/builder.ts";

const INSTALL = `To install it, with the program's name in place of APP:

bash, in ~/.bashrc:
  eval "$(APP completion bash)"
zsh, in ~/.zshrc, after any compinit:
  eval "$(APP completion zsh)"
fish, in ~/.config/fish/config.fish:
  APP completion fish | source
PowerShell, in $PROFILE:
  APP completion powershell | Out-String | Invoke-Expression
Nushell, once:
  mkdir $nu.user-autoload-dirs.0
  APP completion nushell | save -f ($nu.user-autoload-dirs.0 + /APP.nu)

Then start a new shell.`;

/** The ready `completion` command. It prints a shell's script, and its help says how to install that. */
export const completion = command("completion")
  .about("Print a shell completion script")
  .afterHelp(INSTALL)
  .standalone()
  .argument("shell", {
    required: true,
    choices: ["bash", "zsh", "fish", "powershell", "nushell"],
    help: "The shell to print it for",
  })
  .run(async ({ shell }, { root, prog, stdout }) => {
    const { completionScript } = await import("./script.ts");
    stdout.write(completionScript(root, shell, { prog }));
  });
