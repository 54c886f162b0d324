import { artifact, artifacts, EVERY_DEPENDENCY, type JarSet } from "../install/maven";

const HADOOP = "3.4.1";
const OOZIE = "5.2.1";
const HBASE = "2.6.1";

// Left to itself, Maven picks a jackson-core older than Hadoop's jackson-databind.
const JACKSON_CORE = artifact("com.fasterxml.jackson.core:jackson-core:2.12.7");

// For OnLoopback.java.
const JAVASSIST = artifact("org.javassist:javassist:3.30.2-GA");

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
    JAVASSIST,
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

export const KAFKA_JARS: JarSet = {
  name: "kafka",
  dependencies: [artifact("org.apache.kafka:kafka_2.13:4.4.0"), artifact("org.slf4j:slf4j-simple:1.7.36")],
};

const HIVE = "4.0.1";
const HADOOP_OF_HIVE = "3.3.6";
const NOT_FOR_HIVE = [
  "org.pac4j:pac4j-saml-opensamlv3",
  "org.apache.hadoop:hadoop-client-api",
  "org.apache.hadoop:hadoop-yarn-server-resourcemanager",
  "org.slf4j:slf4j-reload4j",
  "org.slf4j:slf4j-log4j12",
  "com.zaxxer:HikariCP-java7",
];

export const HIVE_JARS: JarSet = {
  name: "hive",
  needless: ["repository-release", "shibboleth"],
  dependencies: [
    ...artifacts("org.apache.hive", HIVE, ["hive-service", "hive-standalone-metastore-server"], NOT_FOR_HIVE),
    ...artifacts(
      "org.apache.hadoop",
      HADOOP_OF_HIVE,
      [
        "hadoop-common",
        "hadoop-auth",
        "hadoop-hdfs-client",
        "hadoop-mapreduce-client-core",
        "hadoop-mapreduce-client-common",
      ],
      NOT_FOR_HIVE,
    ),
    artifact(`org.apache.hadoop:hadoop-hdfs:${HADOOP_OF_HIVE}`, EVERY_DEPENDENCY),
    JAVASSIST,
  ],
};

// `gateway-release` needs an artifact that Maven Central lacks, so its modules are listed.
export const KNOX_JARS: JarSet = {
  name: "knox",
  dependencies: artifacts(
    "org.apache.knox",
    "2.0.0",
    [
      "server",
      "adapter",
      ...["definitions", "webhdfs", "hbase", "rm", "hive"].map((name) => `service-${name}`),
      ...[
        "ha",
        "rewrite",
        "rewrite-step-secure-query",
        "rewrite-step-encrypt-uri",
        "rewrite-func-hostmap-static",
        "rewrite-func-service-registry",
        "rewrite-func-inbound-query-param",
        "security-shiro",
        "security-authc-anon",
        "security-webappsec",
        "security-authz-acls",
        "identity-assertion-common",
        "identity-assertion-pseudo",
      ].map((name) => `provider-${name}`),
      "demo-ldap",
    ].map((name) => `gateway-${name}`),
    ["org.jetbrains.pty4j:*"],
  ),
};
