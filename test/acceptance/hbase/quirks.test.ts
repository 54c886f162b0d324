// Answers of other set-ups, given by a proxy before the real server.
import { expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { editing, through } from "../../support/proxy";
import { unique } from "../../support/sandbox";
import { hbase, restOnly } from "../../support/servers/hbase";

test("REST does not rewrite a family that has an encryption key", async () => {
  const proxy = await through(restOnly, "hbase");
  const [driver, name] = [new Driver("HbaseTable", proxy.cluster), unique("keyed")];
  await driver.up({ name, families: { d: {} } });
  const keyed = editing(({ ColumnSchema: [family] }) => void Object.assign(family, { ENCRYPTION_KEY: "\ufffd" }));
  proxy.reset().intercept = ({ url }) => (url.includes("/schema") ? keyed : undefined);
  await expect(driver.up({ name, families: { d: { versions: 2 } } })).rejects.toThrow(
    /encryption key of family d.*thriftUrl/,
  );
  expect(proxy.writes()).toEqual([]);
  proxy.reset();
  await driver.destroy();
});

test("a table that another creator wins is not taken", async () => {
  const name = unique("raced");
  const proxy = await through(restOnly, "hbase", async ({ write, url }) => {
    if (!write || !url.includes(`${name}/schema`)) return undefined;
    await hbase.setFamilies(name, { name: "theirs" });
    return { status: 304 };
  });
  await expect(new Driver("HbaseTable", proxy.cluster).up({ name, families: { d: {} } })).rejects.toThrow(
    /has no owner mark/,
  );
});

test("a read-only REST server is named as the cause", async () => {
  const proxy = await through(restOnly, "hbase", ({ write }) =>
    write ? { status: 403, body: "Forbidden\r\n" } : undefined,
  );
  await expect(new Driver("HbaseNamespace", proxy.cluster).up({ name: unique("readonly") })).rejects.toThrow(
    /hbase.rest.readonly/,
  );
});
