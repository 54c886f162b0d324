// Which functions and constants Oozie offers in each part of its XML.
import { UNKNOWN } from "../../core/values";
import type { Literal } from "./expression";

export interface Dialect {
  /** For messages. */
  where: string;
  functions: ReadonlySet<string>;
  constants: ReadonlyMap<string, Literal>;
  /** The function that reads a property whose name is not an identifier. */
  reader?: string;
  /** Oozie evaluates the XML as it would be written to a file, in which `<` has become `&lt;`. */
  isSerialized?: boolean;
}

const words = (text: string): string[] => text.split(/\s+/).filter(Boolean);
const coord = (text: string): string[] => words(text).map((name) => `coord:${name}`);

const WORKFLOW_FUNCTIONS = [
  words("timestamp wf:id wf:name wf:appPath wf:user wf:group wf:lastErrorNode wf:run"),
  words(`trim urlEncode toJsonStr toPropertiesStr toConfigurationStr wf:conf wf:callback wf:transition wf:errorCode
    wf:errorMessage wf:actionData wf:actionExternalId wf:actionTrackerUri wf:actionExternalStatus hadoop:counters
    fs:exists fs:isDir fs:dirSize fs:fileSize fs:blockSize hcat:exists`),
  words("firstNotNull concat hadoop:conf"),
  words("replaceAll appendAll"),
];
const OTHER_FUNCTIONS = [
  coord("user tzOffset nominalTime actualTime actionId name"),
  [
    "bundle:conf",
    ...coord(`conf minutes hours days months endOfDays endOfWeeks endOfMonths hoursInDay daysInMonth current latest
      absolute dataIn dataOut databaseIn databaseOut tableIn tableOut dataOutPartitions`),
  ],
  coord(`currentRange offset latestRange future formatTime epochTime dateTzOffset dataInPartitionFilter
    dataInPartitionMin dataInPartitionMax dataInPartitions dataOutPartitionValue`),
  coord("dateOffset futureRange"),
];

/** Every function of Oozie's own, and how many arguments it takes. Each list above is in that order. */
export const ARITIES: ReadonlyMap<string, number> = new Map(
  [WORKFLOW_FUNCTIONS, OTHER_FUNCTIONS].flatMap((lists) =>
    lists.flatMap((names, arity) => names.map((name) => [name, arity] as const)),
  ),
);

const opaque = (names: string): [string, Literal][] => words(names).map((name) => [name, UNKNOWN]);
const DATE_PARTS = opaque("YEAR MONTH DAY HOUR MINUTE");
const DURATIONS = Object.entries({ MINUTES: 1, HOURS: 60, DAYS: 24 * 60 });
const SIZES_AND_COUNTERS = opaque("KB MB GB TB PB RECORDS MAP_IN MAP_OUT REDUCE_IN REDUCE_OUT GROUPS");

/** No property may have one of these names. */
export const CONSTANTS: ReadonlySet<string> = new Set(
  [...DATE_PARTS, ...DURATIONS, ...SIZES_AND_COUNTERS].map(([name]) => name),
);

function dialect(
  where: string,
  functions: string[],
  constants: [string, Literal][] = [],
  isSerialized = false,
): Dialect {
  const reader = functions.find((name) => /^(wf|coord|bundle):conf$/.test(name));
  return { where, functions: new Set(functions), constants: new Map(constants), reader, isSerialized };
}

const BASIC = [...coord("conf user"), "hadoop:conf"];
const SPANS = coord("minutes hours days months");
const TURNS = coord("endOfDays endOfWeeks endOfMonths");
const SHIFTS = coord("dateOffset dateTzOffset");
const FORMATS = coord("formatTime epochTime");
const OF_ACTION = [
  ...BASIC,
  ...SHIFTS,
  ...FORMATS,
  ...coord("nominalTime actualTime actionId name dataOut databaseOut tableOut dataOutPartitions dataOutPartitionValue"),
];
const OF_INPUTS = coord(
  "dataIn databaseIn tableIn dataInPartitionFilter dataInPartitionMin dataInPartitionMax dataInPartitions",
);
const INSTANCES = coord(
  "hoursInDay daysInMonth tzOffset current currentRange offset latest latestRange future futureRange absolute",
);

export const DIALECTS = {
  name: dialect("a name or a retry setting", []),
  workflow: dialect("a workflow", WORKFLOW_FUNCTIONS.flat(), SIZES_AND_COUNTERS, true),
  workflowSla: dialect("a workflow's SLA", [], DURATIONS, true),
  bundle: dialect("a bundle", ["bundle:conf"], [], true),
  frequency: dialect("a frequency", [...BASIC, ...SPANS, ...TURNS]),
  timeout: dialect("a timeout", [...SPANS, "hadoop:conf"]),
  coordinator: dialect("this part of a coordinator", BASIC, DATE_PARTS),
  initialInstance: dialect("an initial-instance", [...BASIC, ...SHIFTS], DATE_PARTS),
  instance: dialect("an instance", [...BASIC, ...SHIFTS, ...FORMATS, ...TURNS, ...INSTANCES]),
  action: dialect("a coordinator's action", [...OF_ACTION, ...OF_INPUTS]),
  coordinatorSla: dialect("a coordinator's SLA", OF_ACTION, [...DURATIONS, ...DATE_PARTS]),
} satisfies Record<string, Dialect>;
