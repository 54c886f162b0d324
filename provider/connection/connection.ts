import type { Deadline } from "../core/deadline";
import { HadoopError } from "../core/errors";
import { readTextFile } from "../core/text-file";
import { milliseconds } from "../core/units";
import { CLUSTER_KEY } from "../core/wire";
import { authorizationOf, detourOf, tlsOptionsOf } from "./access";
import type { Reveal, SshSettings } from "./access-settings";
import { hiveAddress } from "./addresses";
import { type AddressKey, addressList, entryOf, type ServiceEntry } from "./entries";
import { type Dialect, type Endpoint, HttpService } from "./http";
import { hostSettings, USUAL_HOST, unknownHost, userBecome } from "./inventory";
import type { KerberosLogin } from "./kerberos/login";
import { DEFAULT_REQUEST_TIMEOUT, DEFAULT_RETRIES, type ServiceName } from "./rules";
import type { ClusterSettings } from "./settings";
import { LocalShell, type RemoteShell, type Shell } from "./shell";
import type { SshHosts } from "./ssh";
import type { SshLink } from "./ssh/link";
import { Users } from "./users";

const LOOPBACK = /(^|\/\/)(localhost|127\.[\d.]+|\[::1\])[:/]/;

export interface ServiceEndpoint extends Endpoint {
  /** For a protocol that logs in with SASL: at most one of these two. */
  login: { username: string; password: string } | undefined;
  kerberos: KerberosLogin | undefined;
}

/** One cluster. Settings are read, and connections opened, on first use, then shared by all resources. */
export class Connection {
  /** Every credential read so far, to be kept out of messages. */
  revealedCredentials = new Set<string>();
  /** How far the clock of the last server that answered is ahead of ours, in milliseconds. */
  readonly serverClock = { offset: 0 };
  private parsed: ClusterSettings | undefined;
  private readonly kept = new Map<string, unknown>();

  /** A credential's value, which is kept out of messages from then on. `setting` names it in errors. */
  readonly reveal: Reveal = (credential, setting) => {
    let value: string | undefined;
    if (typeof credential === "string") value = credential;
    // Editors end a file with a newline that is no part of the password.
    else if ("file" in credential) value = readTextFile(credential.file, setting).replace(/\n+$/, "");
    else value = process.env[credential.env];
    if (!value) {
      const [source] = Object.values(credential);
      throw new HadoopError(`${setting} is read from ${source}, which is empty or not set. Set it.`);
    }
    this.revealedCredentials.add(value);
    return value;
  };

  readonly users = new Users(this.reveal);

  constructor(private readonly json: string | undefined) {}

  /** For a command that is judged by its start-up time. It checks its own settings. */
  static lean(settings: ClusterSettings): Connection {
    const connection = new Connection(undefined);
    connection.parsed = settings;
    return connection;
  }

  /** The same run under other settings. Secrets and SSH connections are shared. */
  with(settings: ClusterSettings): Connection {
    const other = Connection.lean(settings);
    other.revealedCredentials = this.revealedCredentials;
    other.kept.set("ssh", this.sshHosts);
    return other;
  }

  /** This cluster with one address for a service, which is tried once. */
  narrowedTo(service: ServiceName, key: AddressKey, address: string): Connection {
    const one = this.with(this.settings);
    one.kept.set(`entry:${service}`, { ...this.require(service), thriftUrl: undefined, [key]: address, retries: 0 });
    return one;
  }

  get settings(): ClusterSettings {
    this.parsed ??= (require("./settings") as typeof import("./settings")).parseSettings(this.json);
    return this.parsed;
  }

  /** A service's entry, with the cluster-wide settings under it. Nothing if its address is not known. */
  find(service: ServiceName): ServiceEntry | undefined {
    return this.keep(`entry:${service}`, () => entryOf(this.settings, service));
  }

  require(service: ServiceName): ServiceEntry {
    const entry = this.find(service);
    if (entry) return entry;
    const key = service === "kafka" ? "brokers" : "url";
    const lack = this.settings[service]
      ? `${CLUSTER_KEY}.${service} has no ${key}`
      : `${CLUSTER_KEY} has no ${service} entry`;
    throw new HadoopError(`${lack}. Add it with: pulumi config set --path ${CLUSTER_KEY}.${service}.${key} <address>`);
  }

  /** The user whom a service takes our work to be of. */
  user(service?: ServiceName): string {
    const { user, doAs } = this.users.caller(service ? this.require(service) : this.settings);
    return doAs ?? user;
  }

  http(service: ServiceName, dialect: Dialect, key: "url" | "thriftUrl" = "url"): HttpService {
    return this.keep(`${service}.${key}:${dialect.name}`, () => new HttpService(dialect, this.endpoint(service, key)));
  }

  /** How to reach a service, whatever its protocol. */
  endpoint(service: ServiceName, key: AddressKey): ServiceEndpoint {
    const { reveal, users } = this;
    const entry = this.require(service);
    const { username, password, kerberos } = entry.auth ?? {};
    const transport = {
      tls: tlsOptionsOf(entry.tls, reveal),
      timeout: milliseconds(entry.timeout ?? DEFAULT_REQUEST_TIMEOUT),
    };
    const tunnel = this.tunnel(service);
    return {
      ...transport,
      route: detourOf(entry, tunnel?.forward.bind(tunnel), transport, reveal),
      setting: `${CLUSTER_KEY}.${entry.isBehindKnox ? "knox" : service}.${key}`,
      serverClock: this.serverClock,
      urls: addressList(entry[key]),
      retries: entry.retries ?? DEFAULT_RETRIES,
      login: username && password ? { username, password: reveal(password, "auth.password") } : undefined,
      kerberos: kerberos && users.kerberos(entry),
      credentials: {
        caller: () => users.caller(entry),
        isBehindKnox: entry.isBehindKnox ?? false,
        authorization: authorizationOf(entry.auth ?? {}, reveal),
        kerberos: () => users.kerberos(entry),
      },
    };
  }

  /** The SSH host that a service is reached through. */
  tunnel(service: ServiceName): SshLink | undefined {
    const { via } = this.require(service);
    const { ssh } = this.settings;
    if (!via) return undefined;
    if (typeof via === "string" && this.hasHost(via)) return this.hostLink(via);
    if (ssh && (via === true || via === ssh.host)) return this.hostLink(USUAL_HOST);
    if (via !== true) return this.link(typeof via === "string" ? { host: via } : via, "via");
    throw new HadoopError(`via: true needs an ssh entry in ${CLUSTER_KEY}. Add one, or give via a host.`);
  }

  /** A host's shell, or without any `ssh` this machine's. `become` is another user there, or with `true` root. */
  shell(host?: string, become?: boolean | string): Shell {
    if (host === undefined && !become && !this.settings.ssh) return this.keep("shell", () => new LocalShell());
    return this.remoteShell(host, become);
  }

  remoteShell(host = USUAL_HOST, become: boolean | string = false): RemoteShell {
    return this.keep(`shell:${host}:${become}`, () => {
      const shell = this.sshHosts.shell(this.hostLink(host));
      const user = userBecome(become);
      if (!user || user === shell.login) return shell;
      const { SudoShell } = require("./ssh/sudo") as typeof import("./ssh/sudo");
      const { sudoPassword } = hostSettings(this.settings, host) ?? {};
      return new SudoShell(shell, user, sudoPassword && this.reveal(sudoPassword, `the sudoPassword of ${host}`));
    });
  }

  /** Open SSH connections would keep a program alive. */
  close(): Promise<void> {
    return this.sshHosts.close();
  }

  /** Each address of a service in one spelling, with the edge node that a loopback address is seen from. */
  whereabouts(service: ServiceName): [address: unknown, edge: string | undefined][] {
    const { url, thriftUrl, brokers } = this.require(service);
    return [url, thriftUrl, brokers]
      .flatMap(addressList)
      .flatMap((list) => list.split(","))
      .map((address) => [
        service === "hive" ? hiveAddress(address) : address.trim().toLowerCase(),
        LOOPBACK.test(address) ? this.tunnel(service)?.target.host : undefined,
      ]);
  }

  hasHost(host: string): boolean {
    return hostSettings(this.settings, host) !== undefined;
  }

  hostAddress(host: string): string {
    const { target } = this.hostLink(host);
    return `${target.host}:${target.port}`;
  }

  private hostLink(host: string): SshLink {
    const settings = hostSettings(this.settings, host);
    if (!settings) throw unknownHost(this.settings, host);
    return this.keep(`link:${host}`, () =>
      this.link(settings, settings === this.settings.ssh ? "ssh" : `hosts.${host}`),
    );
  }

  private get sshHosts(): SshHosts {
    return this.keep("ssh", () => new (require("./ssh") as typeof import("./ssh")).SshHosts());
  }

  private link(ssh: SshSettings, setting: string): SshLink {
    const { user, timeout = DEFAULT_REQUEST_TIMEOUT } = this.settings;
    const login = (): string => this.users.caller({ user }).user;
    return this.sshHosts.link(ssh, { setting, user: login, timeout: milliseconds(timeout), reveal: this.reveal });
  }

  /** Makes a value once for this cluster. */
  keep<Value>(key: string, make: () => Value): Value {
    if (!this.kept.has(key)) this.kept.set(key, make());
    return this.kept.get(key) as Value;
  }

  /** Runs work after all earlier work on the same subject, for a read-modify-write that resources share. */
  inTurn<Result>(subject: string, deadline: Deadline, work: () => Promise<Result>): Promise<Result> {
    const queue = this.keep(`turn:${subject}`, () => ({ last: Promise.resolve() as Promise<unknown> }));
    const enqueue = (job: () => Promise<Result>): Promise<Result> => {
      const result = queue.last.then(job, job);
      queue.last = result;
      return result;
    };
    return deadline.queued(`its turn at ${subject}`, enqueue, work);
  }
}
