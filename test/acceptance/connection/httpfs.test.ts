// HttpFS is not on Maven Central. This stands in for it before the real NameNode, and differs from WebHDFS as its source
// does: HttpFSServer, HttpFSParametersProvider, CheckUploadContentTypeFilter and HttpFSExceptionProvider.
import { createServer } from "node:http";
import { afterAll, expect, test } from "vitest";
import { ALL_CASES } from "../../support/cases";
import { Driver } from "../../support/driver";
import { cluster, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";
import { http } from "../../support/servers/http";
import { live } from "../../support/ways";

const failure = (status, exception, message) => ({
  status,
  bytes: JSON.stringify({ RemoteException: { exception, message } }),
});

async function answer({ method, url, headers }, body) {
  const [path, search] = url.split("?");
  const query = new URLSearchParams(search);
  const op = query.get("op");
  if (!path.startsWith("/webhdfs/v1/")) return { status: 404, bytes: "<html>Not Found</html>" };
  if (!query.has("user.name")) return { status: 401, bytes: "Authentication required" };
  // The second came with 3.3.
  if (["SETQUOTA", "GETSERVERDEFAULTS"].includes(op))
    return failure(400, "QueryParamException", `No enum constant ${op}`);
  if (op === "CREATE" && !query.has("data")) return { status: 307, location: `${origin}${url}&data=true` };
  if (op === "CREATE" && headers["content-type"] !== "application/octet-stream") return { status: 400 };
  query.delete("renameoptions");
  let reply = await http(method, `${cluster.hdfs.url}${path}?${query}`);
  if (reply.status === 307) reply = await http(method, reply.headers.location, op === "CREATE" ? body : undefined);
  if (reply.status !== 403) return reply;
  const { exception, message } = reply.json().RemoteException;
  return failure(500, exception, message.split("\n")[0]);
}

const server = createServer(async (incoming, outgoing) => {
  const { status, location, bytes } = await answer(incoming, Buffer.concat(await incoming.toArray()));
  outgoing.writeHead(status, location && { location }).end(bytes);
});
await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
afterAll(() => void server.close().closeAllConnections());
const origin = `http://127.0.0.1:${server.address().port}`;
const settings = { user: cluster.user, hdfs: { url: origin } };

test.each(ALL_CASES.filter(({ name }) => ["file", "tree"].includes(name)))("a $name lives its whole life", (one) =>
  live(one, settings),
);

test("a folder takes all but a quota, keeps its data, and goes to the trash", async () => {
  const args = { path: `/tmp/${unique("httpfs")}`, mode: "1770", acl: ["user:bob:r-x"], xattrs: { "user.a": "b" } };
  const driver = new Driver("HdfsFolder", settings);
  await driver.converge(args);
  await expect(driver.up({ ...args, quota: { names: 5 } })).rejects.toThrow("HDFS refused SETQUOTA");
  await hdfs.write(`${args.path}/data`, "precious");
  await expect(driver.destroy()).rejects.toThrow("holds data");
  await driver.up({ ...args, forceDestroy: true });
  await driver.destroy();
  expect(await hdfs.text(hdfs.trashed(`${args.path}/data`))).toBe("precious");
});

test("a refusal that comes as a 500 is named, and not repeated", async () => {
  const attempt = new Driver("HdfsFile", { ...settings, user: "nobody" }).up({ path: "/closed", content: "x" });
  await expect(attempt).rejects.toThrow(/AccessControlException: Permission denied.*\(HTTP 500\)\. Grant that right/);
});
