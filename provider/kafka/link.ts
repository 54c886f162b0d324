import { Channel } from "../connection/channel";
import type { ServiceEndpoint } from "../connection/connection";
import type { KerberosLogin } from "../connection/kerberos/login";
import { logInBySasl } from "../connection/kerberos/sasl";
import type { Deadline } from "../core/deadline";
import { HadoopError, reasonOf } from "../core/errors";
import { BEFORE_GREETING, encodeRequest, type Versions } from "./codecs";
import { accept } from "./errors";
import type { Api, ReplyOf, RequestOf } from "./messages";

const MECHANISMS = { PLAIN: "plain", "SCRAM-SHA-256": "scram256", "SCRAM-SHA-512": "scram512" };

export interface Security {
  secure: boolean;
  sasl: PasswordLogin | { mechanism: "GSSAPI"; kerberos: KerberosLogin } | undefined;
}

interface PasswordLogin {
  mechanism: keyof typeof MECHANISMS;
  username: string;
  password: string;
}

interface SaslStep {
  request: { encode(): Promise<Buffer> };
  response?: { decode(bytes: Buffer): Promise<unknown>; parse(decoded: unknown): Promise<unknown> };
}

type Authenticator = (login: object) => (host: {
  logger: object;
  saslAuthenticate(step: SaslStep): Promise<unknown>;
}) => {
  authenticate(): Promise<void>;
};

/** `exchange` carries tokens as kafkajs's codecs do: with their length in front. */
export async function logInWithKerberos(
  kerberos: KerberosLogin,
  host: string,
  exchange: (token: Buffer) => Promise<Buffer>,
  deadline: Deadline,
): Promise<void> {
  const framed = async (token: Buffer): Promise<Buffer> => {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(token.length);
    return (await exchange(Buffer.concat([length, token]))).subarray(length.length);
  };
  await logInBySasl(kerberos, kerberos.serviceAt("kafka", host), framed, deadline);
}

/** One connection to one broker. */
export class Link {
  private readonly channel: Channel;
  private versions: Versions | undefined;

  constructor(
    address: string,
    endpoint: ServiceEndpoint,
    private readonly security: Security,
  ) {
    this.channel = Channel.open(address, security.secure, endpoint);
  }

  get isOpen(): boolean {
    return this.channel.isOpen;
  }

  /** Agrees on versions and logs in, once. */
  async greet(deadline: Deadline): Promise<void> {
    if (this.versions) return;
    const { apiVersions } = await this.ask("ApiVersions", {}, deadline);
    this.versions = new Map(apiVersions.map(({ apiKey, maxVersion }) => [apiKey, maxVersion]));
    if (this.security.sasl) await this.logIn(this.security.sasl, deadline);
  }

  async ask<Name extends Api>(api: Name, request: RequestOf<Name>, deadline: Deadline): Promise<ReplyOf<Name>> {
    const { bytes, decode } = await encodeRequest(api, request, this.versions ?? BEFORE_GREETING);
    this.channel.writeFrame(bytes);
    return decode(await this.channel.readFrame(deadline));
  }

  close(): void {
    this.channel.close();
  }

  private async logIn(sasl: NonNullable<Security["sasl"]>, deadline: Deadline): Promise<void> {
    const handshake = await this.ask("SaslHandshake", { mechanism: sasl.mechanism }, deadline);
    const offered = handshake.enabledMechanisms.join(", ");
    accept(
      [handshake],
      `SASL ${sasl.mechanism}`,
      offered ? `Set auth and kafka.saslMechanism for one of ${offered}` : undefined,
    );
    const exchange = async (token: Buffer): Promise<Buffer> => {
      const reply = await this.ask("SaslAuthenticate", { authBytes: token }, deadline);
      accept([reply], "the login");
      return reply.authBytes;
    };
    if (sasl.mechanism === "GSSAPI") return logInWithKerberos(sasl.kerberos, this.channel.host, exchange, deadline);
    // kafkajs rewraps whatever a step throws.
    let failure: unknown;
    const saslAuthenticate = async ({ request, response }: SaslStep): Promise<unknown> => {
      try {
        const reply = await exchange(await request.encode());
        return await response?.parse(await response.decode(reply));
      } catch (error) {
        failure = error;
        throw error;
      }
    };
    const authenticator = require(
      `kafkajs/src/broker/saslAuthenticator/${MECHANISMS[sasl.mechanism]}`,
    ) as Authenticator;
    const logger = { debug(): void {}, error(): void {} };
    await authenticator(sasl)({ logger, saslAuthenticate })
      .authenticate()
      .catch((error: unknown) => {
        throw (
          failure ?? new HadoopError(`the broker did not prove who it is: ${reasonOf(error)}. Check kafka.brokers.`)
        );
      });
  }
}
