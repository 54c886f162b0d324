import { Channel } from "../connection/channel";
import type { ServiceEndpoint } from "../connection/connection";
import type { Deadline } from "../core/deadline";
import { HadoopError, reasonOf } from "../core/errors";
import { BEFORE_GREETING, encodeRequest, type Versions } from "./codecs";
import { accept } from "./errors";
import type { Api, ReplyOf, RequestOf } from "./messages";

const MECHANISMS = { PLAIN: "plain", "SCRAM-SHA-256": "scram256", "SCRAM-SHA-512": "scram512" };

export interface Security {
  secure: boolean;
  sasl: { mechanism: keyof typeof MECHANISMS; username: string; password: string } | undefined;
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
    accept([handshake], `SASL ${sasl.mechanism}`, offered ? `Set kafka.saslMechanism to one of ${offered}` : undefined);
    // kafkajs rewraps whatever a step throws.
    let failure: unknown;
    const saslAuthenticate = async ({ request, response }: SaslStep): Promise<unknown> => {
      try {
        const reply = await this.ask("SaslAuthenticate", { authBytes: await request.encode() }, deadline);
        accept([reply], "the login");
        return await response?.parse(await response.decode(reply.authBytes));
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
