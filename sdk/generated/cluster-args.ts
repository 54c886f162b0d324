// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";

export interface ClusterArgs {
  /**
   * Who we act as.
   *
   * Default: `HADOOP_USER_NAME`, else the local login.
   */
  user?: pulumi.Input<string>;
  /** A login with a password. */
  auth?: pulumi.Input<ClusterAuth>;
  /** How servers that speak TLS are checked. */
  tls?: pulumi.Input<ClusterTls>;
  /**
   * The longest that a server may stay silent.
   *
   * Default: `"60s"`.
   */
  timeout?: pulumi.Input<string>;
  /**
   * How often to go through a service's addresses again when none answers.
   *
   * Default: `6`.
   */
  retries?: pulumi.Input<number>;
  /** WebHDFS, on the NameNodes. */
  hdfs?: pulumi.Input<HdfsSettings>;
  /** The ResourceManagers. */
  yarn?: pulumi.Input<ServiceSettings>;
  /**
   * The Oozie servers, with the `/oozie` path.
   *
   * Default: `OOZIE_URL`.
   */
  oozie?: pulumi.Input<ServiceSettings>;
  /** HBase. One of its two servers is enough. */
  hbase?: pulumi.Input<HbaseSettings>;
  /** Elasticsearch or OpenSearch. */
  elasticsearch?: pulumi.Input<ServiceSettings>;
  /** HiveServer2. */
  hive?: pulumi.Input<HiveSettings>;
  /** Kafka. */
  kafka?: pulumi.Input<KafkaSettings>;
  /**
   * Where `launch` commands run.
   *
   * Default: on this machine.
   */
  ssh?: pulumi.Input<SshSettings>;
}

export interface ClusterAuth {
  /** The login, for basic authentication or SASL. */
  username: pulumi.Input<string>;
  /** Its password. */
  password: pulumi.Input<Credential>;
}

export type Credential = string | { env: pulumi.Input<string> } | { file: pulumi.Input<string> };

export interface ClusterTls {
  /**
   * The certificates to trust, as PEM.
   *
   * Default: Node's own.
   */
  ca?: pulumi.Input<Credential>;
  /**
   * Whether to check the server's certificate.
   *
   * Default: `true`.
   */
  verify?: pulumi.Input<boolean>;
}

export interface HdfsSettings {
  /** The service's address, or several for failover. */
  url: pulumi.Input<string | pulumi.Input<string>[]>;
  /**
   * Who we act as.
   *
   * Default: `HADOOP_USER_NAME`, else the local login.
   */
  user?: pulumi.Input<string>;
  /** A login with a password. */
  auth?: pulumi.Input<ClusterAuth>;
  /** How servers that speak TLS are checked. */
  tls?: pulumi.Input<ClusterTls>;
  /**
   * The longest that a server may stay silent.
   *
   * Default: `"60s"`.
   */
  timeout?: pulumi.Input<string>;
  /**
   * How often to go through a service's addresses again when none answers.
   *
   * Default: `6`.
   */
  retries?: pulumi.Input<number>;
  /**
   * How jobs address this file system. It starts each `uri` output.
   *
   * Default: the NameNode's `fs.defaultFS`.
   */
  defaultFs?: pulumi.Input<string>;
}

export interface ServiceSettings {
  /** The service's address, or several for failover. */
  url: pulumi.Input<string | pulumi.Input<string>[]>;
  /**
   * Who we act as.
   *
   * Default: `HADOOP_USER_NAME`, else the local login.
   */
  user?: pulumi.Input<string>;
  /** A login with a password. */
  auth?: pulumi.Input<ClusterAuth>;
  /** How servers that speak TLS are checked. */
  tls?: pulumi.Input<ClusterTls>;
  /**
   * The longest that a server may stay silent.
   *
   * Default: `"60s"`.
   */
  timeout?: pulumi.Input<string>;
  /**
   * How often to go through a service's addresses again when none answers.
   *
   * Default: `6`.
   */
  retries?: pulumi.Input<number>;
}

export interface HbaseSettings {
  /** The REST server. */
  url?: pulumi.Input<string | pulumi.Input<string>[]>;
  /** The Thrift2 server, in HTTP mode. It is preferred, since it changes tables online. */
  thriftUrl?: pulumi.Input<string | pulumi.Input<string>[]>;
  /**
   * Who we act as.
   *
   * Default: `HADOOP_USER_NAME`, else the local login.
   */
  user?: pulumi.Input<string>;
  /** A login with a password. */
  auth?: pulumi.Input<ClusterAuth>;
  /** How servers that speak TLS are checked. */
  tls?: pulumi.Input<ClusterTls>;
  /**
   * The longest that a server may stay silent.
   *
   * Default: `"60s"`.
   */
  timeout?: pulumi.Input<string>;
  /**
   * How often to go through a service's addresses again when none answers.
   *
   * Default: `6`.
   */
  retries?: pulumi.Input<number>;
}

export interface HiveSettings {
  /** HiveServer2, as a JDBC URL or the address of its HTTP transport. Several for failover. */
  url: pulumi.Input<string | pulumi.Input<string>[]>;
  /** Settings for each Hive session, as `SET` would make them. */
  conf?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
  /**
   * Who we act as.
   *
   * Default: `HADOOP_USER_NAME`, else the local login.
   */
  user?: pulumi.Input<string>;
  /** A login with a password. */
  auth?: pulumi.Input<ClusterAuth>;
  /** How servers that speak TLS are checked. */
  tls?: pulumi.Input<ClusterTls>;
  /**
   * The longest that a server may stay silent.
   *
   * Default: `"60s"`.
   */
  timeout?: pulumi.Input<string>;
  /**
   * How often to go through a service's addresses again when none answers.
   *
   * Default: `6`.
   */
  retries?: pulumi.Input<number>;
}

export interface KafkaSettings {
  /** The brokers to ask first, as `host:port`. */
  brokers: pulumi.Input<string | pulumi.Input<string>[]>;
  /**
   * What the brokers' listener speaks.
   *
   * Default: SASL if `auth` is set, and SSL if `tls` is.
   */
  securityProtocol?: pulumi.Input<"PLAINTEXT" | "SSL" | "SASL_PLAINTEXT" | "SASL_SSL">;
  /**
   * How `auth` logs in.
   *
   * Default: `"PLAIN"`.
   */
  saslMechanism?: pulumi.Input<"PLAIN" | "SCRAM-SHA-256" | "SCRAM-SHA-512">;
  /**
   * The topic that holds the owner marks, or `false` for no marks.
   *
   * Default: `"_pulumi-hadoop-owners"`.
   */
  ownersTopic?: pulumi.Input<string | false>;
  /**
   * Who we act as.
   *
   * Default: `HADOOP_USER_NAME`, else the local login.
   */
  user?: pulumi.Input<string>;
  /** A login with a password. */
  auth?: pulumi.Input<ClusterAuth>;
  /** How servers that speak TLS are checked. */
  tls?: pulumi.Input<ClusterTls>;
  /**
   * The longest that a server may stay silent.
   *
   * Default: `"60s"`.
   */
  timeout?: pulumi.Input<string>;
  /**
   * How often to go through a service's addresses again when none answers.
   *
   * Default: `6`.
   */
  retries?: pulumi.Input<number>;
}

export interface SshSettings {
  /** The edge node that runs `launch` commands. */
  host: pulumi.Input<string>;
  /**
   * Its SSH port.
   *
   * Default: `22`.
   */
  port?: pulumi.Input<number>;
  /**
   * The login.
   *
   * Default: the cluster's `user`.
   */
  user?: pulumi.Input<string>;
  /**
   * The key to log in with.
   *
   * Default: the agent's keys.
   */
  privateKey?: pulumi.Input<Credential>;
  /** The key's passphrase. */
  passphrase?: pulumi.Input<Credential>;
  /** The password to log in with. */
  password?: pulumi.Input<Credential>;
  /**
   * The file that lists trusted host keys.
   *
   * Default: `~/.ssh/known_hosts` and the system's.
   */
  knownHosts?: pulumi.Input<string>;
  /** The host's public key or its `SHA256:` fingerprint, in place of `knownHosts`. */
  hostKey?: pulumi.Input<string>;
  /**
   * The longest that a server may stay silent.
   *
   * Default: `"60s"`.
   */
  timeout?: pulumi.Input<string>;
}
