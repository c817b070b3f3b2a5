// What reading a tar archive here has in common with writing one in release/archive/.

export const BLOCK_SIZE = 512;

/** How many bytes follow a member's content to fill its last block. */
export function paddingAfter(size: number): number {
  return (BLOCK_SIZE - (size % BLOCK_SIZE)) % BLOCK_SIZE;
}

/** A field of a header, which ends at its first NUL. */
export function textField(header: Buffer, start: number, length: number): string {
  return header.toString("utf8", start, start + length).split("\0")[0] ?? "";
}
