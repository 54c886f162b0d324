import type { Place } from "../declaration";

/** An error is what Oozie refuses or what fails every run. A warning depends on the server, or on the route taken. */
export type Severity = "error" | "warning";

export interface Finding extends Place {
  severity: Severity;
  message: string;
}

export function describeFinding({ file, line, message }: Finding): string {
  return `${file}${line === undefined ? "" : `:${line}`}: ${message}`;
}

/** By file and line, each once. Of two that differ only in severity, the error stays. */
export function tidyFindings(findings: readonly Finding[]): Finding[] {
  const unique = new Map<string, Finding>();
  for (const finding of findings) {
    const key = describeFinding(finding);
    if (unique.get(key)?.severity !== "error") unique.set(key, finding);
  }
  const order = (a: string, b: string): number => Number(a > b) - Number(a < b);
  return [...unique.values()].sort(
    (a, b) => order(a.file, b.file) || (a.line ?? 0) - (b.line ?? 0) || order(a.message, b.message),
  );
}
