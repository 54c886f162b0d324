// Actions that run in a YARN container.
import { launcher } from "../settings";
import type { Action } from "../step";
import { filled, template } from "../writing/expression";
import {
  assignments,
  configuration,
  defaulted,
  type Field,
  type Fields,
  flag,
  group,
  optional,
  repeated,
  required,
} from "../writing/fields";
import { argumentsOf } from "../writing/input";
import { element, type Xml } from "../writing/xml";
import { bodyOf, type Capturing, declare, hadoopSettings, type OwnFields } from "./declare";
import type * as Args from "./yarn-args";

function paths(tag: string): Field {
  return (input) => input.list().map((path) => element(tag, [], { path: filled(path) }));
}

const { nameNode, jobXml } = hadoopSettings;
const CLUSTER = {
  resourceManager: optional("resource-manager"),
  nameNode,
  prepare: group("prepare", { delete: paths("delete"), mkdir: paths("mkdir") }),
};
const SETTINGS = { launcher, jobXml, configuration };
const HEAD = { ...CLUSTER, ...SETTINGS };
const FILES = { files: repeated("file"), archives: repeated("archive") };
const SCRIPT_TAIL = { params: assignments("param"), args: repeated("argument", template), ...FILES };
const SCRIPT_OR_QUERY = { script: optional("script"), query: optional("query"), ...SCRIPT_TAIL };
const SHARELIB = { needsSharelib: true };
const arg = repeated("arg", template);
const someArgs: Field = (input) => input.filledList() && arg(input);

const SHELL: OwnFields<Args.ShellArgs> = {
  ...HEAD,
  exec: required("exec"),
  args: repeated("argument", template),
  env: assignments("env-var"),
  ...FILES,
  captureOutput: flag("capture-output"),
};

export const shell = ((name: string, args: Args.ShellArgs): Action => {
  const input = argumentsOf("shell", name, args);
  return declare(name, input, bodyOf("shell", input, SHELL, "1.0"));
}) as Capturing<Args.ShellArgs>;

const JAVA: OwnFields<Args.JavaArgs> = {
  ...HEAD,
  mainClass: required("main-class"),
  javaOpts: repeated("java-opt"),
  args: arg,
  ...FILES,
  captureOutput: flag("capture-output"),
};

export const java = ((name: string, args: Args.JavaArgs): Action => {
  const input = argumentsOf("java", name, args);
  return declare(name, input, bodyOf("java", input, JAVA));
}) as Capturing<Args.JavaArgs>;

export function spark(name: string, args: Args.SparkArgs): Action {
  const input = argumentsOf("spark", name, args);
  const fields: OwnFields<Args.SparkArgs> = {
    ...HEAD,
    master: defaulted("master", "yarn"),
    mode: optional("mode"),
    appName: defaulted("name", name),
    mainClass: optional("class"),
    jar: required("jar"),
    sparkOpts: optional("spark-opts"),
    args: arg,
    ...FILES,
  };
  return declare(name, input, bodyOf("spark", input, fields, "1.0"), SHARELIB);
}

const HIVE: OwnFields<Args.HiveArgs> = { ...HEAD, ...SCRIPT_OR_QUERY };

export function hive(name: string, args: Args.HiveArgs): Action {
  const input = argumentsOf("hive", name, args);
  const body = bodyOf("hive", input, HIVE, "1.0");
  input.exactlyOne(["script", "query"]);
  return declare(name, input, body, SHARELIB);
}

const HIVE2: OwnFields<Args.Hive2Args> = {
  ...HEAD,
  jdbcUrl: required("jdbc-url"),
  password: optional("password"),
  ...SCRIPT_OR_QUERY,
};

export function hive2(name: string, args: Args.Hive2Args): Action {
  const input = argumentsOf("hive2", name, args);
  const body = bodyOf("hive2", input, HIVE2, "1.0");
  input.exactlyOne(["script", "query"]);
  return declare(name, input, body, SHARELIB);
}

const PIG: OwnFields<Args.PigArgs> = { ...HEAD, script: required("script"), ...SCRIPT_TAIL };

export function pig(name: string, args: Args.PigArgs): Action {
  const input = argumentsOf("pig", name, args);
  return declare(name, input, bodyOf("pig", input, PIG), SHARELIB);
}

const SQOOP: OwnFields<Args.SqoopArgs> = {
  ...HEAD,
  command: optional("command"),
  args: (input) => input.ifGiven(someArgs) ?? [],
  ...FILES,
};

export function sqoop(name: string, args: Args.SqoopArgs): Action {
  const input = argumentsOf("sqoop", name, args);
  const body = bodyOf("sqoop", input, SQOOP, "1.0");
  input.exactlyOne(["command", "args"]);
  return declare(name, input, body, SHARELIB);
}

const DISTCP: OwnFields<Args.DistcpArgs> = {
  ...CLUSTER,
  launcher,
  configuration,
  javaOpts: optional("java-opts"),
  args: someArgs,
};

export function distcp(name: string, args: Args.DistcpArgs): Action {
  const input = argumentsOf("distcp", name, args);
  return declare(name, input, bodyOf("distcp", input, DISTCP, "1.0"), SHARELIB);
}

const MAP_REDUCE: OwnFields<Args.MapReduceArgs> = {
  ...CLUSTER,
  streaming: group("streaming", {
    mapper: optional("mapper"),
    reducer: optional("reducer"),
    recordReader: optional("record-reader"),
    recordReaderMapping: assignments("record-reader-mapping"),
    env: assignments("env"),
  } satisfies Fields<Args.Streaming>),
  pipes: group("pipes", {
    map: optional("map"),
    reduce: optional("reduce"),
    inputFormat: optional("inputformat"),
    partitioner: optional("partitioner"),
    writer: optional("writer"),
    program: optional("program"),
  } satisfies Fields<Args.Pipes>),
  ...SETTINGS,
  configClass: optional("config-class"),
  ...FILES,
};

export function mapReduce(name: string, args: Args.MapReduceArgs): Action {
  const input = argumentsOf("mapReduce", name, args);
  const needsSharelib = input.atMostOne(["streaming", "pipes"]) === "streaming";
  return declare(name, input, bodyOf("map-reduce", input, MAP_REDUCE), { needsSharelib });
}

export function git(name: string, args: Args.GitArgs): Action {
  const input = argumentsOf("git", name, args);
  const { resourceManager, prepare } = CLUSTER;
  const fields: OwnFields<Args.GitArgs> = {
    resourceManager,
    nameNode,
    prepare,
    uri: required("git-uri"),
    branch: optional("branch"),
    keyPath: optional("key-path"),
    destination: required("destination-uri"),
    configuration,
  };
  const body = bodyOf("git", input, fields, "1.0");
  if (input.at("nameNode").given) return declare(name, input, body, SHARELIB);
  // Only this schema requires a name node, even when the workflow has a global one.
  const place = input.at("resourceManager").given ? 1 : 0;
  const completed = (global: string): Xml => ({
    ...body,
    content: (body.content as Xml[]).toSpliced(place, 0, element("name-node", global)),
  });
  return declare(name, input, completed, SHARELIB);
}
