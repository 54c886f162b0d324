import { Agent, type Dispatcher } from "undici";
import { CONNECTIONS, type TransportSettings } from "./transport";

export function createDispatcher(
  { ca, verify, timeout }: TransportSettings,
  oneRequestPerConnection: boolean,
): Dispatcher {
  return new Agent({
    connections: CONNECTIONS,
    headersTimeout: timeout,
    bodyTimeout: timeout,
    pipelining: oneRequestPerConnection ? 0 : 1,
    connect: { ca, rejectUnauthorized: verify, timeout, allowH2: false },
  });
}
