import { afterAll, expect, test, vi } from "vitest";
import { resourceManagerUrls, webHdfsUrls } from "../../../provider/connection/discovery";
import { HadoopConf } from "../../../provider/connection/hadoop-conf";
import { configurationXml } from "../../../provider/oozie/xml";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
vi.stubEnv("HADOOP_CONF_DIR", scratch.path);
vi.stubEnv("WEB_PORT", "81");
afterAll(() => vi.unstubAllEnvs());

const load = (...texts) =>
  HadoopConf.load(
    texts.map((text, index) => scratch.write(`${index}.xml`, text)),
    "--configFile",
  );
const ref = (name) => `\${${name}}`;
const PLAIN = { "fs.defaultFS": "hdfs://nn:8020", "dfs.namenode.http-address": "0.0.0.0:50070" };
const HA = {
  "fs.defaultFS": "hdfs://lake",
  "dfs.nameservices": "lake, pond",
  "dfs.ha.namenodes.lake": "a,\n b",
  "dfs.namenode.rpc-address.lake.a": "one:8020",
  "dfs.namenode.http-address.lake.a": "one:1",
  "dfs.namenode.https-address.lake.a": "one:2",
  "dfs.namenode.rpc-address.lake.b": "two:8020",
  "dfs.namenode.http-address.pond": "three:3",
};

test.each([
  [PLAIN, undefined, ["http://nn:50070"]],
  [PLAIN, "hdfs://", ["http://nn:50070"]],
  [PLAIN, "hdfs://nn", ["http://nn:50070"]],
  [{ ...PLAIN, "dfs.namenode.http-address": "nn:1" }, "hdfs://elsewhere:8020", ["http://elsewhere:9870"]],
  [{ "fs.default.name": "nn:8020" }, undefined, ["http://nn:9870"]],
  [{}, "swebhdfs://nn:5", ["https://nn:5"]],
  [{}, undefined, undefined],
  [HA, undefined, ["http://one:1", "http://two:9870"]],
  [HA, "hdfs://pond", ["http://three:3"]],
  [HA, "hdfs://one:8020", ["http://one:1"]],
  [{ ...HA, "dfs.http.policy": "HTTPS_ONLY" }, undefined, ["https://one:2", "https://two:9871"]],
  [
    { ...PLAIN, host: "web", "dfs.namenode.http-address": `${ref("host")}:${ref("env.WEB_PORT:-80")}` },
    undefined,
    ["http://web:81"],
  ],
])("the addresses of case %#", (properties, fileSystem, urls) => {
  expect(webHdfsUrls(load(configurationXml(properties)), fileSystem)).toEqual(urls);
});

test.each([
  [{ "fs.defaultFS": "viewfs://all" }, /viewfs:\/\/all is not HDFS/],
  [{ "fs.defaultFS": `hdfs://${ref("unset")}` }, /which is not valid/],
  [{ "fs.defaultFS": ref("a"), a: ref("b"), b: ref("a") }, /never end/],
  [{ ...HA, "dfs.ha.namenodes.lake": "c" }, /has no dfs.namenode.http-address.lake.c/],
])("%j is refused", (properties, message) => {
  expect(() => webHdfsUrls(load(configurationXml(properties)))).toThrow(message);
});

const rm = (settings) =>
  Object.fromEntries(Object.entries(settings).map(([key, value]) => [`yarn.resourcemanager.${key}`, value]));
const PAIR = { "ha.enabled": "true", "ha.rm-ids": "a, b", "hostname.a": "one" };

test.each([
  [{}, undefined],
  [rm({ hostname: "0.0.0.0" }), undefined],
  [rm({ hostname: "rm" }), ["http://rm:8088"]],
  [rm({ address: "rm:8032", "webapp.address": "0.0.0.0:1" }), ["http://rm:1"]],
  [rm({ hostname: "rm", "webapp.address": `${ref("yarn.resourcemanager.hostname")}:2` }), ["http://rm:2"]],
  [rm({ ...PAIR, "webapp.address.b": "two:3" }), ["http://one:8088", "http://two:3"]],
  [
    { ...rm({ ...PAIR, "webapp.https.address.b": "two:4" }), "yarn.http.policy": "HTTPS_ONLY" },
    ["https://one:8090", "https://two:4"],
  ],
])("the ResourceManagers of case %#", (properties, urls) => {
  expect(resourceManagerUrls(load(configurationXml(properties)))).toEqual(urls);
});

test("a ResourceManager id without an address is named", () => {
  expect(() => resourceManagerUrls(load(configurationXml(rm(PAIR))))).toThrow("no yarn.resourcemanager.hostname.b");
});

test("later files win except over final values, includes are followed, and UTF-16 is read", () => {
  scratch.write("part.xml", '<configuration><property name="c" value="included"/></configuration>');
  const first = `<configuration xmlns:xi="http://www.w3.org/2001/XInclude">
    <property><name> a </name><value>\n first </value><final>true</final></property>
    <property><name>b</name><value>first</value></property>
    <xi:include href="part.xml"/><xi:include href="absent.xml"><xi:fallback/></xi:include></configuration>`;
  const conf = load(first, Buffer.from(`\ufeff${configurationXml({ a: "second", b: "second" })}`, "utf16le"));
  expect(conf.names().map((name) => conf.get(name))).toEqual(["first", "second", "included"]);
});

test("a file that is broken, of another kind, or includes itself is named", () => {
  expect(() => load("<configuration><property>")).toThrow(/0\.xml: the XML cannot be read/);
  expect(() => load("<workflow-app/>")).toThrow(/0\.xml holds <workflow-app>/);
  expect(() => load('<configuration><include href="0.xml"/></configuration>')).toThrow(/0\.xml is past the limit/);
});
