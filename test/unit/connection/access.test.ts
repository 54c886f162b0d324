import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { Connection } from "../../../dist/provider/connection/connection.js";
import { principalsIn, ticketIn } from "../../../dist/provider/connection/kerberos/files.js";
import { logInBySasl } from "../../../dist/provider/connection/kerberos/sasl.js";
import { Deadline } from "../../../dist/provider/core/deadline.js";
import { dialect } from "../../../dist/provider/yarn/client.js";
import { certificate } from "../../support/certificate";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const connect = (settings) => new Connection(JSON.stringify(settings));
const get = (yarn) =>
  connect({ yarn: { retries: 0, ...yarn } })
    .http("yarn", dialect)
    .send({ method: "GET", path: "/x" }, new Deadline("10s"));

async function serve(answer, tls) {
  const seen = [];
  const handle = (request, response) => answer(response, seen.push(request));
  const server = tls ? createTlsServer(tls, handle) : createServer(handle);
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `${tls ? "https" : "http"}://127.0.0.1:${server.address().port}`, seen };
}
const fine = (response) => response.end("{}");

test.each([
  [{ username: "a", password: "b" }, `Basic ${btoa("a:b")}`],
  [{ token: "abc\n" }, "Bearer abc"],
  [{ apiKey: "id:key" }, `ApiKey ${btoa("id:key")}`],
  [{ apiKey: "ZW5jb2RlZA==" }, "ApiKey ZW5jb2RlZA=="],
])("%j, and the cookie that it earns, go to configured addresses only", async (auth, authorization) => {
  const [stranger, known] = [await serve(fine), await serve(fine)];
  for (const target of [stranger, known]) {
    const headers = { location: `${target.url}/x`, "set-cookie": "session=1; Path=/" };
    const first = await serve((response) => response.writeHead(307, headers).end());
    await get({ url: [first.url, known.url], auth });
    expect(first.seen[0].headers.authorization).toBe(authorization);
  }
  const sent = ({ seen }) => seen.map(({ headers }) => [headers.authorization, headers.cookie]);
  expect([sent(stranger), sent(known)]).toEqual([[[undefined, undefined]], [[authorization, undefined]]]);
});

test("a session's cookie is sent, and dropped when the server has forgotten it", async () => {
  const server = await serve((response, nth) =>
    response.writeHead(nth === 2 ? 401 : 200, { "set-cookie": `s=${nth}` }).end("{}"),
  );
  const http = connect({ yarn: { url: server.url }, auth: { token: "t" } }).http("yarn", dialect);
  for (const _ of [1, 2]) expect((await http.send({ method: "GET", path: "/" }, new Deadline("10s"))).status).toBe(200);
  expect(server.seen.map(({ headers }) => headers.cookie)).toEqual([undefined, "s=1", undefined]);
});

test.each([{}, { resolve: {} }])("a client certificate is shown, and its lack is named, with %j", async (route) => {
  const [own, client] = [certificate(), certificate()];
  const { url } = await serve(fine, { ...own, ca: client.cert, requestCert: true });
  const windows = scratch.write(
    "client.pem",
    Buffer.from(`\ufeff${client.cert}${client.key}`.replaceAll("\n", "\r\n"), "utf16le"),
  );
  for (const tls of [client, { cert: { file: windows } }])
    expect((await get({ url, tls: { ca: own.cert, ...tls }, ...route })).ok).toBe(true);
  await expect(get({ url, tls: { ca: own.cert }, ...route })).rejects.toThrow("wants a client certificate");
});

test("a certificate is checked against the name in the address, wherever resolve leads", async () => {
  const tls = certificate();
  const url = (await serve(fine, tls)).url.replace("127.0.0.1", "rm.invalid");
  const settings = { url, resolve: { "rm.invalid": "127.0.0.1" } };
  await expect(get({ ...settings, tls: { ca: tls.cert } })).rejects.toThrow("Use a name that the certificate lists");
  expect((await get({ ...settings, tls: { verify: false } })).ok).toBe(true);
  const plain = (await serve(fine)).url.replace("http", "https");
  await expect(get({ url: plain })).rejects.toThrow("That port does not speak TLS");
});

test.each([
  [{ auth: { username: "a" } }, "auth.password"],
  [{ auth: { token: "a", kerberos: {} } }, "cannot stand beside token"],
  [{ auth: { token: "a\nb" } }, "auth.token holds a line break"],
  [{ tls: { ca: "./ca.pem" } }, "tls.ca is not PEM text"],
  [{ tls: { cert: certificate().cert, key: certificate().key } }, "tls.cert cannot be used"],
  [{ via: true }, "via: true needs an ssh entry"],
  [{ via: "-oProxyCommand=x" }, "via"],
  [{ resolve: { a: "b c" } }, '"host" or "host:port"'],
  [{ via: { host: "a", config: scratch.write("loop", "Host *\nProxyJump a\n") } }, "over 8 jump hosts"],
  [{ via: { host: "a", config: scratch.write("self", `Include ${scratch.path}/self\n`) } }, "levels of Include"],
])("mistake %# is named before any request", (settings, message) => {
  expect(() => connect({ ...settings, yarn: { url: "http://127.0.0.1:1" } }).endpoint("yarn", "url")).toThrow(message);
});

test("Knox serves the services without an address, with its own login, and an entry adds to that", () => {
  const knox = { url: "https://gw/gateway/a/", auth: { username: "alice", password: "x" } };
  const connection = connect({ knox, oozie: { timeout: "5s" }, hbase: { thriftUrl: "http://t" } });
  expect(connection.endpoint("oozie", "url")).toMatchObject({ urls: ["https://gw/gateway/a/oozie"], timeout: 5000 });
  expect([connection.user("oozie"), connection.require("hbase").auth, connection.find("kafka")]).toEqual([
    "alice",
    undefined,
    undefined,
  ]);
});

test("no bytes make the readers of keytabs and ticket caches throw or hang", () => {
  const heads = fc.constantFrom([5, 2], [5, 3], [5, 4, 0, 0]);
  const property = fc.property(
    heads,
    fc.array(fc.constantFrom(0, 0, 0, 1, 4, 255), { maxLength: 80 }),
    (head, rest) => {
      const bytes = Buffer.from([...head, ...rest]);
      expect([ticketIn(bytes), (principalsIn(bytes) ?? []).every((name) => name.includes("@"))]).toEqual([
        undefined,
        true,
      ]);
    },
  );
  fc.assert(property, { seed: 7, numRuns: 2000 });
});

test("a SASL server that insists on its own encryption is refused by name", async () => {
  const login = { ask: async ({ op }) => ({ isComplete: true, token: op === "unwrap" ? btoa("\x04\0\0\0") : "" }) };
  const attempt = logInBySasl(login, "hive@h", async () => Buffer.alloc(0), new Deadline("5s"));
  await expect(attempt).rejects.toThrow("hive@h insists on SASL's own protection");
});
