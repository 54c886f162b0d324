// `hadoop.oozie`: workflows, coordinators and bundles as XML text. Nothing here reads a file or reaches a cluster.
export type { ActionArgs, Retry } from "./actions/declare";
export { type FsArgs, type FsOperation, fs } from "./actions/fs";
export type { EmailArgs, RawArgs, SshArgs, SubWorkflowArgs } from "./actions/server";
export { email, raw, ssh, subWorkflow } from "./actions/server";
export { distcp, git, hive, hive2, java, mapReduce, pig, shell, spark, sqoop } from "./actions/yarn";
export type * from "./actions/yarn-args";
export { type BundleArgs, type BundleMember, bundle } from "./bundle";
export { type Controls, type CoordinatorArgs, coordinator } from "./coordinator";
export { type DataIn, type DataOut, type Dataset, type DatasetArgs, dataset, type Instance } from "./dataset";
export { type Case, type DecisionArgs, decision } from "./decision";
export type { Bundle, Coordinator, Definition, Workflow } from "./definition";
export { files } from "./files";
export type { Duration, Launcher, Parameters, Properties, Scalar, Sla, Time } from "./settings";
export type { Action, CapturingAction, Decision, Step } from "./step";
export { type Credential, type Global, type WorkflowArgs, workflow } from "./workflow";
export { literal } from "./writing/expression";
