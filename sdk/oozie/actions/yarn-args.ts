import type { Launcher, Properties, Scalar } from "../settings";
import type { ActionArgs, HadoopSettings } from "./declare";

/** Each setting that is left out comes from the workflow's `global`. */
export interface YarnArgs extends ActionArgs, HadoopSettings {
  resourceManager?: string;
  /** Paths to delete, then folders to make, before each attempt. */
  prepare?: { delete?: readonly string[]; mkdir?: readonly string[] };
  launcher?: Launcher;
  /** Files for the action's working folder. `path#name` gives one another name there. */
  files?: readonly string[];
  /** Archives to unpack there. */
  archives?: readonly string[];
}

export interface ShellArgs extends YarnArgs {
  /** A program on the node, or a script that is among `files`. */
  exec: string;
  args?: readonly Scalar[];
  env?: Properties;
  /** Keeps the `key=value` lines that the program prints, for `output()`. */
  captureOutput?: boolean;
}

export interface JavaArgs extends YarnArgs {
  mainClass: string;
  javaOpts?: readonly string[];
  args?: readonly Scalar[];
  /** Keeps the properties that the program writes to the file `oozie.action.output.properties`, for `output()`. */
  captureOutput?: boolean;
}

export interface SparkArgs extends YarnArgs {
  /** Default: `yarn`. */
  master?: string;
  /** `client` or `cluster`. */
  mode?: string;
  /** The name of Spark's application. Default: the action's. */
  appName?: string;
  mainClass?: string;
  /** The jar or the Python file. */
  jar: string;
  /** Options as for `spark-submit`, on one line. */
  sparkOpts?: string;
  args?: readonly Scalar[];
}

interface ScriptArgs extends YarnArgs {
  /** Values for the script's variables. */
  params?: Properties;
  args?: readonly Scalar[];
}

export interface PigArgs extends ScriptArgs {
  script: string;
}

export type HiveArgs = ScriptArgs & ({ script: string; query?: undefined } | { query: string; script?: undefined });

export type Hive2Args = HiveArgs & {
  jdbcUrl: string;
  /** Write `"${name}"` and pass a property, or the password is stored on HDFS with the XML. */
  password?: string;
};

/** Oozie splits `command` at every space, and takes `args` as they are. */
export type SqoopArgs = YarnArgs &
  ({ command: string; args?: undefined } | { args: readonly Scalar[]; command?: undefined });

export interface DistcpArgs extends Omit<YarnArgs, "jobXml" | "files" | "archives"> {
  javaOpts?: string;
  /** DistCp's options, then the sources and the target. */
  args: readonly Scalar[];
}

export interface Streaming {
  mapper?: string;
  reducer?: string;
  recordReader?: string;
  recordReaderMapping?: Properties;
  env?: Properties;
}

export interface Pipes {
  map?: string;
  reduce?: string;
  inputFormat?: string;
  partitioner?: string;
  writer?: string;
  program?: string;
}

export interface MapReduceArgs extends YarnArgs {
  streaming?: Streaming;
  pipes?: Pipes;
  /** A class that implements `OozieActionConfigurator`. */
  configClass?: string;
}

export interface GitArgs extends Omit<YarnArgs, "launcher" | "jobXml" | "files" | "archives"> {
  uri: string;
  branch?: string;
  /** A private key on HDFS. */
  keyPath?: string;
  /** The HDFS folder that gets the clone. */
  destination: string;
}
