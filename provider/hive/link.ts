import { type HiveAddress, hiveAddress } from "../connection/addresses";
import { Channel } from "../connection/channel";
import type { Connection, ServiceEndpoint } from "../connection/connection";
import { type Failover, Fault } from "../connection/failover";
import type { Dialect } from "../connection/http";
import type { Deadline } from "../core/deadline";
import { HadoopError, sentences } from "../core/errors";

const SASL = { start: 1, ok: 2, bad: 3, error: 4, complete: 5 };

const dialect: Dialect = { name: "Hive", reason: () => undefined };

/** Carries Thrift messages to one HiveServer2. */
export interface Link {
  exchange(message: Buffer, deadline: Deadline): Promise<Buffer | Fault>;
  close(): void;
}

export interface Route {
  connection: Connection;
  endpoint: ServiceEndpoint;
  failover: Failover;
}

/** A server without authentication still wants a password, and takes any. */
export function loginOf({ connection, endpoint }: Route): { username: string; password: string } {
  return endpoint.login ?? { username: connection.user("hive"), password: "anonymous" };
}

function httpLink(url: string, route: Route): Link {
  const http = route.connection.http("hive", dialect);
  const { username, password } = loginOf(route);
  const basic = Buffer.from(`${username}:${password}`).toString("base64");
  const headers = { "content-type": "application/x-thrift", authorization: `Basic ${basic}` };
  return {
    async exchange(body, deadline) {
      const reply = await http.attempt(url, { method: "POST", headers, body }, deadline);
      if (reply instanceof Fault) return reply;
      if (reply.ok) return reply.body;
      throw new HadoopError(http.explain(reply, "a request"));
    },
    close() {},
  };
}

async function logIn(channel: Channel, route: Route, deadline: Deadline): Promise<void> {
  const { username, password } = loginOf(route);
  channel.writeFrame(Buffer.from("PLAIN"), Buffer.from([SASL.start]));
  channel.writeFrame(Buffer.from(`\0${username}\0${password}`), Buffer.from([SASL.complete]));
  const status = (await channel.read(1, deadline)).readUInt8();
  if (!Object.values(SASL).includes(status)) {
    throw new HadoopError(
      `the server does not speak Hive's binary transport. Check the port, ssl and transportMode in ${route.endpoint.setting}.`,
    );
  }
  const reason = (await channel.readFrame(deadline)).toString();
  if (status === SASL.complete) return;
  throw new HadoopError(sentences(`Hive refused the login: ${reason}`, "Check user and auth in hadoop:cluster"));
}

function binaryLink(address: string, secure: boolean, route: Route): Link {
  const channel = Channel.open(address, secure, route.endpoint);
  let login: Promise<void> | undefined;
  return {
    async exchange(message, deadline) {
      try {
        login ??= logIn(channel, route, deadline);
        await login;
        channel.writeFrame(message);
        return await channel.readFrame(deadline);
      } catch (error) {
        // A late reply must not be taken for the next one.
        channel.close();
        return route.failover.faultOf(error, address, deadline);
      }
    },
    close: () => channel.close(),
  };
}

export function openLink(url: string, route: Route): Link {
  const address = hiveAddress(url) as HiveAddress;
  return "http" in address ? httpLink(address.http, route) : binaryLink(address.binary, address.secure, route);
}
