import type { Socket } from "node:net";
import { Agent, buildConnector, type Dispatcher } from "undici";

/** Requests in flight to one server, whatever Pulumi's `--parallel` is. */
const CONNECTIONS = 16;
const INTERIM = "HTTP/1.1 100";

export interface TransportSettings {
  ca: string | undefined;
  verify: boolean;
  timeout: number;
}

/** Takes a leading `100 Continue` out of what a socket reads. DataNodes send it unasked, and undici fails on that. */
function dropInterimReply(socket: Socket): void {
  const push = socket.push.bind(socket);
  let head = Buffer.alloc(0);
  socket.push = (chunk: Buffer | null): boolean => {
    head = Buffer.concat([head, chunk ?? Buffer.alloc(0)]);
    const startsInterim = (): boolean => INTERIM.startsWith(head.toString("latin1", 0, INTERIM.length));
    while (startsInterim() && head.includes("\r\n\r\n")) head = head.subarray(head.indexOf("\r\n\r\n") + 4);
    if (chunk && startsInterim()) return true;
    socket.push = push;
    const wantsMore = push(head);
    return chunk ? wantsMore : push(null);
  };
}

/** `forTransfers` gives one request per connection, since only a connection's first reply is filtered. */
export function createDispatcher({ ca, verify, timeout }: TransportSettings, forTransfers: boolean): Dispatcher {
  const dial = buildConnector({ ca, rejectUnauthorized: verify, timeout, allowH2: false });
  return new Agent({
    connections: CONNECTIONS,
    headersTimeout: timeout,
    bodyTimeout: timeout,
    pipelining: forTransfers ? 0 : 1,
    connect: (options, done) =>
      dial(options, (...result) => {
        if (forTransfers && result[1]) dropInterimReply(result[1]);
        done(...result);
      }),
  });
}
