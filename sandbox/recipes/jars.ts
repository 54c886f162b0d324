import { artifact, artifacts, EVERY_DEPENDENCY, type JarSet } from "../install/maven";

const HADOOP = "3.4.1";
const OOZIE = "5.2.1";
const HBASE = "2.6.1";

// Left to itself, Maven picks a jackson-core older than Hadoop's jackson-databind.
const JACKSON_CORE = artifact("com.fasterxml.jackson.core:jackson-core:2.12.7");

export const HADOOP_JARS: JarSet = {
  name: "hadoop",
  dependencies: [
    JACKSON_CORE,
    ...artifacts("org.apache.hadoop", HADOOP, [
      "hadoop-common",
      "hadoop-hdfs",
      "hadoop-hdfs-client",
      "hadoop-yarn-client",
      "hadoop-yarn-server-resourcemanager",
      "hadoop-yarn-server-nodemanager",
      "hadoop-yarn-server-timelineservice",
      "hadoop-mapreduce-client-core",
    ]),
  ],
};

// Oozie's own poms name Hadoop 2, Hive, Pig and Spark, so what it really needs is listed here instead.
export const OOZIE_JARS: JarSet = {
  name: "oozie",
  dependencies: [
    ...artifacts(
      "org.apache.oozie",
      OOZIE,
      ["core", "client", "server", "tools", "sharelib-oozie", "sharelib-hcatalog"].map((part) => `oozie-${part}`),
      EVERY_DEPENDENCY,
    ),
    ...artifacts(
      "io.dropwizard.metrics",
      "3.1.2",
      ["core", "json", "jvm", "graphite", "ganglia"].map((part) => `metrics-${part}`),
      EVERY_DEPENDENCY,
    ),
    ...[
      "org.eclipse.jgit:org.eclipse.jgit:5.0.1.201806211838-r",
      "org.apache.commons:commons-jexl:2.1.1",
      "com.googlecode.json-simple:json-simple:1.1.1",
      "log4j:apache-log4j-extras:1.2.17",
      "org.quartz-scheduler:quartz:2.3.2",
    ].map((coordinates) => artifact(coordinates, EVERY_DEPENDENCY)),
    ...artifacts("org.eclipse.jetty", "9.3.27.v20190418", [
      "jetty-webapp",
      "jetty-rewrite",
      "jetty-annotations",
      "jetty-plus",
      "apache-jsp",
    ]),
    artifact("org.eclipse.jetty.websocket:websocket-api:9.3.27.v20190418"),
    ...artifacts(
      "org.apache.hadoop",
      HADOOP,
      [
        "hadoop-common",
        "hadoop-hdfs-client",
        "hadoop-yarn-client",
        "hadoop-mapreduce-client-core",
        "hadoop-mapreduce-client-common",
        "hadoop-mapreduce-client-jobclient",
      ],
      [
        "org.eclipse.jetty:*",
        "org.eclipse.jetty.websocket:*",
        "javax.servlet.jsp:*",
        "com.google.inject:*",
        "com.google.inject.extensions:*",
        "io.netty:*",
      ],
    ),
    JACKSON_CORE,
    artifact("org.apache.openjpa:openjpa-persistence-jdbc:2.4.2"),
    artifact("org.apache.derby:derby:10.14.2.0"),
    artifact("com.google.inject:guice:4.2.3"),
    artifact("commons-dbcp:commons-dbcp:1.4"),
    artifact("org.jdom:jdom:1.1"),
    artifact("xerces:xercesImpl:2.11.0"),
    artifact("javax.mail:mail:1.4.7"),
    artifact("org.apache.geronimo.specs:geronimo-jms_1.1_spec:1.1.1"),
  ],
};

export const HBASE_JARS: JarSet = {
  name: "hbase",
  dependencies: [
    artifact(`org.apache.hbase:hbase-server:${HBASE}-hadoop3`),
    // The gateways are built against Hadoop 2, so they take HBase and Hadoop from the server above.
    ...artifacts(
      "org.apache.hbase",
      HBASE,
      ["hbase-rest", "hbase-thrift"],
      ["org.apache.hbase:*", "org.apache.hadoop:*", "com.sun.xml.ws:*"],
    ),
    ...artifacts("org.slf4j", "1.7.36", ["slf4j-api", "slf4j-reload4j"]),
  ],
};

export const ELASTICSEARCH_VERSION = "7.10.2";

export const ELASTICSEARCH_ZIP: JarSet = {
  name: "elasticsearch",
  dependencies: [
    artifact(
      `org.elasticsearch.distribution.integ-test-zip:elasticsearch:${ELASTICSEARCH_VERSION}:zip`,
      EVERY_DEPENDENCY,
    ),
  ],
};

export const ELASTICSEARCH_REINDEX_JARS: JarSet = {
  name: "elasticsearch-reindex",
  dependencies: [
    // A second copy of one of the server's own jars stops it from starting.
    artifact(`org.elasticsearch.plugin:reindex-client:${ELASTICSEARCH_VERSION}`, [
      "org.elasticsearch:elasticsearch-core",
    ]),
  ],
};

export const ELASTICSEARCH_ANALYSIS_JARS: JarSet = {
  name: "elasticsearch-analysis",
  dependencies: [
    artifact(`org.codelibs.elasticsearch.module:analysis-common:${ELASTICSEARCH_VERSION}`, EVERY_DEPENDENCY),
  ],
};

export const KAFKA_JARS: JarSet = {
  name: "kafka",
  dependencies: [artifact("org.apache.kafka:kafka_2.13:4.4.0"), artifact("org.slf4j:slf4j-simple:1.7.36")],
};
