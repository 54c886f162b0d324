type Exists = (path: string) => boolean;

/** hsync's name for a replaced file: the first free one of `_001`, `_002` and so on, after skipping `skip` of them. */
export function backupPath(path: string, exists: Exists, skip = 0): string {
  for (let number = 1, free = 0; ; number++) {
    const candidate = `${path}_${String(number).padStart(3, "0")}`;
    if (!exists(candidate) && free++ === skip) return candidate;
  }
}

/** Only the name tells. A longer number, which is more often a year or a date, counts once `_999` is there. */
export function isBackup(path: string, exists: Exists): boolean {
  const [, original, number = ""] = /^(.*[^/])_((?!000)\d{3}|[1-9]\d{3,})$/s.exec(path) ?? [];
  return original !== undefined && (number.length === 3 || exists(`${original}_999`));
}
