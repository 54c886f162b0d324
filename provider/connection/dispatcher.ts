import { Agent, type Dispatcher } from "undici";
import { CONNECTIONS, type TransportSettings } from "./transport";

export function createDispatcher({ ca, verify, timeout }: TransportSettings): Dispatcher {
  return new Agent({
    connections: CONNECTIONS,
    headersTimeout: timeout,
    bodyTimeout: timeout,
    connect: { ca, rejectUnauthorized: verify, timeout, allowH2: false },
  });
}
