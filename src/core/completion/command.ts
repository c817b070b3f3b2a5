import { command } from "../command/builder.ts";

const howToInstall = (prog: string): string => `To install it:

bash, in ~/.bashrc:
  eval "$(${prog} completion bash)"
zsh, in ~/.zshrc, after any compinit:
  eval "$(${prog} completion zsh)"
fish, in ~/.config/fish/config.fish:
  ${prog} completion fish | source
PowerShell, in $PROFILE:
  ${prog} completion powershell | Out-String | Invoke-Expression
Nushell, once:
  mkdir $nu.user-autoload-dirs.0
  ${prog} completion nushell | save -f ($nu.user-autoload-dirs.0 + /${prog}.nu)

Then start a new shell.`;

/** The ready `completion` command. It prints a shell's script, and its help says how to install that. */
export const completion = command("completion")
  .about("Print a shell completion script")
  .afterHelp(howToInstall)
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
