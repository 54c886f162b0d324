import { describe, expect, test } from "vitest";
import { UNKNOWN } from "../../../dist/provider/core/values.js";
import { Driver } from "../../support/driver";

// Nothing listens here, and a preview never asks.
const entry = { url: "http://127.0.0.1:1" };
const cluster = { hdfs: entry, yarn: entry, oozie: entry, elasticsearch: entry, hbase: { thriftUrl: entry.url } };

const VALID = {
  HdfsFolder: { path: "/a" },
  HdfsFile: { path: "/a", content: "" },
  HbaseNamespace: { name: "n" },
  HbaseTable: { name: "t", families: { d: {} } },
  ElasticsearchIndex: { name: "i" },
  OozieCoordinator: { appPath: "/a" },
  YarnService: { name: "s", launch: { command: "x" } },
};
const preview = (kind, args, options) => new Driver(kind, cluster, options).preview({ ...VALID[kind], ...args });
const nested = (depth) => (depth ? { a: nested(depth - 1) } : 1);
const field = (f) => ({ mappings: { properties: { f } } });

const MISTAKES = {
  HdfsFolder: [
    [{ path: undefined }, "path is missing: it must be text."],
    [{ path: "apps" }, 'path is "apps", but it must be an absolute path'],
    [{ path: "hdfs://nn/apps" }, "with no scheme or host"],
    [{ path: "/" }, "must name something below the root"],
    [{ path: "/a/../b" }, 'must not hold "//", "." or ".."'],
    [{ path: "/a:b" }, "which HDFS forbids"],
    [{ path: `/${"é".repeat(128)}` }, "255 bytes"],
    [{ mode: 750 }, 'mode is 750, but it must be an octal string from "0000" to "1777", such as "0750".'],
    [{ mode: "2775" }, "must be an octal string"],
    [{ acls: [] }, 'acls is not a known key. Did you mean "acl"?'],
    [{ storage_policy: "HOT" }, 'Did you mean "storagePolicy"?'],
    [{ xyzzy: 1 }, "The known keys are path, owner,"],
    [{ quota: { name: 1 } }, 'quota.name is not a known key. Did you mean "names"?'],
    [{ quota: { space: "lots" } }, 'quota.space is "lots", but it must be a size'],
    [{ acl: ["user:bob:rx"] }, 'acl[0] is "user:bob:rx", but it must be an ACL entry'],
    [{ acl: ["user:bob:r--", "user:bob:rwx"] }, "each user and group once"],
    [{ mode: "0750", acl: ["other::r--"] }, "contradicts mode with other::r--"],
    [{ xattrs: { team: "x" } }, 'xattrs.team has a bad name: it must start with "user."'],
    [{ storagePolicy: "TEPID" }, "must be one of PROVIDED, COLD"],
    [{ timeout: "10" }, "must be a duration with a unit"],
    [{ adopt: "yes" }, 'adopt is "yes", but it must be true or false.'],
  ],
  HdfsFile: [
    [{ content: undefined }, "source is missing: it is needed unless content is set."],
    [{ source: "a" }, "cannot stand beside content"],
    [{ content: undefined, source: "/no/such/file" }, "/no/such/file, which does not exist"],
  ],
  HbaseNamespace: [
    [{ name: "default" }, "always exists"],
    [{ name: "a-b" }, 'must be letters, digits and "_"'],
  ],
  HbaseTable: [
    [{ name: "ns:t" }, "a namespace goes in namespace"],
    [{ families: {} }, "needs a family"],
    [{ families: { "a:b": {} } }, "families.a:b has a bad name"],
    [{ families: { d: { TTL: 1 } } }, 'families.d.TTL is not a known key. Did you mean "ttl"?'],
    [{ families: { d: { maxVersions: 1 } } }, 'Did you mean "minVersions" or "versions"?'],
    [{ families: { d: { ttl: "1 DAY" } } }, 'must be a duration such as "30d"'],
    [{ families: { d: { versions: 0 } } }, "must be at least 1"],
    [{ families: { d: { minVersions: 2 } } }, "must not be above versions"],
    [{ families: { d: { blockSize: 100 } } }, "1024 to 16777216 bytes"],
    [{ families: { d: { attributes: { TTL: "FOREVER" } } } }, "has an argument of its own"],
    [{ attributes: { MAX_FILESIZE: "1MB" } }, "at least 2097152 bytes"],
    [{ attributes: { DURABILITY: 1 } }, "attributes.DURABILITY is 1"],
    [{ attributes: { SPLITS: "a" } }, "use splits"],
    [{ splits: ["a", "\\x61"] }, "must not repeat a key"],
    [{ splits: { start: "b", end: "a", regions: 2 } }, "must have start below end"],
    [{ splits: { start: "a", end: "z", regions: 2.5 } }, "splits.regions is 2.5"],
    [{ splits: { start: "a", end: "z", count: 2 } }, "splits.regions is missing"],
    [{ splits: "a" }, "must be a list, or an object"],
  ],
  ElasticsearchIndex: [
    ...["*", "logs-*", "a,b", "<a-{now}>", "r:i"].map((name) => [{ name }, "must name one thing"]),
    ...["", "_all", "-a"].map((name) => [{ name }, "must not be empty, or start with"]),
    [{ name: ".." }, 'must not be "." or ".."'],
    [{ name: "Pages" }, "must be in lower case"],
    [{ aliases: { "a*": {} } }, "has a bad name"],
    [{ aliases: { i: {} } }, "is also one of its aliases"],
    [{ settings: { number_of_shard: 1 } }, 'did you mean "number_of_shards"?'],
    [{ settings: { number_of_shards: 0 } }, "from 1 to 1024"],
    [{ settings: { codec: "default", index: { codec: "best_compression" } } }, "is set twice"],
    [{ settings: { uuid: "x" } }, "is set by the server alone"],
    [
      field({ type: "keywrod" }),
      'mappings.properties.f.type is "keywrod", but it is no field type: did you mean "keyword"?',
    ],
    [field({ type: "text", analyser: "x" }), 'did you mean "analyzer"?'],
    [field("keyword"), "must be an object"],
    [{ mappings: { url: { type: "keyword" } } }, "must stand inside properties"],
    [{ mappings: nested(200) }, "mappings is nested more than 100 levels deep"],
    [{ definition: {}, settings: {} }, "cannot stand beside definition"],
    [{ definition: '{\n"settings": {]}' }, "at line 2, column 14"],
    [{ definition: "mapping: {}" }, 'definition.mapping is not a known key. Did you mean "mappings"?'],
    [{ definition: "./pages.json" }, "definition must be an object"],
    [{ definition: Buffer.from("{}", "utf16le").toString() }, "UTF-16"],
    [
      {
        definition: Array.from({ length: 12 }, (_, i) => `k${i}: &k${i} [${Array(9).fill(i ? `*k${i - 1}` : 1)}]`).join(
          "\n",
        ),
      },
      "over the limit",
    ],
  ],
  OozieCoordinator: [
    [{ appPath: "apps/x" }, "must be an absolute path or a URI"],
    [{ state: "paused" }, 'must be one of "running", "suspended"'],
    [{ properties: { YEAR: 1 } }, "Oozie's own constants"],
    [{ properties: { "user.name": "x" } }, "comes from user in hadoop:cluster"],
    [{ properties: { a: "\u0001" } }, "control character"],
    [{ properties: { a: [] } }, "must be text, or a number, or true or false"],
    [{ propertiesFile: "/tmp" }, "which is a folder"],
  ],
  YarnService: [
    [{ launch: undefined }, "launch is missing: it is needed unless submit is set."],
    [{ submit: { command: "x" } }, "cannot stand beside launch"],
    [{ launch: { command: "x", env: { "A B": "" } } }, "has a bad name"],
    [
      { launch: undefined, submit: { command: "x", memory: 512 } },
      "submit.memory is 512, but it must be a size of at least 1048576 bytes",
    ],
  ],
};

describe.each(Object.entries(MISTAKES))("%s", (kind, mistakes) => {
  test.each(mistakes.map(([args, message]) => [message, args]))("fails in preview: %s", async (message, args) => {
    await expect(preview(kind, args)).rejects.toThrow(message);
  });

  test("accepts an unknown value for any argument, and takes it for a change", async () => {
    const [, ...mentioned] = new Set([undefined, ...Object.keys(VALID[kind]), "timeout", "forceDestroy"]);
    for (const key of mentioned) {
      const driver = new Driver(kind, cluster);
      expect(await driver.preview({ ...VALID[kind], [key]: UNKNOWN })).toBe("create");
      driver.state = { ...VALID[kind], __hadoop: { format: 1, urn: driver.urn, token: "t", memo: {} } };
      expect(await driver.preview({ ...VALID[kind], [key]: UNKNOWN })).toBe(
        ["path", "name"].includes(key) ? "replace" : "update",
      );
    }
  });
});

test.each([
  ["HdfsFolder", { mode: UNKNOWN, acl: [UNKNOWN, "user:a:r-x"], quota: { space: UNKNOWN } }],
  [
    "HbaseTable",
    {
      families: { d: UNKNOWN, e: { ttl: UNKNOWN, versions: UNKNOWN, minVersions: 2 } },
      splits: { start: UNKNOWN, end: "0", regions: UNKNOWN },
    },
  ],
  ["ElasticsearchIndex", { settings: { number_of_shards: UNKNOWN }, ...field(UNKNOWN), aliases: { a: UNKNOWN } }],
  ["ElasticsearchIndex", { definition: UNKNOWN }],
  ["OozieCoordinator", { propertiesFile: UNKNOWN, properties: { a: UNKNOWN }, triggers: [UNKNOWN] }],
  ["YarnService", { launch: { command: UNKNOWN, env: UNKNOWN } }],
])("%s passes over unknown values inside %j", async (kind, args) => {
  expect(await preview(kind, args)).toBe("create");
});

test("a mistake beside an unknown value still shows", async () => {
  await expect(preview("HbaseTable", { families: { d: { ttl: UNKNOWN, versoins: 1 } } })).rejects.toThrow(
    'Did you mean "versions"?',
  );
});

test("a secret's value is not shown", async () => {
  const attempt = preview("HdfsFolder", { quota: { space: "abc" } }, { secrets: [["quota"]] });
  await expect(attempt).rejects.toThrow("quota.space is [secret], but it must be a size");
});

test.each([
  [{}, "hadoop:cluster has no hdfs entry. Add it with: pulumi config set --path hadoop:cluster.hdfs.url"],
  [{ hdsf: entry }, 'hadoop:cluster.hdsf is not a known key. Did you mean "hdfs"?'],
  [{ hdfs: { url: "nn:9870" } }, "hadoop:cluster.hdfs.url must be an http or https address"],
  [{ hdfs: { url: "http://me:hunter2@nn" } }, /^(?!.*hunter2).*with no password/],
  [{ hdfs: entry, auth: { username: "u", password: { enb: "X" } } }, 'Did you mean "env"?'],
  [{ hdfs: entry, hbase: {} }, "hadoop:cluster.hbase.url is missing: it is needed unless thriftUrl is set."],
])("the cluster setting %j fails in preview", async (settings, message) => {
  await expect(new Driver("HdfsFolder", settings).preview(VALID.HdfsFolder)).rejects.toThrow(message);
});

test("state from a newer release is refused", async () => {
  const driver = Object.assign(new Driver("HdfsFolder", cluster), { state: { path: "/a", __hadoop: { format: 2 } } });
  await expect(driver.preview(VALID.HdfsFolder)).rejects.toThrow("a newer release of pulumi-hadoop");
});
