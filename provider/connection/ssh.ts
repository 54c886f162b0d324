import pLimit from "p-limit";
import { Client, type ServerHostKeyAlgorithm } from "ssh2";
import type { Deadline } from "../core/deadline";
import { codeOf, HadoopError, reasonOf, Unsettled } from "../core/errors";
import { HostTrust } from "./host-trust";
import { collect, type Outcome, type Shell } from "./shell";

/** sshd allows ten channels on a connection, and frees one a little after it closes. */
const CHANNELS = 6;
const KEEPALIVES = 3;
const HOST_KEY_ALGORITHMS: ServerHostKeyAlgorithm[] = [
  "ssh-ed25519",
  "ecdsa-sha2-nistp256",
  "ecdsa-sha2-nistp384",
  "ecdsa-sha2-nistp521",
  "rsa-sha2-512",
  "rsa-sha2-256",
  "ssh-rsa",
];

export interface SshTarget {
  host: string;
  port: number;
  user: string;
  privateKey: string | undefined;
  passphrase: string | undefined;
  password: string | undefined;
  knownHosts?: string;
  hostKey?: string;
  timeout: number;
}

/** One connection to a host, opened on first use and again after it breaks. */
export class SshShell implements Shell {
  readonly host: string;
  readonly login: string;
  private connected: Promise<Client> | undefined;
  private readonly inTurn = pLimit(CHANNELS);

  constructor(private readonly target: SshTarget) {
    this.host = target.host;
    this.login = target.user;
  }

  async run(script: string, deadline: Deadline): Promise<Outcome> {
    const awaited = `a command on ${this.host}`;
    deadline.check(awaited);
    const expired = new Promise<never>((_, reject) => {
      deadline.signal.addEventListener("abort", reject, { once: true });
    });
    const finished = this.inTurn(async () => {
      this.connected ??= this.connect();
      const client = await this.connected;
      deadline.check(awaited);
      return this.execute(client, script, deadline.signal);
    });
    return Promise.race([finished, expired]).catch((error: unknown) => {
      deadline.check(awaited);
      if (error instanceof HadoopError) throw error;
      throw new Unsettled(`the SSH connection to ${this.host} broke: ${reasonOf(error)}. Run pulumi up again.`);
    });
  }

  private execute(client: Client, script: string, signal: AbortSignal): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      client.exec("sh -s", (error, channel) => {
        if (error) return reject(error);
        const [stdout, stderr] = [collect(channel), collect(channel.stderr)];
        const close = (): void => channel.close();
        signal.addEventListener("abort", close);
        channel.on("error", reject).on("close", (code: number | null | undefined) => {
          signal.removeEventListener("abort", close);
          if (code === undefined) reject(new Error("no exit status came back"));
          else resolve({ code, stdout: stdout(), stderr: stderr() });
        });
        channel.end(script);
      });
    });
  }

  private connect(): Promise<Client> {
    const { host, port, user, privateKey, passphrase, password, timeout } = this.target;
    const trust = new HostTrust(this.target);
    const onFile = trust.algorithms();
    const client = new Client();
    let objection: string | undefined;
    const attempt = new Promise<Client>((resolve, reject) => {
      const forget = (): void => {
        if (this.connected === attempt) this.connected = undefined;
      };
      const fail = (error: Error & { level?: string }): void => {
        const start = `cannot log in to ${user}@${host}:${port}:`;
        const passing =
          !objection && (codeOf(error) === "ECONNRESET" || /before handshake|timed out/i.test(error.message));
        const advice =
          error.level === "client-authentication" || error.level === "agent" || /privateKey/.test(error.message)
            ? "Check user, privateKey, passphrase and password in hadoop:cluster.ssh."
            : "Check host and port in hadoop:cluster.ssh.";
        reject(new (passing ? Unsettled : HadoopError)(`${start} ${objection ?? `${reasonOf(error)}. ${advice}`}`));
        queueMicrotask(forget);
      };
      client.on("ready", () => resolve(client.setNoDelay(true)));
      client.on("error", fail).on("close", () => fail(new Error("the connection closed")));
      try {
        client.connect({
          host,
          port,
          username: user,
          privateKey,
          passphrase,
          password,
          agent: privateKey || password ? undefined : process.env.SSH_AUTH_SOCK,
          readyTimeout: timeout,
          keepaliveInterval: timeout / KEEPALIVES,
          keepaliveCountMax: KEEPALIVES,
          algorithms: {
            serverHostKey: HOST_KEY_ALGORITHMS.toSorted(
              (a, b) => Number(onFile.includes(b)) - Number(onFile.includes(a)),
            ),
          },
          hostVerifier: (key: Buffer) => {
            objection = trust.objection(key);
            return objection === undefined;
          },
        });
      } catch (error) {
        fail(error as Error);
      }
    });
    return attempt;
  }
}
