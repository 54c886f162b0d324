import { type DataIn, type DataOut, eventsOf } from "./dataset";
import {
  appNameOf,
  appPathOf,
  type Coordinator,
  Definition,
  type DefinitionArgs,
  definitionsIn,
  type Workflow,
} from "./definition";
import { type Duration, type Properties, parameters, type Sla, sla, type Time } from "./settings";
import { choice, type Fields, group, optional, properties, property } from "./writing/fields";
import { argumentsOf } from "./writing/input";
import { count, frequency, minutes, orExpression, time, timezone } from "./writing/quantities";
import { element, ifAny, serialize } from "./writing/xml";

export interface Controls {
  /** How long a run waits for its inputs, or `"never"` to wait for good. */
  timeout?: Duration;
  /** How many runs may go at once. */
  concurrency?: number | string;
  execution?: "FIFO" | "LIFO" | "LAST_ONLY" | "NONE" | `\${${string}}`;
  /** How many runs may wait at once. */
  throttle?: number | string;
}

export interface CoordinatorArgs extends DefinitionArgs {
  /** A workflow of the same application, or the path of another. */
  workflow: Workflow | string;
  /** `"15m"`, `"1h"`, `"1d"`, `"1w"`, `"1mo"`, five cron fields or an expression. */
  frequency: string;
  start: Time;
  /** Exclusive. */
  end: Time;
  /** Default: `UTC`. */
  timezone?: string;
  controls?: Controls;
  /** What a run waits for. The workflow gets each one's paths as a property of the same name. */
  inputs?: Readonly<Record<string, DataIn>>;
  /** What a run writes. The workflow gets each one's path as a property of the same name. */
  outputs?: Readonly<Record<string, DataOut>>;
  /** Files on HDFS that define more datasets. */
  includes?: readonly string[];
  /** Properties for the workflow, in which `coord:` functions work. */
  configuration?: Properties;
  /** Its `nominalTime` is the run's by default. */
  sla?: Omit<Sla, "nominalTime"> & Partial<Sla>;
}

const KEYS = [
  ...["workflow", "frequency", "start", "end", "timezone", "controls", "inputs", "outputs", "includes"],
  ...["configuration", "sla", "parameters", "appName"],
];

const controls = group("controls", {
  timeout: optional("timeout", (input) => (input.value === "never" ? "-1" : minutes(input))),
  concurrency: optional("concurrency", count(1)),
  execution: optional("execution", orExpression(choice("FIFO", "LIFO", "LAST_ONLY", "NONE"))),
  throttle: optional("throttle", count(1)),
} satisfies Fields<Controls>);

export function coordinator(name: string, args: CoordinatorArgs): Coordinator {
  const input = argumentsOf("coordinator", name, args).only(KEYS);
  const [start, end] = [time(input.at("start")), time(input.at("end"))];
  if (Date.parse(end) <= Date.parse(start) && !`${start}${end}`.includes("$")) input.at("end").expected("after start");
  const { content: events, paths } = eventsOf(input);
  const configured = input.at("configuration").or({});
  const supplied = [...paths].filter(([key]) => !configured.at(key).given).map(([key, path]) => property(key, path));
  const workflow = element("workflow", [
    element("app-path", appPathOf(input.at("workflow"), "workflow")),
    ...ifAny("configuration", [...supplied, ...properties(configured)]),
  ]);
  const content = [
    ...parameters(input.at("parameters")),
    ...controls(input.at("controls")),
    ...events,
    element("action", [workflow, ...sla(input.at("sla"), "${coord:nominalTime()}")]),
  ];
  const appName = appNameOf(input, name);
  const root = element("coordinator-app", content, {
    xmlns: "uri:oozie:coordinator:0.5",
    name: appName,
    frequency: frequency(input.at("frequency")),
    start,
    end,
    timezone: timezone(input.at("timezone").or("UTC")),
  });
  return new Definition("coordinator", name, appName, serialize(root), definitionsIn([input.at("workflow")]));
}
