// Paths and modes, as HDFS and hosts both write them.

/** Without a final slash. */
export function normalPath(path: string): string {
  return path.replace(/(?<=.)\/$/s, "");
}

export function modeBits(octal: string): number;
export function modeBits(octal: string | undefined): number | undefined;
export function modeBits(octal: string | undefined): number | undefined {
  return octal === undefined ? undefined : Number.parseInt(octal, 8);
}
