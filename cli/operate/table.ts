import type { Row, Status } from "../../provider/operate/status";

const COLUMNS: Record<string, (row: Row) => string | number | null | undefined> = {
  NAME: (row) => row.name,
  KIND: (row) => row.kind,
  HEALTH: (row) => row.health,
  STATE: (row) => row.state,
  "LAST RUN": ({ lastRun }) => lastRun && `${lastRun.time} ${lastRun.status}`,
  "NEXT RUN": (row) => row.nextRun,
  FAILED: (row) => row.failures?.length,
  ID: (row) => row.id,
};

/** The table, then each note once, behind the names that it is about. */
export function describeStatus({ rows }: Status): string {
  if (!rows.length) return "The stack has no coordinator, workflow or service. Check --stack, or run pulumi up.";
  const cells = [
    Object.keys(COLUMNS),
    ...rows.map((row) => Object.values(COLUMNS).map((cell) => `${cell(row) ?? "-"}`)),
  ];
  const widths = Object.keys(COLUMNS).map((_, column) => Math.max(...cells.map((line) => line[column]?.length ?? 0)));
  const table = cells.map((line) =>
    line
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join("  ")
      .trimEnd(),
  );
  const namesByNote = new Map<string, string[]>();
  for (const { name, notes } of rows) {
    for (const note of notes) namesByNote.set(note, [...(namesByNote.get(note) ?? []), name]);
  }
  const notes = [...namesByNote].map(([note, names]) => `${names.join(", ")}: ${note}`);
  return [...table, ...(notes.length ? ["", ...notes] : [])].join("\n");
}
