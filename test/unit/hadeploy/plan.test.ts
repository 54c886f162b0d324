import { describe, expect, test } from "vitest";
import { dependenciesIn } from "../../../dist/provider/hadeploy/plan/types.js";
import { declarationsIn, described, everything, INFRA, OWNED } from "./support";

const planOf = (text, files = {}, options = {}) => described({ "main.yml": INFRA + text, ...files }, options).plan();
const TREE = 'owner: etl, group: etl, file_mode: "0640", folder_mode: "0750"';

describe("the description with every key", async () => {
  const plan = await everything({ vaultPassword: "open sesame" }).plan();
  const declared = declarationsIn(plan);

  test.each(
    Object.entries({
      "user edges:etl @edge2": {
        name: "etl",
        host: "edge2",
        become: "etl",
        groups: ["analysts", "users"],
        sudo: ["ALL=(hdfs,hive) NOPASSWD: ALL"],
        authorizedKeys: ["ssh-ed25519 AAAAC3Nza ci"],
      },
      "file edges:/etc/clicks.conf @edge1": { vars: { app: "clicks", inventory_hostname: "edge1" }, render: "ansible" },
      "file hdfs:/apps/clicks/clicks-2.1-SNAPSHOT-dist.zip": {
        source: {
          maven: "com.acme:clicks:2.1-SNAPSHOT",
          classifier: "dist",
          extension: "zip",
          repository: "https://maven.example.com/snapshots",
        },
      },
      "file hdfs:/apps/clicks/geo.db": {
        source: { auth: { username: "u", password: "s3cr3t t0ken" }, tls: { verify: false } },
      },
      "file hdfs:/apps/clicks/hosts": { source: { host: "edge2", path: "/etc/hosts" } },
      "tree hdfs:/apps/clicks/site": { render: "none", fileMode: "0644" },
      "hbase table clicks:visits": {
        attributes: { REGION_REPLICATION: 1, DURABILITY: "ASYNC_WAL" },
        families: { d: { versions: 3, ttl: 86400, compression: "GZ", attributes: { CACHE_BLOOMS_ON_WRITE: true } } },
        splits: { start: "\\x00", end: "\\xFF", regions: 4 },
      },
      "dataset clicks:visits from file://rows.json": {
        addRows: false,
        addValues: true,
        updateValues: true,
        deleteRows: false,
      },
      "hive table clicks.raw": {
        delimited: { fields: "\t", collectionItems: "\x02", lines: "\n", nullAs: "" },
        allowRecreate: true,
      },
      "hive table clicks.sorted": {
        allowUnsafeAlter: true,
        properties: { version: "1.0" },
        clusteredBy: { sortedBy: [{ direction: "DESC" }] },
      },
      "topic placed": {
        assignments: [
          [1001, 1002],
          [1002, 1001],
        ],
      },
      "template logs:logs": { legacy: true },
      "kafka policy APP[_clicks_]": { allow: [{ users: ["etl"], conditions: { "ip-range": ["10.0.0.1"] } }] },
      "hive policy APP[functions]": { service: "prod_hive", resources: { database: ["clicks"], udf: ["*"] } },
      "service stream": {
        state: "current",
        launch: {
          killCommand: "./kill.sh",
          kerberos: { principal: "etl", keytab: "~/.pulumi-hadoop/keytabs/yarn.keytab" },
        },
      },
      "keytab yarn": { path: "~/.pulumi-hadoop/keytabs/yarn.keytab", mode: "0400" },
      "topology counter": { drain: "5s", launch: { host: "edge2", become: "etl" } },
      "unit edge1:api": {
        name: "api.service",
        folder: "/usr/lib/systemd/system",
        state: "current",
        onTrigger: "reload",
      },
      "program theirs/own": {
        fileName: "own_prg",
        supervisor: "/etc/supervisord.conf",
        config: "[program:own]\nuser=etl\ncommand=/opt/clicks/own\n",
      },
      "program main/worker": {
        config: expect.stringContaining("exitcodes=0,2\nredirect_stderr=true\nenvironment=A=1,B=2\n"),
      },
    }),
  )("declares %s", (name, args) => expect(declared[name]).toMatchObject(args));

  test("reaches each service through its relay", () => {
    expect(plan.clusters.cluster).toMatchObject({
      hosts: { edge1: { jump: "gate" }, edge2: { port: 2222, password: "hunter22" }, zk1: { user: "strongest" } },
      hdfs: { url: ["http://nn1:9870", "http://nn2:9870"], via: "edge1", user: "hdfs" },
      yarn: { auth: { kerberos: { principal: "etl", keytab: { file: expect.stringMatching(/^\/.*etl.keytab$/) } } } },
      ranger: { auth: { username: "admin" }, tls: { ca: { file: expect.stringContaining("ca.pem") } } },
    });
    expect(plan.clusters["search logs"].elasticsearch).toMatchObject({ via: "edge1", tls: { verify: false } });
  });

  test("knows every password for a secret, and names what it does not use", () => {
    expect(plan.secrets).toEqual(
      expect.arrayContaining(["hunter22", "hunter33", "hunter44", "hunter55", "hunter66", "$6$a$b", "s3cr3t t0ken"]),
    );
    expect(plan.notices.join()).toMatch(/no effect: async, cache_folder, .*report_file, source_host_credentials/);
  });

  test("orders by real dependencies", () => {
    const dependencies = dependenciesIn(plan);
    const of = (stem) => dependencies.of(plan.parts.find((part) => part.stem === stem));
    const own = (stem) => of(stem).own.filter((other) => !other.includes(" policy "));
    expect(own("file edge1:/opt/clicks/app.jar")).toEqual(["folder edge1:zk1:/opt/clicks"]);
    expect(own("hbase table clicks:visits")).toEqual(["namespace clicks"]);
    expect(own("hive table clicks.raw")).toEqual(["database clicks"]);
    expect([own("index logs:logs-1"), own("index pages:pages"), own("topic clicks")]).toEqual([
      ["template logs:logs"],
      [],
      [],
    ]);
    expect([of("service stream").waitsForData, dependencies.data]).toEqual([
      true,
      expect.arrayContaining(["topic clicks", "hive table clicks.raw"]),
    ]);
    expect(plan.parts.filter(({ triggers }) => triggers.includes("file edge1:/opt/clicks/app.jar"))).toHaveLength(4);
  });

  test.each([
    [{ scope: ["kafka"] }, /^topic /],
    [{ scope: ["edge2"] }, /^tree edge2:/],
    [{ scope: ["files"], noScope: ["edge2", "edges", "edge1"] }, /^folder edge1:zk1/],
    [{ scope: ["hive", "files"], noScope: ["files"] }, /^(database|hive table) /],
  ])("with %j declares only %s", async (scopes, pattern) => {
    const names = Object.keys(declarationsIn(await everything(scopes).plan()));
    expect(names).toEqual(Object.keys(declared).filter((name) => pattern.test(name)));
  });
});

test("a tree stands in for a folder at its path, and a second tree is laid over it", async () => {
  const text = `
folders: [{ scope: hdfs, path: /app/, ${OWNED}, no_remove: yes }]
trees:
  - { scope: hdfs, src: "file://base", dest_folder: /app, ${TREE} }
  - { scope: hdfs, src: "tmpl://prod", dest_folder: /app, ${TREE} }`;
  const plan = await planOf(text, { "base/a": "", "base/b[1]": "", "prod/b[1]": "", "prod/c/d": "" });
  const [tree, over] = ["tree hdfs:/app", "tree hdfs:/app from tmpl://prod"];
  expect(Object.keys(declarationsIn(plan))).toEqual([tree, `${over} @b[1]`, `${over} @c`, `${over} @c/d`]);
  expect([plan.parts[0].noRemove, declarationsIn(plan)[tree].exclude]).toEqual([true, ["/b\\[1\\]", "/c/d"]]);
});

test("what the description puts on a node goes to HDFS from its own source", async () => {
  const text = `
trees: [{ scope: both, src: "file://base", dest_folder: /opt/app, ${TREE} }]
files: [{ scope: hdfs, src: "node://a/opt/app/lib/x.jar", dest_folder: /app, ${OWNED} }]`;
  expect(declarationsIn(await planOf(text, { "base/lib/x.jar": "" }))["file hdfs:/app/x.jar"].source).toMatch(
    /base\/lib\/x.jar$/,
  );
});

test("{{ }} sees final values, through other variables and for each host", async () => {
  const text = `
vars: { base: "/home/{{ ansible_user }}", leaf: early }
folders: [{ scope: both, path: "{{ base }}/{{ leaf | upper }}", ${OWNED} }]
vars: { leaf: late }`;
  expect(Object.values(declarationsIn(await planOf(text))).map(({ host, path }) => `${host}:${path}`)).toEqual([
    "a:/home/etl/LATE",
    "b:/home/ops/LATE",
  ]);
});

test("an item is known by what {{ }} comes to, where that needs no host", async () => {
  const text = `vars: { user: joe }\nfolders: [{ scope: hdfs, path: /home/joe, ${OWNED} }, { scope: hdfs, path: "/home/{{ user }}/a", ${OWNED} }]`;
  expect((await planOf(text)).parts[1]).toMatchObject({
    stem: "folder hdfs:/home/joe/a",
    inside: ["folder hdfs:/home/joe"],
  });
});

test("a scope may join, narrow and leave out", async () => {
  const { clusters } = await planOf(`folders: [{ scope: "all:&both:!a", path: /a, ${OWNED} }]`);
  expect(Object.values(clusters.cluster.hostGroups)).toEqual([["b"]]);
});

const file = (more) => `files: [{ scope: a, dest_folder: /a, ${OWNED}, ${more} }]`;

test.each([
  [file('src: "file://nothing"'), /main.yml:9:\d+: nothing is in none of local_files_folders/],
  [file('src: "ftp://a/b"'), /src must start with one of file:/],
  [file('src: "mvn://corp/a/b/1"'), /no Maven repository "corp"/],
  [file('src: "node://a/b"'), /and the scope hdfs/],
  [
    `${file('src: "file://main.yml", notify: ["yarn://straem"]')}\nyarn_services: [{ name: stream, launching_cmd: a }]`,
    /Did you mean "yarn:\/\/stream"/,
  ],
  [`folders: [{ scope: bth, path: /a, ${OWNED} }]`, /:9:13: no host or group "bth" is declared. Did you mean "both"/],
  [`folders: [{ scope: hdfs, path: a, ${OWNED} }]`, /:9:26: folder hdfs:a: path must/],
  [`folders: [{ scope: a, path: "/{{ nope }}", ${OWNED} }]`, /:9:11: nope is undefined/],
  [`vars: { x: "{{ y }}", y: "{{ x }}" }\nfolders: [{ scope: a, path: "/{{ x }}", ${OWNED} }]`, /loop: x > y > x/],
  ["hbase_tables: [{ namespace: ns, name: t, column_families: [{ name: d }] }]", /no HBase namespace "ns"/],
  [
    "hbase_namespaces: [{ name: n1 }]\nhbase_tables: [{ namespace: n1, name: t, no_remove: yes, column_families: [{ name: d }] }]",
    /needs the same on the namespace/,
  ],
  [
    "hbase_tables: [{ namespace: default, name: t, column_families: [{ name: d, properties: { maxVersion: 1 } }] }]",
    /Did you mean "maxVersions"/,
  ],
  [
    "kafka_topics: [{ name: t, partition_factor: 1, replication_factor: 1 }]",
    /needs kafka_relay, or that service's address under cluster.kafka/,
  ],
  ["cluster: { hdfs: { urll: a } }", /:9:1: cluster.hdfs.urll is not a known key/],
  [
    `host_overrides: [{ name: a, become_method: su }]\nfolders: [{ scope: a, path: /a, ${OWNED} }]`,
    /only sudo is supported/,
  ],
])("mistake %#: %.50j", (text, message) => expect((async () => planOf(text))()).rejects.toThrow(message));
