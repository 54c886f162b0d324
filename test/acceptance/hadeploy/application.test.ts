import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, inject, test } from "vitest";
import { Stack } from "../../support/engine";
import { cluster, services, unique } from "../../support/sandbox";
import { elasticsearch } from "../../support/servers/elasticsearch";
import { hbase } from "../../support/servers/hbase";
import { hdfs } from "../../support/servers/hdfs";
import { hive } from "../../support/servers/hive";
import { files } from "../../support/servers/host";
import { kafka, settled } from "../../support/servers/kafka";
import { yarn } from "../../support/servers/yarn";
import { command } from "../../support/ways";
import { changesIn, hostsText, OWNED, team } from "./support";

const ROOT = join(import.meta.dirname, "../../..");
const app = unique("had");
const site = (settings) =>
  `<configuration>${Object.entries(settings)
    .map(([name, value]) => `<property><name>${name}</name><value>${value}</value></property>`)
    .join("")}</configuration>`;
const portOf = (address) => address.split(":").at(-1);

const { folder, env, write, run, must } = team({
  "infra.yml": `${hostsText("machine", "edge1")}
host_groups: [{ name: zookeepers, hosts: [machine] }]
hdfs_relay: { host: machine, user: ${cluster.user} }
hbase_relay: { host: machine }
hive_relay: { host: machine, become_user: ${cluster.user} }
kafka_relay: { host: machine, zk_host_group: zookeepers, kafka_version: "2.0.0" }
yarn_relay: { host: edge1, rm_endpoint: "${new URL(cluster.yarn.url).host}" }
elasticsearch_servers: [{ name: main, relay_host: edge1, url: "${cluster.elasticsearch.url}" }]
ranger_relay: { host: edge1, ranger_url: "${cluster.ranger.url}", ranger_username: admin, ranger_password: ${cluster.ranger.auth.password} }
`,
  "app.yml": `
include: infra.yml
vars:
  app: ${app}
  home: /apps/\${app}
  versions: 3
  searchable: yes
folders:
  - { scope: hdfs, path: "\${home}", ${OWNED}, mode: "0755", ranger_policy: { permissions: [{ groups: [public], accesses: [read] }] } }
  - { scope: hdfs, path: "\${home}/data", ${OWNED}, mode: "0777" }
  - { scope: machine, path: "/opt/\${app}", owner: outsider, group: users, mode: "0755" }
trees:
  - { scope: hdfs, src: "tmpl://conf", dest_folder: "\${home}/conf", ${OWNED}, file_mode: "0644", folder_mode: "0755" }
files:
  - { scope: machine, src: "file://app.jar", dest_folder: "/opt/\${app}", owner: outsider, group: users, mode: "0644", notify: ["yarn://\${app}"] }
  - { scope: hdfs, src: "node://machine/opt/\${app}/app.jar", dest_folder: "\${home}", ${OWNED}, mode: "0644" }
hbase_namespaces: [{ name: "\${app}" }]
hbase_tables:
  - { namespace: "\${app}", name: visits, column_families: [{ name: d, properties: { maxVersions: <<versions>>, cacheBloomsOnWrite: true } }], properties: { durability: ASYNC_WAL } }
hbase_datasets: [{ namespace: "\${app}", table: visits, src: "file://rows.json" }]
hive_databases: [{ name: "\${app}" }]
hive_tables:
  - { database: "\${app}", name: raw, external: yes, location: "\${home}/data", fields: [{ name: url, type: string }], delimited: { fields_terminated_by: '\\t' } }
kafka_topics: [{ name: "\${app}", partition_factor: 2, replication_factor: 1, properties: { retention.ms: 86400000 } }]
elasticsearch_templates:
  - { server: main, name: "\${app}", definition: { index_patterns: ["\${app}*"], settings: { index: { number_of_replicas: 0 } } } }
elasticsearch_indices:
  - { server: main, name: "\${app}", definition: '{ "settings": { "index": { "number_of_shards": 1 } } }', when: <<searchable>> }
yarn_services: [{ name: "\${app}", launching_cmd: "sandbox-submit \${app}" }]
`,
  "app.jar": "one",
  "conf/job.properties": "{% if app %}\nname={{ app }}\nuser={{ ansible_user_id }}\n{% endif %}\n",
  "rows.json": '{ "r": { "d": { "q": "v" } } }',
});

beforeAll(async () => {
  const relayHas = {
    "hadoop/conf/core-site.xml": site({ "fs.defaultFS": `hdfs://${services.hdfs.addresses.rpc}` }),
    "hadoop/conf/hdfs-site.xml": site({ "dfs.namenode.http-address": services.hdfs.addresses.http }),
    "hbase/conf/hbase-site.xml": site({
      "hbase.regionserver.thrift.http": true,
      "hbase.regionserver.thrift.ipaddress": "127.0.0.1",
      "hbase.regionserver.thrift.port": portOf(cluster.hbase.thriftUrl),
    }),
    "hive/conf/hive-site.xml": site({
      "hive.metastore.uris": "thrift://127.0.0.1:9083",
      "hive.server2.thrift.port": portOf(cluster.hive.url),
    }),
    "kafka/conf/server.properties": `listeners=PLAINTEXT://${services.kafka.addresses.broker}\n`,
  };
  await expect(run("deploy"), "with no configuration on the relay").resolves.toMatchObject({
    code: 1,
    text: expect.stringMatching(
      /infra.yml:\d+:\d+: the configuration on machine does not tell where hdfs is.*cluster: \{ hdfs/,
    ),
  });
  for (const [name, text] of Object.entries(relayHas)) await files.write("machine", `/etc/${name}`, text);
});

const applications = async () =>
  (await yarn.named(app)).sort((a, b) => a.startedTime - b.startedTime).map(({ state }) => state);

test("the first deploy takes over what is there, with its data, and launches nothing", async () => {
  await hdfs.write(`/apps/${app}/data/part-0`, "http://a\n");
  await hive.sql(`CREATE DATABASE ${app}`);
  await hive.sql(
    `CREATE EXTERNAL TABLE ${app}.raw (url string) ROW FORMAT DELIMITED FIELDS TERMINATED BY '\\t' LOCATION '/apps/${app}/data'`,
  );
  await elasticsearch.put(app, "1", { kept: true });
  const { fileId } = await hdfs.status(`/apps/${app}/data`);

  expect(changesIn(await must("preview"))).toEqual([expect.stringMatching(/to create/)]);
  expect(await kafka.exists(app)).toBe(false);
  await must("deploy");
  expect(await hdfs.status(`/apps/${app}/data`)).toMatchObject({ fileId, owner: "etl" });
  expect([await hive.rows(`SELECT url FROM ${app}.raw`), await elasticsearch.documents(app)]).toEqual([
    [["http://a"]],
    { 1: { kept: true } },
  ]);
  expect(await hdfs.text(`/apps/${app}/conf/job.properties`)).toBe(`name=${app}\nuser=root\n`);
  expect([await hdfs.text(`/apps/${app}/app.jar`), await files.stat("machine", `/opt/${app}/app.jar`)]).toEqual([
    "one",
    "regular file 644 outsider:users",
  ]);
  expect([await hbase.cells(`${app}:visits`), (await kafka.layout(app)).length, await applications()]).toEqual([
    { r: { "d:q": "v" } },
    2,
    [],
  ]);
  expect(changesIn(await must("preview"))).toEqual([]);
});

test("start launches; a new jar restarts it once, and only while it runs", async () => {
  await must("start");
  expect(await must("status")).toMatch(/service +healthy +RUNNING/);
  await must("deploy", "--scope", "yarn");
  write({ "app.jar": "two" });
  await must("deploy");
  expect(await applications()).toEqual(["KILLED", "RUNNING"]);
  await must("stop");
  write({ "app.jar": "three" });
  await must("deploy");
  expect([await applications(), await hdfs.text(`/apps/${app}/app.jar`)]).toEqual([["KILLED", "KILLED"], "three"]);
  await must("start");
});

test("convert writes a program that compiles, keeps variables as config, and changes nothing on the stack", async () => {
  const { code, text } = await command(["convert", "--src", "app.yml", "--dir", "out"], { cwd: folder, env });
  expect(code, text).toBe(0);
  const out = join(folder, "out");
  const program = readFileSync(join(out, "index.ts"), "utf8");
  for (const piece of [
    'const app = config.require("app")',
    'config.requireNumber("versions")',
    "path: `/apps/${app}/data`",
    'local("../app.jar")',
    "written in: searchable",
  ]) {
    expect(program).toContain(piece);
  }
  mkdirSync(join(out, "node_modules"));
  symlinkSync(ROOT, join(out, "node_modules/pulumi-hadoop"));
  for (const name of ["@pulumi", "@types", "typescript"])
    symlinkSync(join(ROOT, "node_modules", name), join(out, "node_modules", name));
  execFileSync(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), "-p", out], { stdio: "inherit" });

  const exported = Object.fromEntries(
    [...text.matchAll(/export (\w+)='(.*)'/g)].map(([, name, value]) => [name, value]),
  );
  const cli = inject("pulumi");
  const PATH = `${join(cli, "..")}:${env.PATH}`;
  const stack = new Stack(
    { cli, folder: out, env: { ...env, ...exported, PATH, PULUMI_DEBUG_COMMANDS: "true" } },
    /--create (\S+)/.exec(text)[1],
  );
  expect(readFileSync(join(out, `Pulumi.${stack.name}.yaml`), "utf8")).not.toContain(cluster.ranger.auth.password);
  expect((await stack.must("preview", "--refresh", "--run-program")).changes).toEqual({});
  expect((await stack.must("preview", "--config", "versions=5")).changes).toEqual({
    [`hbase table ${app}:visits`]: "update",
  });
});

test("remove lists the data and asks; with --yes all goes", async () => {
  const { code, text } = await run("remove");
  expect([code, text]).toEqual([1, expect.stringContaining("give --yes")]);
  expect(text).toContain(`folder hdfs:/apps/${app}/data, WITH ITS DATA: 1 file and 9 bytes in all, with part-0`);
  expect(text).toMatch(/index main:\w+, WITH ITS DATA: 1 document/);
  expect(await applications()).toContain("RUNNING");

  await must("remove", "--yes");
  await settled(async () => !(await kafka.exists(app)));
  expect([
    await hdfs.status(`/apps/${app}`),
    await files.stat("machine", `/opt/${app}`),
    await hbase.namespace(app),
  ]).toEqual([undefined, undefined, undefined]);
  expect([await hive.hasDatabase(app), await elasticsearch.names(app), await yarn.alive(app)]).toEqual([false, [], []]);
  expect(await must("remove")).toContain("nothing to remove");
});
