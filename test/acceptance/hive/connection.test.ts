import { expect, test } from "vitest";
import { encodeCall, i32, struct, binary as text } from "../../../dist/provider/connection/thrift-codec.js";
import { certificate } from "../../support/certificate";
import { Driver } from "../../support/driver";
import { startHiveProxy } from "../../support/frame-proxy";
import { startProxy } from "../../support/proxy";
import { cluster, services, unique } from "../../support/sandbox";
import { hive } from "../../support/servers/hive";

const { binary, http } = services.hive.addresses;

async function deployThrough(settings) {
  const [name, driver] = [
    unique("reached"),
    new Driver("HiveView", { user: "etl", hive: { retries: 0, ...settings } }),
  ];
  await driver.up({ name, query: "SELECT 1" });
  expect(await hive.hasTable("default", name)).toBe(true);
  await driver.destroy();
}

test.concurrent.each([
  `jdbc:hive2://${binary}/default;`,
  `jdbc:hive2://${http}/;transportMode=http;httpPath=cliservice`,
  `http://${http}`,
])("%s is reached", async (url) => {
  await deployThrough({ url });
});

test("a server that hangs up is passed over for the next, on either transport", async () => {
  const [first, second] = [await startHiveProxy(cluster.hive.url), await startProxy(`http://${http}/cliservice`)];
  for (const proxy of [first, second]) proxy.intercept = () => "drop request";
  await deployThrough({ url: [first.url, second.url, cluster.hive.url] });
  expect([first.seen.length, second.seen.length]).toEqual([1, 1]);
  for (const proxy of [first, second]) proxy.close();
});

test("a login, or else the user, reaches both transports, and TLS is checked", async () => {
  const tls = certificate();
  const proxies = [await startHiveProxy(cluster.hive.url, tls), await startProxy(`http://${http}/cliservice`, tls)];
  for (const proxy of proxies) {
    const settings = { url: proxy.url, auth: { username: "alice", password: "pass-word" } };
    await expect(deployThrough(settings)).rejects.toThrow(/no trusted connection .* tls.ca/);
    expect(proxy.seen).toEqual([]);
    for (const [auth, login] of [
      [settings.auth, /alice.pass-word$/],
      [undefined, /etl.anonymous$/],
    ]) {
      proxy.reset();
      await deployThrough({ ...settings, auth, tls: { ca: tls.cert } });
      const [{ headers, body }] = proxy.seen;
      expect(headers ? atob(headers.authorization.slice(6)) : body.toString()).toMatch(login);
    }
    proxy.close();
  }
});

test("the metastore's passing trouble is tried again, and a lack of rights is not", async () => {
  const proxy = await startProxy(`http://${http}/cliservice`);
  const failFirstWrite = (message) => {
    const body = encodeCall("ExecuteStatement", { 0: struct({ 1: struct({ 1: i32(3), 5: text(message) }) }) });
    proxy.reset().intercept = ({ write }) => write && proxy.writes().length === 1 && { status: 200, body };
  };
  failFirstWrite("MetaException(message:Unable to create database managed directory)");
  await deployThrough({ url: proxy.url });
  failFirstWrite("MetaException(message:Permission denied)");
  await expect(deployThrough({ url: proxy.url })).rejects.toThrow("Check the rights of the user");
  proxy.close();
});

test("the wrong transport is an error that names the setting", async () => {
  await expect(deployThrough({ url: `jdbc:hive2://${http}`, timeout: "5s" })).rejects.toThrow(
    /transportMode in hadoop:cluster.hive.url/,
  );
  await expect(deployThrough({ url: `http://${binary}`, timeout: "5s" })).rejects.toThrow(
    /not serving .* hadoop:cluster.hive.url/,
  );
});
