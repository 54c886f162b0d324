import type { Session } from "../session";
import type { TableName } from "../sql";
import type { Change } from "./changes";
import type { Definition } from "./definition";
import { NATIVE_SERDES } from "./formats";
import { alter } from "./statements";

export function applyChanges(hive: Session, table: TableName, have: Definition, changes: Change[]): Promise<void> {
  const clauses = changes.flatMap((change) => change.clauses);
  const run = (): Promise<void> => hive.runAll(alter(table, clauses));
  const serde = have.format?.serde ?? "";
  const isAsked = /^[\w.$]+$/.test(serde) && !NATIVE_SERDES.includes(serde) && have.columns?.length;
  if (!isAsked || !changes.some(({ part }) => part === "columns")) return run();
  // Hive would write back the other columns as the serde reports them: without comments, and often as strings.
  return hive.withSetting("hive.serdes.using.metastore.for.schema", [serde, ...NATIVE_SERDES].join(","), run);
}
