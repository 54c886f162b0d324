// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
export * from "./cluster-args";
export * from "./elasticsearch-alias";
export * from "./elasticsearch-component-template";
export * from "./elasticsearch-index";
export * from "./elasticsearch-pipeline";
export * from "./elasticsearch-template";
export * from "./hbase-namespace";
export * from "./hbase-table";
export * from "./hdfs-file";
export * from "./hdfs-folder";
export * from "./hdfs-tree";
export * from "./oozie-application-args";
export * from "./oozie-bundle";
export * from "./oozie-coordinator";
export * from "./oozie-release";
export * from "./oozie-workflow";
export * from "./yarn-service";
