import type { Time } from "./settings";
import { filled, template } from "./writing/expression";
import { optional, required, write } from "./writing/fields";
import { argumentsOf, type Input } from "./writing/input";
import { datasetFrequency, orExpression, time, timezone } from "./writing/quantities";
import { element, ifAny, type Xml } from "./writing/xml";

export interface DatasetArgs {
  /** Such as `"${nameNode}/logs/${YEAR}/${MONTH}/${DAY}/${HOUR}"`. */
  uri: string;
  /** `"15m"`, `"1h"`, `"1d"`, `"1w"`, `"1mo"` or an expression. */
  frequency: string;
  initialInstance: Time;
  /** Default: `UTC`. */
  timezone?: string;
  /** The file that says an instance is complete, or `""` if its folder is enough. Default: `_SUCCESS`. */
  doneFlag?: string;
}

/** A number counts from the nominal time's own instance: 0 is that one, -1 the one before. Or an expression. */
export type Instance = number | string;

interface DataEvent {
  /** A dataset, or the name of one in the coordinator's `includes`. */
  dataset: Dataset | string;
}

/** Without `instances` or a range, the nominal time's own instance. */
export type DataIn = DataEvent & ({ instances?: readonly Instance[] } | { from: Instance; to: Instance });

export interface DataOut extends DataEvent {
  /** Default: 0. */
  instance?: Instance;
  /** Keeps the instance when its run is repeated. */
  noCleanup?: boolean;
}

export class Dataset {
  constructor(
    readonly name: string,
    readonly element: Xml,
  ) {}
}

const instance = orExpression((input) => `\${coord:current(${input.integer()})}`);

/** Unlike a workflow's, a coordinator's names cannot start with _. */
function identifier(input: Input): string {
  return input.name().startsWith("_") ? input.fail("must start with a letter") : input.name();
}

export function dataset(name: string, args: DatasetArgs): Dataset {
  const input = argumentsOf("dataset", name, args);
  if (name.startsWith("_")) throw new Error(`oozie.dataset("${name}"): the name must start with a letter.`);
  const fields = { uri: required("uri-template"), doneFlag: optional("done-flag", template) };
  const content = write(input, fields, ["frequency", "initialInstance", "timezone"]);
  const attributes = {
    name,
    frequency: datasetFrequency(input.at("frequency")),
    "initial-instance": time(input.at("initialInstance")),
    timezone: timezone(input.at("timezone").or("UTC")),
  };
  return new Dataset(name, element("dataset", content, attributes));
}

function instancesOf(event: Input): Xml[] {
  event.only(["dataset", "instances", "from", "to"]);
  const [from, to, listed] = [event.at("from"), event.at("to"), event.at("instances").or([0])];
  if (!from.given && !to.given) return listed.filledList().map((item) => element("instance", instance(item)));
  event.atMostOne(["from", "instances"]);
  const range = [element("start-instance", instance(from)), element("end-instance", instance(to))];
  return Number(from.value) > Number(to.value) ? from.fail("must not be after to. Swap them") : range;
}

/** A coordinator's datasets and events, and for each event the expression that gives its paths. */
export function eventsOf(args: Input): { content: Xml[]; paths: Map<string, string> } {
  const includes = args.at("includes").list();
  const datasets = new Map<string, Dataset>();
  const paths = new Map<string, string>();
  const attributesOf = (key: Input, event: Input, pathsOf: string): { name: string; dataset: string } => {
    const [name, given] = [identifier(key), event.at("dataset")];
    if (paths.has(name)) key.fail("is also that of an input. Rename one");
    paths.set(name, `\${coord:${pathsOf}('${name}')}`);
    const { value } = given;
    if (typeof value === "string" && includes.length) return { name, dataset: identifier(given) };
    if (!(value instanceof Dataset)) return given.expected("from oozie.dataset(), or the name of one in includes");
    if ((datasets.get(value.name) ?? value) !== value) given.fail(`is a second one named "${value.name}". Rename it`);
    datasets.set(value.name, value);
    return { name, dataset: value.name };
  };
  const dataIn = ([key, event]: [Input, Input]): Xml =>
    element("data-in", instancesOf(event), attributesOf(key, event, "dataIn"));
  const dataOut = ([key, event]: [Input, Input]): Xml => {
    event.only(["dataset", "instance", "noCleanup"]);
    return element("data-out", [element("instance", instance(event.at("instance").or(0)))], {
      ...attributesOf(key, event, "dataOut"),
      nocleanup: event.at("noCleanup").flag() ? "true" : undefined,
    });
  };
  const events = [
    ...ifAny("input-events", args.at("inputs").entries().map(dataIn)),
    ...ifAny("output-events", args.at("outputs").entries().map(dataOut)),
  ];
  const declared = [
    ...includes.map((path) => element("include", filled(path))),
    ...[...datasets.values()].map((found) => found.element),
  ];
  return { content: [...ifAny("datasets", declared), ...events], paths };
}
