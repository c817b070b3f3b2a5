/** The hunks of a unified diff, a line at a time and without line ends. */
export async function diffLines(before: string, after: string): Promise<string[]> {
  const { structuredPatch } = await import("diff");
  const withLf = (text: string): string => text.replace(/\r\n?/g, "\n");
  const { hunks } = structuredPatch("", "", withLf(before), withLf(after), "", "", { context: 2 });
  return hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    // An empty file has no line 1.
    `@@ -${oldLines && oldStart},${oldLines} +${newStart},${newLines} @@`,
    ...lines,
  ]);
}
