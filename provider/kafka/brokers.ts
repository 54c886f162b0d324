import pLimit from "p-limit";
import { joinHostAndPort } from "../connection/addresses";
import type { Connection, ServiceEndpoint } from "../connection/connection";
import { Failover, Fault } from "../connection/failover";
import { CONNECTIONS } from "../connection/transport";
import type { Deadline } from "../core/deadline";
import { HadoopError } from "../core/errors";
import { Link, type Security } from "./link";
import type { Api, Metadata, ReplyOf, RequestOf } from "./messages";

const HARMLESS_TWICE = /^(Metadata|Describe|List|Fetch|Produce|CreateAcls|DeleteAcls)/;

/** Which broker must take a request. */
export interface Addressee {
  topic?: string;
  pick(metadata: Metadata): number | undefined;
}

export const CONTROLLER: Addressee = { pick: ({ controllerId }) => controllerId };

export function securityOf(connection: Connection, { login, kerberos }: ServiceEndpoint): Security {
  const { securityProtocol, saslMechanism = "PLAIN" } = connection.settings.kafka ?? {};
  const secure = securityProtocol ? securityProtocol.endsWith("SSL") : connection.require("kafka").tls !== undefined;
  if (securityProtocol && !securityProtocol.startsWith("SASL")) return { secure, sasl: undefined };
  if (kerberos) return { secure, sasl: { mechanism: "GSSAPI", kerberos } };
  if (securityProtocol && !login)
    throw new HadoopError(`${securityProtocol} needs a login. Set kafka.auth in hadoop:cluster.`);
  return { secure, sasl: login && { mechanism: saslMechanism, ...login } };
}

/** Carries requests to a cluster's brokers: connections, failover and deadlines. */
export class Brokers {
  /** How long a broker may work on a request, which leaves it time to say that it is late. */
  readonly patience: number;
  private readonly endpoint: ServiceEndpoint;
  private readonly security: Security;
  private readonly seeds: string[];
  private readonly failover: Failover;
  private readonly idle = new Map<string, Link[]>();
  private readonly limit = pLimit(CONNECTIONS);

  static of(connection: Connection): Brokers {
    return connection.keep("kafka", () => new Brokers(connection));
  }

  private constructor(connection: Connection) {
    this.endpoint = connection.endpoint("kafka", "brokers");
    this.security = securityOf(connection, this.endpoint);
    this.seeds = this.endpoint.urls.flatMap((list) => list.split(",").map((address) => address.trim()));
    this.failover = new Failover("Kafka", { ...this.endpoint, setting: `${this.endpoint.setting}, tls and auth` });
    this.patience = Math.ceil(this.endpoint.timeout / 2);
  }

  /**
   * Without an addressee, the request goes to the broker that answered last. Brokers learn of a change at different
   * times, and staying with one keeps reads from going back in time.
   */
  send<Name extends Api>(
    api: Name,
    request: RequestOf<Name>,
    deadline: Deadline,
    to?: Addressee,
  ): Promise<ReplyOf<Name>> {
    const attempt = async (seed: string): Promise<ReplyOf<Name> | Fault> => {
      if (!to) return this.exchange(seed, api, request, deadline);
      const topics = to.topic ? [to.topic] : [];
      const metadata = await this.exchange(seed, "Metadata", { topics, allowAutoTopicCreation: false }, deadline);
      if (metadata instanceof Fault) return new Fault("elsewhere", metadata.reason);
      const broker = metadata.brokers.find(({ nodeId }) => nodeId === to.pick(metadata));
      // Then any broker will answer that it is not the one.
      const address = broker ? joinHostAndPort(broker.host, broker.port) : seed;
      const reply = await this.exchange(address, api, request, deadline);
      const isRedirected = reply instanceof Fault && address !== seed;
      return isRedirected ? new Fault(reply.verdict, `it named ${address}: ${reply.reason}`) : reply;
    };
    return this.failover.run(this.seeds, attempt, HARMLESS_TWICE.test(api), deadline);
  }

  private exchange<Name extends Api>(
    address: string,
    api: Name,
    request: RequestOf<Name>,
    deadline: Deadline,
  ): Promise<ReplyOf<Name> | Fault> {
    return deadline.queued<ReplyOf<Name> | Fault>("a connection to Kafka", this.limit, async () => {
      const idle = (this.idle.get(address) ?? []).filter(({ isOpen }) => isOpen);
      this.idle.set(address, idle);
      const link = idle.pop() ?? new Link(address, this.endpoint, this.security);
      let isSent = false;
      try {
        await link.greet(deadline);
        isSent = true;
        const reply = await link.ask(api, request, deadline);
        this.idle.get(address)?.push(link);
        return reply;
      } catch (error) {
        link.close();
        const fault = this.failover.faultOf(error, address, deadline);
        return isSent ? fault : new Fault("elsewhere", fault.reason);
      }
    });
  }
}
