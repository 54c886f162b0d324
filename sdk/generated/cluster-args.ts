// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";

export interface ClusterArgs {
  /**
   * The name that the cluster knows us by.
   *
   * Default: the login's; `HADOOP_USER_NAME`; the local one.
   */
  user?: pulumi.Input<string>;
  /** Another user to act for. The cluster must list us as a proxy user. */
  doAs?: pulumi.Input<string>;
  /** How to log in. `{}` is no login. */
  auth?: pulumi.Input<ClusterAuth>;
  /** How servers that speak TLS are checked, and our own certificate. */
  tls?: pulumi.Input<ClusterTls>;
  /**
   * An SSH host to tunnel through. `true` is the one under `ssh`.
   *
   * Default: `false`.
   */
  via?: pulumi.Input<boolean | string | SshSettings>;
  /**
   * An HTTP proxy to go through.
   *
   * Default: `false`.
   */
  proxy?: pulumi.Input<string | HttpProxy | false>;
  /** Where to connect in place of a `host` or `host:port`, such as a DataNode. */
  resolve?: pulumi.Input<Record<string, pulumi.Input<string>>>;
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
  /** A Knox gateway, for each service that has no address of its own. */
  knox?: pulumi.Input<KnoxSettings>;
  /**
   * WebHDFS, on the NameNodes or HttpFS.
   *
   * Default: from `HADOOP_CONF_DIR`.
   */
  hdfs?: pulumi.Input<HdfsSettings>;
  /**
   * The ResourceManagers.
   *
   * Default: from `HADOOP_CONF_DIR`.
   */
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
  /** Ranger's admin servers. */
  ranger?: pulumi.Input<ServiceSettings>;
  /** Storm's UI server. */
  storm?: pulumi.Input<ServiceSettings>;
  /**
   * Where `launch` commands run, and the host of resources that name none.
   *
   * Default: for `launch`, this machine.
   */
  ssh?: pulumi.Input<SshSettings>;
  /** More hosts, by name. They log in as `ssh` does unless they say otherwise. */
  hosts?: pulumi.Input<Record<string, pulumi.Input<string | NamedHost>>>;
  /** Lists of hosts and of other groups, by name. */
  hostGroups?: pulumi.Input<Record<string, pulumi.Input<pulumi.Input<string>[]>>>;
  /**
   * Go on although a resource was deployed to another cluster.
   *
   * Default: `false`.
   */
  allowClusterChange?: pulumi.Input<boolean>;
}

export interface ClusterAuth {
  /** The login, for basic authentication or SASL. */
  username?: pulumi.Input<string>;
  /** Its password. */
  password?: pulumi.Input<Credential>;
  /** A bearer token. */
  token?: pulumi.Input<Credential>;
  /** An Elasticsearch API key: encoded, or as `id:key`. */
  apiKey?: pulumi.Input<Credential>;
  /** A Kerberos login. `{}` uses the ticket cache. */
  kerberos?: pulumi.Input<KerberosLogin>;
}

export type Credential = string | { env: pulumi.Input<string> } | { file: pulumi.Input<string> };

export interface KerberosLogin {
  /**
   * Who logs in.
   *
   * Default: the keytab's first, or the ticket's.
   */
  principal?: pulumi.Input<string>;
  /**
   * The keytab: a file, or else its bytes in Base64.
   *
   * Default: none: the ticket cache is used.
   */
  keytab?: pulumi.Input<Credential>;
  /**
   * The ticket cache.
   *
   * Default: `KRB5CCNAME`, else the system's.
   */
  cache?: pulumi.Input<string>;
  /**
   * The `krb5.conf` file.
   *
   * Default: `KRB5_CONFIG`, else the system's.
   */
  config?: pulumi.Input<string>;
  /**
   * The first part of the servers' principals.
   *
   * Default: `"HTTP"`, `"hive"` or `"kafka"`.
   */
  serviceName?: pulumi.Input<string>;
  /**
   * The host in the servers' principals.
   *
   * Default: the host in each address.
   */
  serviceHost?: pulumi.Input<string>;
}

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
  /** Our own certificate, with its chain, as PEM. */
  cert?: pulumi.Input<Credential>;
  /**
   * Its private key, as PEM.
   *
   * Default: the one in `cert`.
   */
  key?: pulumi.Input<Credential>;
  /** The key's passphrase. */
  passphrase?: pulumi.Input<Credential>;
}

export interface SshSettings {
  /** Its name or address, or a `Host` of the SSH configuration. */
  host: pulumi.Input<string>;
  /**
   * Its SSH port.
   *
   * Default: the SSH configuration's, else `22`.
   */
  port?: pulumi.Input<number>;
  /**
   * The login.
   *
   * Default: the SSH configuration's, else the cluster's `user`.
   */
  user?: pulumi.Input<string>;
  /**
   * The key to log in with.
   *
   * Default: the agent's keys, then those that `ssh` would try.
   */
  privateKey?: pulumi.Input<Credential>;
  /** The key's passphrase. */
  passphrase?: pulumi.Input<Credential>;
  /** The password to log in with. */
  password?: pulumi.Input<Credential>;
  /**
   * The file that lists trusted host keys.
   *
   * Default: those that `ssh` would read.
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
  /**
   * The hosts to go through, nearest first.
   *
   * Default: `ProxyJump`.
   */
  jump?: pulumi.Input<string | SshHost | pulumi.Input<string | SshHost>[]>;
  /**
   * The SSH configuration, or `false`.
   *
   * Default: `~/.ssh/config`.
   */
  config?: pulumi.Input<string | false>;
  /** The ticket that `launch` commands get on this host. */
  kerberos?: pulumi.Input<HostTicket>;
  /** The login's password for sudo, where `become` needs one. */
  sudoPassword?: pulumi.Input<Credential>;
}

export interface SshHost {
  /** Its name or address, or a `Host` of the SSH configuration. */
  host: pulumi.Input<string>;
  /**
   * Its SSH port.
   *
   * Default: the SSH configuration's, else `22`.
   */
  port?: pulumi.Input<number>;
  /**
   * The login.
   *
   * Default: the SSH configuration's, else the cluster's `user`.
   */
  user?: pulumi.Input<string>;
  /**
   * The key to log in with.
   *
   * Default: the agent's keys, then those that `ssh` would try.
   */
  privateKey?: pulumi.Input<Credential>;
  /** The key's passphrase. */
  passphrase?: pulumi.Input<Credential>;
  /** The password to log in with. */
  password?: pulumi.Input<Credential>;
  /**
   * The file that lists trusted host keys.
   *
   * Default: those that `ssh` would read.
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

export interface HostTicket {
  /** Who logs in. */
  principal: pulumi.Input<string>;
  /** The keytab's path on that host. */
  keytab: pulumi.Input<string>;
}

export interface HttpProxy {
  /** The proxy's address. */
  url: pulumi.Input<string>;
  /** The login, for basic authentication. */
  username?: pulumi.Input<string>;
  /** Its password. */
  password?: pulumi.Input<Credential>;
}

export interface KnoxSettings {
  /** The gateway with its topology, as in `https://knox:8443/gateway/default`. */
  url: pulumi.Input<string | pulumi.Input<string>[]>;
  /**
   * The name that the cluster knows us by.
   *
   * Default: the login's; `HADOOP_USER_NAME`; the local one.
   */
  user?: pulumi.Input<string>;
  /** Another user to act for. The cluster must list us as a proxy user. */
  doAs?: pulumi.Input<string>;
  /** How to log in. `{}` is no login. */
  auth?: pulumi.Input<ClusterAuth>;
  /** How servers that speak TLS are checked, and our own certificate. */
  tls?: pulumi.Input<ClusterTls>;
  /**
   * An SSH host to tunnel through. `true` is the one under `ssh`.
   *
   * Default: `false`.
   */
  via?: pulumi.Input<boolean | string | SshSettings>;
  /**
   * An HTTP proxy to go through.
   *
   * Default: `false`.
   */
  proxy?: pulumi.Input<string | HttpProxy | false>;
  /** Where to connect in place of a `host` or `host:port`, such as a DataNode. */
  resolve?: pulumi.Input<Record<string, pulumi.Input<string>>>;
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

export interface HdfsSettings {
  /**
   * The service's address, or several for failover.
   *
   * Default: Knox's, else discovered.
   */
  url?: pulumi.Input<string | pulumi.Input<string>[]>;
  /**
   * The name that the cluster knows us by.
   *
   * Default: the login's; `HADOOP_USER_NAME`; the local one.
   */
  user?: pulumi.Input<string>;
  /** Another user to act for. The cluster must list us as a proxy user. */
  doAs?: pulumi.Input<string>;
  /** How to log in. `{}` is no login. */
  auth?: pulumi.Input<ClusterAuth>;
  /** How servers that speak TLS are checked, and our own certificate. */
  tls?: pulumi.Input<ClusterTls>;
  /**
   * An SSH host to tunnel through. `true` is the one under `ssh`.
   *
   * Default: `false`.
   */
  via?: pulumi.Input<boolean | string | SshSettings>;
  /**
   * An HTTP proxy to go through.
   *
   * Default: `false`.
   */
  proxy?: pulumi.Input<string | HttpProxy | false>;
  /** Where to connect in place of a `host` or `host:port`, such as a DataNode. */
  resolve?: pulumi.Input<Record<string, pulumi.Input<string>>>;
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
   * Default: `fs.defaultFS`, as the servers tell it.
   */
  defaultFs?: pulumi.Input<string>;
}

export interface ServiceSettings {
  /**
   * The service's address, or several for failover.
   *
   * Default: Knox's, else discovered.
   */
  url?: pulumi.Input<string | pulumi.Input<string>[]>;
  /**
   * The name that the cluster knows us by.
   *
   * Default: the login's; `HADOOP_USER_NAME`; the local one.
   */
  user?: pulumi.Input<string>;
  /** Another user to act for. The cluster must list us as a proxy user. */
  doAs?: pulumi.Input<string>;
  /** How to log in. `{}` is no login. */
  auth?: pulumi.Input<ClusterAuth>;
  /** How servers that speak TLS are checked, and our own certificate. */
  tls?: pulumi.Input<ClusterTls>;
  /**
   * An SSH host to tunnel through. `true` is the one under `ssh`.
   *
   * Default: `false`.
   */
  via?: pulumi.Input<boolean | string | SshSettings>;
  /**
   * An HTTP proxy to go through.
   *
   * Default: `false`.
   */
  proxy?: pulumi.Input<string | HttpProxy | false>;
  /** Where to connect in place of a `host` or `host:port`, such as a DataNode. */
  resolve?: pulumi.Input<Record<string, pulumi.Input<string>>>;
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
  /**
   * The REST server.
   *
   * Default: Knox's, unless `thriftUrl` is set.
   */
  url?: pulumi.Input<string | pulumi.Input<string>[]>;
  /** The Thrift2 server, in HTTP mode. It is preferred, since it changes tables online. */
  thriftUrl?: pulumi.Input<string | pulumi.Input<string>[]>;
  /**
   * The name that the cluster knows us by.
   *
   * Default: the login's; `HADOOP_USER_NAME`; the local one.
   */
  user?: pulumi.Input<string>;
  /** Another user to act for. The cluster must list us as a proxy user. */
  doAs?: pulumi.Input<string>;
  /** How to log in. `{}` is no login. */
  auth?: pulumi.Input<ClusterAuth>;
  /** How servers that speak TLS are checked, and our own certificate. */
  tls?: pulumi.Input<ClusterTls>;
  /**
   * An SSH host to tunnel through. `true` is the one under `ssh`.
   *
   * Default: `false`.
   */
  via?: pulumi.Input<boolean | string | SshSettings>;
  /**
   * An HTTP proxy to go through.
   *
   * Default: `false`.
   */
  proxy?: pulumi.Input<string | HttpProxy | false>;
  /** Where to connect in place of a `host` or `host:port`, such as a DataNode. */
  resolve?: pulumi.Input<Record<string, pulumi.Input<string>>>;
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
  /**
   * HiveServer2, as a JDBC URL or the address of its HTTP transport. Several for failover.
   *
   * Default: Knox's.
   */
  url?: pulumi.Input<string | pulumi.Input<string>[]>;
  /** Settings for each Hive session, as `SET` would make them. */
  conf?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
  /**
   * The name that the cluster knows us by.
   *
   * Default: the login's; `HADOOP_USER_NAME`; the local one.
   */
  user?: pulumi.Input<string>;
  /** Another user to act for. The cluster must list us as a proxy user. */
  doAs?: pulumi.Input<string>;
  /** How to log in. `{}` is no login. */
  auth?: pulumi.Input<ClusterAuth>;
  /** How servers that speak TLS are checked, and our own certificate. */
  tls?: pulumi.Input<ClusterTls>;
  /**
   * An SSH host to tunnel through. `true` is the one under `ssh`.
   *
   * Default: `false`.
   */
  via?: pulumi.Input<boolean | string | SshSettings>;
  /**
   * An HTTP proxy to go through.
   *
   * Default: `false`.
   */
  proxy?: pulumi.Input<string | HttpProxy | false>;
  /** Where to connect in place of a `host` or `host:port`, such as a DataNode. */
  resolve?: pulumi.Input<Record<string, pulumi.Input<string>>>;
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
   * How a password logs in.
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
   * The name that the cluster knows us by.
   *
   * Default: the login's; `HADOOP_USER_NAME`; the local one.
   */
  user?: pulumi.Input<string>;
  /** Another user to act for. The cluster must list us as a proxy user. */
  doAs?: pulumi.Input<string>;
  /** How to log in. `{}` is no login. */
  auth?: pulumi.Input<ClusterAuth>;
  /** How servers that speak TLS are checked, and our own certificate. */
  tls?: pulumi.Input<ClusterTls>;
  /**
   * An SSH host to tunnel through. `true` is the one under `ssh`.
   *
   * Default: `false`.
   */
  via?: pulumi.Input<boolean | string | SshSettings>;
  /**
   * An HTTP proxy to go through.
   *
   * Default: `false`.
   */
  proxy?: pulumi.Input<string | HttpProxy | false>;
  /** Where to connect in place of a `host` or `host:port`, such as a DataNode. */
  resolve?: pulumi.Input<Record<string, pulumi.Input<string>>>;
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

export interface NamedHost {
  /**
   * Its name or address.
   *
   * Default: its key.
   */
  host?: pulumi.Input<string>;
  /**
   * Its SSH port.
   *
   * Default: the SSH configuration's, else `22`.
   */
  port?: pulumi.Input<number>;
  /**
   * The login.
   *
   * Default: the SSH configuration's, else the cluster's `user`.
   */
  user?: pulumi.Input<string>;
  /**
   * The key to log in with.
   *
   * Default: the agent's keys, then those that `ssh` would try.
   */
  privateKey?: pulumi.Input<Credential>;
  /** The key's passphrase. */
  passphrase?: pulumi.Input<Credential>;
  /** The password to log in with. */
  password?: pulumi.Input<Credential>;
  /**
   * The file that lists trusted host keys.
   *
   * Default: those that `ssh` would read.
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
  /**
   * The hosts to go through, nearest first.
   *
   * Default: `ProxyJump`.
   */
  jump?: pulumi.Input<string | SshHost | pulumi.Input<string | SshHost>[]>;
  /**
   * The SSH configuration, or `false`.
   *
   * Default: `~/.ssh/config`.
   */
  config?: pulumi.Input<string | false>;
  /** The ticket that `launch` commands get on this host. */
  kerberos?: pulumi.Input<HostTicket>;
  /** The login's password for sudo, where `become` needs one. */
  sudoPassword?: pulumi.Input<Credential>;
}
