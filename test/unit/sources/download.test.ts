import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { Deadline } from "../../../dist/provider/core/deadline.js";
import { certificate } from "../../support/certificate";
import { downloads, fileOf, newRun, read, refusal, server, sha256 } from "./support";

const redirect = (location) => (_, response) => response.writeHead(302, { location }).end();
const statuses = ({ requests }) => requests.map(({ status }) => status);

async function serving(file, options) {
  const web = await server(options);
  web.files.set("/a", file);
  return { ...web, source: `${web.url}/a` };
}

test("an address resolves once a run, and is revalidated by the next", async () => {
  const web = await serving("one");
  const [args, run] = [{ source: web.source }, newRun()];
  expect(await Promise.all([read(args, run), read(args, run)])).toEqual(["one", "one"]);
  expect(await read(args)).toBe("one");
  web.files.set("/a", "two");
  expect(await read(args, run)).toBe("one");
  expect(await read(args)).toBe("two");
  expect(statuses(web)).toEqual([200, 304, 200]);
});

test.each([
  ["Thu, 01 Jan 2026 00:00:05 GMT", 304],
  ["Thu, 01 Jan 2026 00:00:00 GMT", 200],
])("Last-Modified counts only if it is older than the reply (%s)", async (date, second) => {
  const headers = { date, "last-modified": "Thu, 01 Jan 2026 00:00:00 GMT" };
  const web = await serving((request, response) =>
    response.writeHead(request.headers["if-modified-since"] === headers["last-modified"] ? 304 : 200, headers).end("x"),
  );
  expect([await read({ source: web.source }), await read({ source: web.source })]).toEqual(["x", "x"]);
  expect(statuses(web)).toEqual([200, second]);
});

test("a sha256 is enforced, and spares the request unless the cached copy is damaged", async () => {
  const web = await serving("one");
  const pinned = (text) => ({ source: { url: web.source, sha256: sha256(text).toUpperCase() } });
  expect(await refusal(read(pinned("two")))).toContain(`has the SHA-256 ${sha256("one")}`);
  expect(readdirSync(downloads("sha256"))).toEqual([]);
  await read(pinned("one"));
  await read(pinned("one"));
  expect(web.requests).toHaveLength(2);
  writeFileSync(downloads("sha256", sha256("one")), "owe");
  expect(await read(pinned("one"))).toBe("one");
});

test("the cache is private, and holds no address, login or rendered text", async () => {
  const web = await server({ login: "ann:hunter2" });
  web.files.set("/a.j2", "{{ v }}");
  const source = { url: `${web.url}/a.j2?k=hunter2`, auth: { username: "ann", password: "hunter2" } };
  expect(await read({ source, vars: { v: "hunter2" } })).toBe("hunter2");
  const paths = ["", ...readdirSync(downloads(), { recursive: true })].map((name) => downloads(name));
  expect(paths.filter((path) => statSync(path).mode & 0o077)).toEqual([]);
  const texts = paths.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path, "utf8"));
  expect(texts).toContain("{{ v }}");
  expect(texts.join()).not.toContain("hunter2");
});

test("credentials follow a redirect within the origin only", async () => {
  const [first, other] = [await serving(redirect("/b"), { login: "ann:pw" }), await serving("x")];
  first.files.set("/b", redirect(other.source));
  vi.stubEnv("SOURCE_TOKEN", "token");
  const auth = { username: "ann", password: "pw" };
  expect(await read({ source: { url: first.source, auth, headers: { "X-Token": { env: "SOURCE_TOKEN" } } } })).toBe(
    "x",
  );
  expect(first.requests.map(({ headers }) => headers["x-token"])).toEqual(["token", "token"]);
  expect(other.requests[0].headers).not.toHaveProperty("authorization");
  expect(other.requests[0].headers).not.toHaveProperty("x-token");
});

const half = (response) => response.writeHead(200, { "content-length": 10 });

test.each([
  ["was not found", undefined],
  ["HTTP 403 Forbidden. Check source.auth", (request, response) => response.writeHead(403).end(request.url)],
  ["HTTP 206", (_, response) => response.writeHead(206).end("part")],
  ["more than 10 times", redirect("/a?k=hunter2")],
  ["not http or https", redirect("other:hunter2")],
  ["over the limit", (_, response) => response.writeHead(200, { "content-length": 2 ** 40 }).write("x")],
  ["could not be downloaded", (_, response) => half(response).write("12345", () => response.destroy())],
])("fails with %j, keeping nothing and showing no query", async (reason, handler) => {
  const { source } = await serving(handler);
  const message = await refusal(read({ source: `${source}?k=hunter2` }));
  expect(message).toContain(reason);
  expect(message).toContain(source);
  expect(message).not.toContain("hunter2");
  const left = readdirSync(process.env.HOME, { recursive: true, withFileTypes: true });
  expect(left.filter((entry) => entry.isFile())).toEqual([]);
});

test("retries are bounded, and a failure is not remembered", async () => {
  const web = await serving((_, response) => response.writeHead(web.requests.length > 2 ? 200 : 503).end("x"));
  const run = newRun({ retries: 1 });
  expect(await refusal(read({ source: web.source }, run))).toContain("HTTP 503");
  expect(web.requests).toHaveLength(2);
  expect(await read({ source: web.source }, run)).toBe("x");
});

test("a stalled body is fetched again from its start", async () => {
  const web = await serving((_, response) => {
    web.files.set("/a", "whole");
    half(response).write("12345");
  });
  expect(await read({ source: web.source }, newRun({ retries: 1, timeout: "100ms" }))).toBe("whole");
});

test("each resource waits for a shared download by its own deadline", async () => {
  const web = await serving(() => {});
  const [args, run] = [{ source: web.source }, newRun()];
  const first = refusal(read(args, { ...run, deadline: new Deadline("300ms") }));
  const patient = read(args, run);
  expect(await refusal(read(args, { ...run, deadline: new Deadline("20ms") }))).toContain("gave up after 20ms");
  await vi.waitUntil(() => web.requests.length, { interval: 5 });
  web.files.set("/a", "x");
  expect(await first).toContain("gave up after 300ms");
  expect(await patient).toBe("x");
});

test("https is verified, and never left for http", async () => {
  const tls = certificate();
  const { source: url, files } = await serving("x", { tls });
  expect(await refusal(read({ source: url }))).toContain("no trusted connection");
  expect(await read({ source: { url, tls: { ca: { file: fileOf("cert", tls.cert) } } } })).toBe("x");
  files.set("/a", redirect((await serving("plain")).source));
  expect(await refusal(read({ source: { url, tls: { verify: false } } }))).toContain("from https to plain http");
});

test("a header that cannot be sent, or a cache that cannot be written, is named", async () => {
  const { source: url } = await serving("x");
  expect(await refusal(read({ source: { url, headers: { A: "a\nb" } } }))).toContain("source.headers.A holds a line");
  vi.stubEnv("PULUMI_HADOOP_CACHE", fileOf("file", ""));
  expect(await refusal(read({ source: url }))).toContain("set PULUMI_HADOOP_CACHE");
});
