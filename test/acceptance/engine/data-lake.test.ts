import { expect, inject, test } from "vitest";
import { exampleProject } from "../../support/engine";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { elasticsearch } from "../../support/servers/elasticsearch";
import { hbase } from "../../support/servers/hbase";
import { hdfs } from "../../support/servers/hdfs";
import { hive } from "../../support/servers/hive";
import { kafka, settled } from "../../support/servers/kafka";

const scratch = scratchFolder();

test("the data lake's second release changes all four stores in place, and their data stays", async () => {
  const name = unique("lake");
  const app = `orders_${name}`;
  const stack = await exampleProject(inject("pulumi"), scratch.path, "data-lake").stack(name, cluster);
  await stack.must("up", "--config", "disposable=true");

  await kafka.send(`${app}.events`, [{ partition: 1, key: "1", value: "ordered" }]);
  await hdfs.write(`/data/${app}/day=2024-01-01/part-0`, "1,NO,250.00\n2,FR,9.99\n");
  await hive.sql(`ALTER TABLE ${app}.orders ADD PARTITION (day='2024-01-01')`);
  await hbase.put(`${app}:countries`, "NO", "d:orders", "1");
  await elasticsearch.put(app, "1", { country: "no", note: "Leave it at the door" });

  const { changes } = await stack.must("up", "--config", "release=2");
  expect(changes).toEqual({
    events: "update",
    orders: "update",
    "large-orders": "update",
    countries: "update",
    search: "update",
  });
  await stack.must("preview", "--refresh", "--expect-no-changes");

  expect([await kafka.messages(`${app}.events`), (await kafka.layout(`${app}.events`)).length]).toEqual([
    ["1 1 ordered"],
    4,
  ]);
  expect(await hive.rows(`SELECT country, total, coupon FROM ${app}.large_orders`)).toEqual([["NO", 250, null]]);
  expect((await hbase.cells(`${app}:countries`)).NO).toEqual({
    "d:currency": "NOK",
    "d:dialling": "047",
    "d:name": "Norway",
    "d:orders": "1",
  });
  expect(await elasticsearch.documents(app)).toEqual({ 1: { country: "NO", note: "Leave it at the door" } });
  expect((await elasticsearch.must("GET", `/${app}/_count?q=note:door`)).count).toBe(1);

  await stack.must("destroy");
  await settled(async () => !(await kafka.exists(`${app}.events`)));
  expect([await hive.hasDatabase(app), await hbase.namespace(app), await elasticsearch.names(app)]).toEqual([
    false,
    undefined,
    [],
  ]);
});
