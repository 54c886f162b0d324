import { userInfo } from "node:os";
import type { Deadline } from "../core/deadline";
import { HadoopError } from "../core/errors";
import { readTextFile } from "../core/text-file";
import { milliseconds } from "../core/units";
import { CLUSTER_KEY } from "../core/wire";
import { type Dialect, type Endpoint, HttpService } from "./http";
import { DEFAULT_REQUEST_TIMEOUT, DEFAULT_RETRIES } from "./rules";
import type { ClusterSettings, Credential, ServiceName, SharedSettings } from "./settings";
import { LocalShell, type Shell } from "./shell";

type AddressKey = "url" | "thriftUrl" | "brokers";
type ServiceEntry = SharedSettings & { [Key in AddressKey]?: string | string[] };

export interface ServiceEndpoint extends Omit<Endpoint, "authorization"> {
  login: { username: string; password: string } | undefined;
}

/** One cluster. Settings are read, and connections opened, on first use, then shared by all resources. */
export class Connection {
  /** Every credential read so far, to be kept out of messages. */
  readonly revealedCredentials = new Set<string>();
  private parsed: ClusterSettings | undefined;
  private isLean = false;
  private readonly kept = new Map<string, unknown>();

  constructor(private readonly json: string | undefined) {}

  /** For a command that is judged by its start-up time. It checks its own settings, and does without undici. */
  static lean(settings: ClusterSettings): Connection {
    const connection = new Connection(undefined);
    [connection.parsed, connection.isLean] = [settings, true];
    return connection;
  }

  get settings(): ClusterSettings {
    this.parsed ??= (require("./settings") as typeof import("./settings")).parseSettings(this.json);
    return this.parsed;
  }

  /** A service's entry, with the cluster-wide settings under it. */
  require(service: ServiceName): ServiceEntry {
    const { OOZIE_URL } = process.env;
    const entry = this.settings[service] ?? (service === "oozie" && OOZIE_URL ? { url: OOZIE_URL } : undefined);
    if (entry) return { ...this.settings, ...entry };
    const key = service === "kafka" ? "brokers" : "url";
    throw new HadoopError(
      `${CLUSTER_KEY} has no ${service} entry. Add it with: pulumi config set --path ${CLUSTER_KEY}.${service}.${key} <address>`,
    );
  }

  /** The user that was chosen for a service, if one was. */
  chosenUser(service?: ServiceName): string | undefined {
    return (service ? this.require(service) : this.settings).user ?? (process.env.HADOOP_USER_NAME || undefined);
  }

  user(service?: ServiceName): string {
    return this.chosenUser(service) ?? userInfo().username;
  }

  http(service: ServiceName, dialect: Dialect, key: "url" | "thriftUrl" = "url"): HttpService {
    return this.keep(`${service}.${key}`, () => {
      const endpoint = this.endpoint(service, key);
      const { login } = endpoint;
      const basic = login && Buffer.from(`${login.username}:${login.password}`).toString("base64");
      return new HttpService(dialect, {
        ...endpoint,
        authorization: basic && `Basic ${this.reveal(basic, "auth")}`,
        usesNodeClient: this.isLean,
      });
    });
  }

  /** How to reach a service, whatever its protocol. */
  endpoint(service: ServiceName, key: AddressKey): ServiceEndpoint {
    const { auth, tls, timeout, retries, [key]: urls = [] } = this.require(service);
    return {
      setting: `${CLUSTER_KEY}.${service}.${key}`,
      urls: [urls].flat().map((url) => url.trim().replace(/\/+$/, "")),
      login: auth && { username: auth.username, password: this.reveal(auth.password, "auth.password") },
      ca: tls?.ca && this.reveal(tls.ca, "tls.ca"),
      verify: tls?.verify ?? true,
      timeout: milliseconds(timeout ?? DEFAULT_REQUEST_TIMEOUT),
      retries: retries ?? DEFAULT_RETRIES,
    };
  }

  /** The edge node, or this machine when no `ssh` is set. */
  shell(): Shell {
    return this.keep("shell", () => {
      const { ssh, timeout } = this.settings;
      if (!ssh) return new LocalShell();
      const { SshShell } = require("./ssh") as typeof import("./ssh");
      const secret = (key: "privateKey" | "passphrase" | "password"): string | undefined =>
        ssh[key] && this.reveal(ssh[key], `ssh.${key}`);
      return new SshShell({
        ...ssh,
        port: ssh.port ?? 22,
        user: ssh.user ?? this.user(),
        privateKey: secret("privateKey"),
        passphrase: secret("passphrase"),
        password: secret("password"),
        timeout: milliseconds(ssh.timeout ?? timeout ?? DEFAULT_REQUEST_TIMEOUT),
      });
    });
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

  /** A credential's value, which is kept out of messages from then on. `setting` names it in errors. */
  reveal(credential: Credential, setting: string): string {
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
  }
}
