type Part = bigint | string;

/** Qualifiers from oldest to newest. The empty one is the release, and unknown ones follow by name. */
const QUALIFIERS = ["alpha", "beta", "milestone", "rc", "snapshot", "", "sp"];
const ALIASES = new Map([
  ["cr", "rc"],
  ["ga", ""],
  ["final", ""],
  ["release", ""],
]);
const INITIALS: Record<string, string> = { a: "alpha", b: "beta", m: "milestone" };

function partsOf(version: string): Part[] {
  const spelt = version.toLowerCase().replace(/(?<![a-z])[abm](?=\d)/g, (initial) => INITIALS[initial] as string);
  const parts: Part[] = [];
  for (const word of spelt.match(/\d+|[a-z]+/g) ?? []) {
    const isNumber = /\d/.test(word);
    // 1.0-rc1 and 1-rc1 are one version.
    while (!isNumber && parts.at(-1) === 0n) parts.pop();
    parts.push(isNumber ? BigInt(word) : (ALIASES.get(word) ?? word));
  }
  return parts;
}

function compareParts(a: Part, b: Part): number {
  if (typeof a !== typeof b) return typeof a === "bigint" ? 1 : -1;
  const rank = (part: Part): Part =>
    typeof part === "bigint" ? part : QUALIFIERS.includes(part) ? `0${QUALIFIERS.indexOf(part)}` : `1${part}`;
  return rank(a) === rank(b) ? 0 : rank(a) < rank(b) ? -1 : 1;
}

/** Maven's order of versions, oldest first. */
export function compareVersions(a: string, b: string): number {
  const [left, right] = [partsOf(a), partsOf(b)];
  const padding = (other: Part | undefined): Part => (typeof other === "bigint" ? 0n : "");
  for (let i = 0; i < Math.max(left.length, right.length); i++) {
    const order = compareParts(left[i] ?? padding(right[i]), right[i] ?? padding(left[i]));
    if (order) return order;
  }
  return 0;
}

/** The version that names an artifact's folder: `1.0-SNAPSHOT` for `1.0-20260102.030405-6`. */
export function baseVersion(version: string): string {
  return version.replace(/-\d{8}\.\d{6}-\d+$/, "-SNAPSHOT");
}

export function isSnapshot(version: string): boolean {
  return baseVersion(version).endsWith("-SNAPSHOT");
}
