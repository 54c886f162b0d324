export { Cluster } from "./cluster";
export * from "./generated";
