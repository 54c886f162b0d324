import { createServer } from "node:http";
import { createServer as createRawServer } from "node:net";
import { afterEach, expect, test } from "vitest";
import { Connection } from "../../../dist/provider/connection/connection.js";
import { Deadline } from "../../../dist/provider/core/deadline.js";
import { Unsettled } from "../../../dist/provider/core/errors.js";
import { webHdfs } from "../../../dist/provider/hdfs/dialect.js";

const servers = [];
afterEach(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections?.();
});

async function listen(server) {
  servers.push(server);
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  return `http://127.0.0.1:${server.address().port}`;
}

/** Answers with each of the replies in turn, then with the last one for ever. */
async function scripted(...replies) {
  const seen = [];
  const handle = (request, response) => {
    const reply = replies[Math.min(seen.push(request), replies.length) - 1];
    if (reply === "reset") request.socket.destroy();
    else if (reply !== "stall") response.writeHead(reply.status ?? 200, reply.headers).end(reply.body ?? "{}");
  };
  return { url: await listen(createServer(handle)), seen };
}

async function closedPort() {
  const url = await listen(createServer());
  await new Promise((closed) => servers.pop().close(closed));
  return url;
}

const STANDBY = { status: 403, body: '{"RemoteException":{"exception":"StandbyException","message":"not now"}}' };
const serviceAt = (settings, dialect = webHdfs) =>
  new Connection(JSON.stringify({ hdfs: { retries: 1, ...settings } })).http("hdfs", dialect);
const send = (service, method = "GET", limit = "20s") => service.send({ method, path: "/x" }, new Deadline(limit));

test("a write fails over past a dead and a standby server, stays with the active one, and goes back when they swap", async () => {
  const [first, second] = [await scripted(STANDBY, {}), await scripted({}, {}, STANDBY)];
  const service = serviceAt({ url: [await closedPort(), first.url, second.url] });
  const origins = [];
  for (const _ of [1, 2, 3]) origins.push((await send(service, "PUT")).origin);
  expect([origins, first.seen.length]).toEqual([[second.url, second.url, first.url], 2]);
});

test.each([
  ["a reset", "reset"],
  ["a 503", { status: 503 }],
  ["a stall", "stall"],
])("after %s a read is repeated, and a write is not", async (_, fault) => {
  const [reads, writes] = [await scripted(fault, {}), await scripted(fault, {})];
  const [read, write] = await Promise.allSettled([
    send(serviceAt({ url: reads.url, timeout: "1s" })),
    send(serviceAt({ url: writes.url, timeout: "1s" }), "POST"),
  ]);
  expect([read.value?.status, write.reason instanceof Unsettled, writes.seen.length]).toEqual([200, true, 1]);
});

test("retries are bounded, and the error names each address with its fault", async () => {
  const [dead, standby] = [await closedPort(), await scripted(STANDBY)];
  await expect(send(serviceAt({ url: [dead, standby.url] }))).rejects.toThrow(
    new RegExp(
      `HDFS is not serving \\(${dead}: .*ECONNREFUSED.*; ${standby.url}: StandbyException: not now.*hadoop:cluster.hdfs.url`,
    ),
  );
  expect(standby.seen).toHaveLength(2);
});

test("the operation's deadline ends the retries", async () => {
  const { url } = await scripted(STANDBY);
  await expect(send(serviceAt({ url, retries: 100 }), "GET", "400ms")).rejects.toThrow(
    /gave up after 400ms while waiting for HDFS/,
  );
});

test("a password goes to the configured address only", async () => {
  const elsewhere = await scripted({});
  const own = await scripted({ status: 307, headers: { location: `${elsewhere.url}/y` } });
  const service = serviceAt(
    { url: own.url, auth: { username: "u", password: "p" } },
    { ...webHdfs, followsRedirects: true },
  );
  await send(service);
  await service.transfer(`${elsewhere.url}/z`, { method: "GET" }, new Deadline("20s"));
  expect([...own.seen, ...elsewhere.seen].map(({ headers }) => headers.authorization)).toEqual([
    "Basic dTpw",
    undefined,
    undefined,
  ]);
});

test("a failed transfer does not show its address's token", async () => {
  const url = await closedPort();
  const attempt = serviceAt({ url }).transfer(`${url}/f?delegation=TOKEN`, { method: "GET" }, new Deadline("20s"));
  await expect(attempt).rejects.toThrow(/^(?!.*TOKEN).*ECONNREFUSED/);
});

test.each([1, 5, 25, 1000])(
  "an unasked 100 Continue is dropped when it arrives in pieces of %i bytes",
  async (size) => {
    const answer = "HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 201 Created\r\ncontent-length: 2\r\n\r\nok";
    const reply = async (socket) => {
      for (let at = 0; at < answer.length; at += size)
        await new Promise((sent) => socket.write(answer.slice(at, at + size), () => setTimeout(sent, 1)));
      socket.end();
    };
    const url = await listen(
      createRawServer({ noDelay: true }, (socket) => socket.on("error", () => {}).once("data", () => reply(socket))),
    );
    const { status, body } = await serviceAt({ url }).transfer(
      `${url}/f`,
      { method: "PUT", body: "data" },
      new Deadline("20s"),
    );
    expect([status, body.toString()]).toEqual([201, "ok"]);
  },
);

test("a web page in place of JSON is quoted without its markup", async () => {
  const { url } = await scripted({ body: "<html><title>x</title><h1>Please log in</h1></html>" });
  const reply = await send(serviceAt({ url }));
  expect(() => reply.json()).toThrow('answered "Please log in" in place of JSON');
});

test("a credential that is not there is named", () => {
  const auth = { username: "u", password: { env: "NO_SUCH_VARIABLE" } };
  expect(() => serviceAt({ url: "http://127.0.0.1:1", auth })).toThrow(
    "auth.password is read from NO_SUCH_VARIABLE, which is empty or not set",
  );
});

test("a DELETE's body is sent with its length", async () => {
  const { url, seen } = await scripted({});
  await serviceAt({ url }).send({ method: "DELETE", path: "/x", body: "é" }, new Deadline("20s"));
  expect(seen.map(({ headers }) => headers["content-length"])).toEqual(["2"]);
});
