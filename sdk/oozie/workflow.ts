import { type HadoopSettings, hadoopSettings } from "./actions/declare";
import { appNameOf, Definition, type DefinitionArgs, type Workflow } from "./definition";
import { Nodes } from "./graph/nodes";
import { Graph } from "./graph/resolve";
import { type Launcher, launcher, type Properties, parameters, type Sla, sla } from "./settings";
import { Action, type Step, stepsIn } from "./step";
import { filled } from "./writing/expression";
import { defaulted, type Fields, properties, write } from "./writing/fields";
import { argumentsOf, didYouMean, type Input } from "./writing/input";
import { element, ifAny, serialize, type Xml } from "./writing/xml";

export interface Global extends HadoopSettings {
  /** Default: `${resourceManager}`. */
  resourceManager?: string;
  /** Default: `${nameNode}`. */
  nameNode?: string;
  launcher?: Launcher;
}

export interface Credential {
  /** A type that the server knows, such as `hcat`, `hbase` or `hive2`. */
  type: string;
  properties?: Properties;
}

export interface WorkflowArgs extends DefinitionArgs {
  /** In any order. Those that do not depend on each other run side by side. */
  actions: readonly Step[];
  /** What runs when an action fails. The job is then killed. */
  onError?: Step | readonly Step[];
  /** Settings for every action that lacks its own. */
  global?: Global;
  credentials?: Readonly<Record<string, Credential>>;
  sla?: Sla;
}

const KEYS = ["actions", "onError", "global", "credentials", "sla", "parameters", "appName"];
const NAME_NODE = "${nameNode}";

const GLOBAL: Fields<Global> = {
  resourceManager: defaulted("resource-manager", "${resourceManager}"),
  nameNode: defaulted("name-node", NAME_NODE),
  launcher,
  jobXml: hadoopSettings.jobXml,
  configuration: hadoopSettings.configuration,
};

function credentials(input: Input, actions: Action[]): Xml[] {
  const known = input.entries().map(([name]) => name.name());
  for (const { name, parts } of actions) {
    const missing = parts.credentials.find((credential) => !known.includes(credential));
    if (missing) input.fail(`lacks "${missing}", which "${name}" uses. ${didYouMean(missing, known) ?? "Add it"}`);
  }
  const credential = (name: string): Xml => {
    const given = input.at(name).only(["type", "properties"]);
    return element("credential", properties(given.at("properties")), { name, type: filled(given.at("type")) });
  };
  return ifAny("credentials", known.map(credential));
}

/** A workflow for Oozie 5, with the forks and joins that its actions' dependencies call for. */
export function workflow(name: string, args: WorkflowArgs): Workflow {
  const input = argumentsOf("workflow", name, args).only(KEYS);
  const fail = (reason: string): never => {
    throw new Error(`oozie.workflow("${name}"): ${reason}${reason.endsWith("?") ? "" : "."}`);
  };
  input.at("actions").filledList();
  const [steps, onError] = [stepsIn(input.at("actions")), stepsIn(input.at("onError"))];
  const graph = new Graph(fail, steps, onError);
  const actions = [...graph.steps.values()].filter((step) => step instanceof Action);
  const global = input.at("global").or({});
  const content = [
    ...parameters(input.at("parameters")),
    element("global", write(global, GLOBAL)),
    ...credentials(input.at("credentials"), actions),
    ...new Nodes(graph, filled(global.at("nameNode").or(NAME_NODE))).write(steps, onError),
    ...sla(input.at("sla")),
  ];
  const appName = appNameOf(input, name);
  const xml = serialize(element("workflow-app", content, { xmlns: "uri:oozie:workflow:1.0", name: appName }));
  const uses = actions.flatMap(({ parts }) => parts.uses);
  const needsSharelib = [...uses, ...actions.map(({ parts }) => parts)].some((part) => part.needsSharelib);
  return new Definition("workflow", name, appName, xml, uses, needsSharelib);
}
