import { spawn } from "node:child_process";
import { Duplex } from "node:stream";
import { type AnyAuthMethod, Client, type ServerHostKeyAlgorithm, utils } from "ssh2";
import { codeOf, HadoopError, reasonOf, Unsettled } from "../../core/errors";
import { readTextFile } from "../../core/text-file";
import { unreachable } from "../transport";
import { HostTrust } from "./host-trust";
import type { SshTarget } from "./target";

const KEEPALIVES = 3;
const PROHIBITED = 1;
const HOST_KEY_ALGORITHMS: ServerHostKeyAlgorithm[] = [
  "ssh-ed25519",
  "ecdsa-sha2-nistp256",
  "ecdsa-sha2-nistp384",
  "ecdsa-sha2-nistp521",
  "rsa-sha2-512",
  "rsa-sha2-256",
  "ssh-rsa",
];

/** The ways to log in, in the order in which they are tried. */
function loginsFor({ user: username, secrets, agent, keyFiles }: SshTarget): AnyAuthMethod[] {
  const { privateKey, passphrase, password } = secrets();
  const byKey = (key: string): AnyAuthMethod => ({ type: "publickey", username, key, passphrase });
  if (!privateKey && !password) {
    const keys = keyFiles.map((file) => readTextFile(file, "IdentityFile"));
    // One that we cannot open may be in the agent.
    const usable = keys.filter((key) => !(utils.parseKey(key, passphrase) instanceof Error));
    return [...usable.map(byKey), ...(agent ? [{ type: "agent", username, agent } as const] : [])];
  }
  const problem = privateKey && utils.parseKey(privateKey, passphrase);
  if (problem instanceof Error) throw Object.assign(problem, { level: "client-authentication" });
  const logins = privateKey ? [byKey(privateKey)] : [];
  if (!password) return logins;
  return [
    ...logins,
    { type: "password", username, password },
    // How servers with PAM ask for it. A question that shows its answer is not after a password.
    {
      type: "keyboard-interactive",
      username,
      prompt: (_name, _text, _language, questions, answer) =>
        answer(questions.map(({ echo }) => (echo ? "" : password))),
    },
  ];
}

function commandStream(command: string): Duplex {
  const { stdin, stdout } = spawn("sh", ["-c", `exec ${command}`], { stdio: ["pipe", "pipe", "inherit"] });
  return Duplex.from({ readable: stdout, writable: stdin });
}

/** The one connection to a host, opened on first use and again after it breaks. */
export class SshLink {
  private connected: Promise<Client> | undefined;

  constructor(
    readonly target: SshTarget,
    private readonly jump: SshLink | undefined,
  ) {}

  client(): Promise<Client> {
    if (this.connected) return this.connected;
    const forget = (): void => {
      if (this.connected === attempt) this.connected = undefined;
    };
    const attempt = this.connect();
    attempt.then((client) => client.once("close", forget).once("error", forget), forget);
    this.connected = attempt;
    return attempt;
  }

  async close(): Promise<void> {
    (await this.connected?.catch(() => undefined))?.end();
  }

  /** A connection from the host to an address. sshd's limit on channels does not count these. */
  async forward(host: string, port: number): Promise<Duplex> {
    const through = `${this.target.host} cannot open ${host}:${port}`;
    try {
      const client = await this.client();
      return await new Promise((resolve, reject) => {
        client.forwardOut("127.0.0.1", 0, host, port, (error, channel) => (error ? reject(error) : resolve(channel)));
      });
    } catch (error) {
      if (error instanceof HadoopError && !(error instanceof Unsettled)) throw error;
      if ((error as { reason?: unknown }).reason !== PROHIBITED) throw unreachable(`${through}: ${reasonOf(error)}`);
      throw new HadoopError(`${through}: its sshd forbids that. Ask for AllowTcpForwarding and PermitOpen there.`);
    }
  }

  private async connect(): Promise<Client> {
    const { setting, host, port, user, timeout, command } = this.target;
    const trust = new HostTrust(this.target);
    const onFile = trust.algorithms();
    const client = new Client();
    let objection: string | undefined;
    try {
      const authHandler = loginsFor(this.target);
      const sock = command ? commandStream(command) : await this.jump?.forward(host, port);
      await new Promise((resolve, reject) => {
        client.on("ready", () => resolve(client)).on("close", () => reject(new Error("the connection closed")));
        // A missing agent ends one way to log in, not the attempt.
        client.on("error", (error) => error.level === "agent" || reject(error));
        client.connect({
          host,
          port,
          sock,
          username: user,
          authHandler,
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
        // The handshake has small packets too, and each would wait 40 ms.
        client.setNoDelay(true);
      });
      return client;
    } catch (error) {
      client.end();
      if (error instanceof HadoopError) throw error;
      const passing =
        !objection && (codeOf(error) === "ECONNRESET" || /before handshake|timed out/i.test(reasonOf(error)));
      const suspects =
        (error as { level?: string }).level === "client-authentication"
          ? "user, privateKey, passphrase and password"
          : "host and port";
      const reason = objection ?? `${reasonOf(error)}. Check ${suspects} in hadoop:cluster.${setting}.`;
      throw new (passing ? Unsettled : HadoopError)(`cannot log in to ${user}@${host}:${port}: ${reason}`);
    }
  }
}
