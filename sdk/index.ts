export { Cluster } from "./cluster";
export { Description, type DescriptionArgs } from "./description";
export * from "./generated";
export * as oozie from "./oozie";
export { OozieApplication, type OozieApplicationJob } from "./oozie-application";
