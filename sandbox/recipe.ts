import type { Jdk } from "./install/jdk";
import type { Account } from "./support/files";
import type { Report } from "./support/progress";

export const SERVICE_NAMES = [
  "hdfs",
  "yarn",
  "oozie",
  "hbase",
  "elasticsearch",
  "ssh",
  "edges",
  "hive",
  "kafka",
  "kafka-brokers",
  "opensearch",
  "elasticsearch6",
  "elasticsearch8",
  "knox",
  "kdc",
] as const;

export type ServiceName = (typeof SERVICE_NAMES)[number];

/** How a sandbox is built. It is fixed at its first start. */
export interface Mode {
  /** Kerberos and HTTPS. */
  secure: boolean;
  /** Two NameNodes and two ResourceManagers. */
  ha: boolean;
}

export interface Trust {
  ca: { file: string };
}

export interface SshEntry {
  host: string;
  port: number;
  user: string;
  privateKey: { file: string };
  knownHosts: string;
  kerberos?: { principal: string; keytab: string };
}

/** A `hadoop:cluster` value. */
export interface SandboxCluster {
  user: string;
  auth?: { kerberos: { principal: string; keytab: { file: string }; config: string } };
  tls?: Trust;
  knox?: { url: string; auth: { username: string; password: string }; tls: Trust };
  hdfs?: { url: string | string[] };
  yarn?: { url: string | string[] };
  oozie?: { url: string };
  hbase?: { url: string; thriftUrl: string };
  elasticsearch?: { url: string };
  hive?: { url: string };
  kafka?: { brokers: string[] };
  ssh?: SshEntry;
  hosts?: Record<string, SshEntry>;
  hostGroups?: Record<string, string[]>;
}

/** Where everything in one sandbox is. No folder's path needs quoting. */
export interface Layout extends Mode {
  /** The user who runs the sandbox. */
  user: string;
  /** Commands that are on PATH in YARN containers and SSH logins. */
  bin: string;
  folder(service: ServiceName): string;
  /** Every service has its ports from the first start, running or not, so one can be configured for another. */
  port(service: ServiceName, name: string): number;
}

export interface Preparation extends Layout {
  logs: string;
  /** The PATH of containers and logins: `bin`, then the system's folders. */
  commandPath: string;
  /** The account for servers that must not run as root; only when root runs the sandbox. */
  unprivileged: Account | undefined;
  /** Variables that every process of the sandbox must inherit, for `down` to find it. */
  mark: Record<string, string>;
  jdk(): Promise<Jdk>;
  report: Report;
}

/** One process of a service. */
export interface Server {
  name: string;
  /** The names of the recipe's ports that it listens on. */
  ports: string[];
  command: [program: string, ...args: string[]];
  env?: Record<string, string>;
  account?: Account;
  /** Polled until true. A rejection counts as false, and is quoted if the server never gets ready. */
  isReady(log: string): Promise<boolean>;
}

/** How to run one service. */
export interface Recipe {
  needs?: ServiceName[];
  /** Its servers cannot boot beside those that it needs, only after them. */
  startsAfterNeeds?: boolean;
  /** Left out of an `up` that names no service. */
  onlyWhenNamed?: boolean;
  ports: string[];
  /** Those that it has only in a mode. */
  extraPorts?: Partial<Record<keyof Mode, string[]>>;
  /** Fetches the software and writes the configuration. Also runs before a restart, so it must keep the data. */
  prepare(sandbox: Preparation): Promise<Server[]>;
  /** Runs once the servers, and the services that this one needs, are ready. */
  finish?(sandbox: Preparation): Promise<void>;
  /** With two masters: makes the standby active. Returns its address. */
  failOver?(sandbox: Layout): Promise<string>;
  connection(sandbox: Layout): Partial<SandboxCluster>;
}
