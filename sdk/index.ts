export { Cluster } from "./cluster";
export * from "./generated";
export * as oozie from "./oozie";
export { OozieApplication, type OozieApplicationJob } from "./oozie-application";
