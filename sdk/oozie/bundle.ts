import {
  appNameOf,
  appPathOf,
  type Bundle,
  type Coordinator,
  Definition,
  type DefinitionArgs,
  definitionsIn,
} from "./definition";
import { type Properties, parameters, type Time } from "./settings";
import { filled } from "./writing/expression";
import { configuration, optional } from "./writing/fields";
import { argumentsOf, type Input } from "./writing/input";
import { orExpression, time } from "./writing/quantities";
import { type Element, element, ifAny, serialize } from "./writing/xml";

export interface BundleMember {
  /** A coordinator of the same application, or the path of another. */
  coordinator: Coordinator | string;
  /** The name of its job. Default: the coordinator's `appName`. */
  name?: string;
  /** Whether the bundle fails if this one cannot be submitted. */
  critical?: boolean | string;
  enabled?: boolean | string;
  configuration?: Properties;
}

export interface BundleArgs extends DefinitionArgs {
  coordinators: readonly (Coordinator | BundleMember)[];
  kickOffTime?: Time;
}

const truth = orExpression((input) => String(input.flag()));

function member(input: Input): Element {
  input.only(["coordinator", "name", "critical", "enabled", "configuration"]);
  const coordinator = input.at("coordinator");
  const content = [
    element("app-path", appPathOf(coordinator, "coordinator")),
    ...configuration(input.at("configuration")),
  ];
  return element("coordinator", content, {
    name: filled(input.at("name").or(definitionsIn([coordinator])[0]?.appName)),
    critical: input.at("critical").ifGiven(truth),
    enabled: input.at("enabled").ifGiven(truth),
  });
}

export function bundle(name: string, args: BundleArgs): Bundle {
  const input = argumentsOf("bundle", name, args).only(["coordinators", "kickOffTime", "parameters", "appName"]);
  const given = input.at("coordinators");
  const members = given
    .filledList()
    .map((item) => (item.value instanceof Definition ? item.holding({ coordinator: item.value }) : item));
  const elements = members.map(member);
  const names = new Set<unknown>();
  for (const { attributes } of elements) {
    if (names.has(attributes.name)) given.fail(`has two named "${attributes.name}". Give one another name`);
    names.add(attributes.name);
  }
  const content = [
    ...parameters(input.at("parameters")),
    ...ifAny("controls", optional("kick-off-time", time)(input.at("kickOffTime"))),
    ...elements,
  ];
  const appName = appNameOf(input, name);
  const xml = serialize(element("bundle-app", content, { xmlns: "uri:oozie:bundle:0.2", name: appName }));
  return new Definition("bundle", name, appName, xml, definitionsIn(members.map((item) => item.at("coordinator"))));
}
