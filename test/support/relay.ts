import { createServer as createHttpServer, request } from "node:http";
import { connect, createServer } from "node:net";

async function listening(server, sockets) {
  server.on("connection", (socket) => sockets.add(socket.on("error", () => {})));
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  return { port: server.address().port, cut, close: () => cut(server.close()) };
}

function join(socket, port, head) {
  const other = connect(port, "127.0.0.1");
  if (head) other.write(head);
  other
    .on("error", () => socket.destroy())
    .pipe(socket.on("close", () => other.destroy()))
    .pipe(other);
}

/** Passes TCP on to a port of loopback. `sockets` has every connection so far, and `cut` breaks them. */
export async function startRelay(port) {
  const sockets = new Set();
  return {
    ...(await listening(
      createServer((socket) => join(socket, port)),
      sockets,
    )),
    sockets,
  };
}

/** An HTTP proxy for which every host is loopback. Like Squid, it tunnels to listed ports only. */
export async function startForwardProxy(login, tunnelPorts) {
  const seen = [];
  const isKnown = ({ method, url, headers }) =>
    seen.push(`${method} ${url}`) && headers["proxy-authorization"] === `Basic ${btoa(login)}`;
  const server = createHttpServer((incoming, outgoing) => {
    if (!isKnown(incoming)) return outgoing.writeHead(407).end();
    const [, port, path] = /^http:\/\/[^:]+:(\d+)(.*)$/.exec(incoming.url);
    const options = { host: "127.0.0.1", port, path, method: incoming.method, headers: incoming.headers, agent: false };
    const onward = request(options, (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)));
    incoming.pipe(onward.on("error", () => outgoing.destroy()));
  }).on("connect", (incoming, socket, head) => {
    const port = Number(incoming.url.split(":")[1]);
    const status = isKnown(incoming) ? (tunnelPorts.includes(port) ? 200 : 403) : 407;
    socket.write(`HTTP/1.1 ${status} Said\r\n\r\n`);
    if (status === 200) join(socket, port, head);
    else socket.end();
  });
  const { port, close } = await listening(server, new Set());
  return { url: `http://127.0.0.1:${port}`, seen, close };
}
