import { CliError } from "../../core/command/errors.ts";
import { shownAddress } from "./address.ts";
import { downloadWhole, fetchRelease, type Network } from "./download.ts";
import { isReleasedAs } from "./own-program.ts";
import { parseRelease, type ReleaseFile } from "./release-file.ts";

/** What decides whether a program trusts a release. */
interface Trust {
  readonly keys: readonly string[] | undefined;
  readonly rootName: string;
}

/** Downloads a `release.json`. With `keys`, it reads none of it before it has found which one is the `signer`. */
export async function fetchTrusted(
  network: Network,
  url: URL,
  missingHint: string,
  { keys, rootName }: Trust,
): Promise<ReleaseFile & { signer?: string }> {
  if (!keys) return fetchRelease(network, url, missingHint);
  const { SIGNATURE_ENDING, signerOf } = await import("./signature.ts");
  const content = await downloadWhole(network, { url, kind: "release", missingHint });
  const beside = new URL(url);
  beside.pathname += SIGNATURE_ENDING;
  const signature = await downloadWhole(network, {
    url: beside,
    kind: "signature",
    missingHint: "this program takes only signed releases; try again later, or tell its author",
  });
  const address = shownAddress(url);
  const signer = signerOf(content, signature, keys, address);
  const release = parseRelease(new TextDecoder().decode(content), address);
  // One key may sign several programs.
  if (isReleasedAs(release.name, rootName)) return { ...release, signer };
  throw new CliError(`${address} is a release of another program, ${release.name}`, {
    hint: "nothing was changed; tell the program's author",
  });
}
