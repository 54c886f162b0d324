export { Cluster } from "./cluster";
export * from "./generated";
export * as oozie from "./oozie";
