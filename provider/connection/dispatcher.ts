import { Agent, type Dispatcher } from "undici";
import { CONNECTIONS, type TransportSettings } from "./transport";

export function createDispatcher({ tls, timeout }: TransportSettings): Dispatcher {
  return new Agent({
    connections: CONNECTIONS,
    headersTimeout: timeout,
    bodyTimeout: timeout,
    connect: { ...tls, timeout, allowH2: false },
  });
}
