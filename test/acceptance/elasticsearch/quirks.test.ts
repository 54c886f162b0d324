// Answers that the real servers give only rarely, given by a proxy before them.
import { expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { editing, through } from "../../support/proxy";
import { unique } from "../../support/sandbox";
import { elasticsearch, elasticsearch8, opensearch } from "../../support/servers/elasticsearch";

const typed = (name, type) => ({
  name,
  mappings: { properties: { n: { type } } },
  migration: "reindex",
  forceDestroy: true,
});

test.each(["acknowledged", "shards_acknowledged"])(
  "an index whose creation says %s: false is not forgotten",
  async (key) => {
    const late = editing((answer) => ({ ...answer, [key]: false }));
    const name = unique("late");
    const proxy = await through(elasticsearch.cluster, "elasticsearch", ({ method, url }) =>
      method === "PUT" && url === `/${name}` ? late : undefined,
    );
    const driver = new Driver("ElasticsearchIndex", proxy.cluster);
    await driver.converge({ name });
    expect(proxy.writes().filter((write) => write === `PUT /${name}`)).toHaveLength(1);
    await driver.destroy();
    expect(await elasticsearch.index(name)).toBeUndefined();
  },
);

test("a copy whose task vanishes is made again", async () => {
  let losses = 1;
  const lost = { status: 404, body: JSON.stringify({ error: { type: "resource_not_found_exception" } }) };
  const proxy = await through(elasticsearch.cluster, "elasticsearch", ({ url }) =>
    /^\/_tasks\/./.test(url) && losses-- > 0 ? lost : undefined,
  );
  const [driver, name] = [new Driver("ElasticsearchIndex", proxy.cluster), unique("lost")];
  await driver.up(typed(name, "long"));
  await elasticsearch.load(name, { a: { n: 1 } });
  await driver.converge(typed(name, "keyword"));
  expect([losses < 0, await elasticsearch.documents(name)]).toEqual([true, { a: { n: 1 } }]);
  await driver.destroy();
});

test("OpenSearch that claims to be 7.10.2 gets the same requests", async () => {
  const claiming = editing(
    (welcome) => void Object.assign(welcome.version, { number: "7.10.2", distribution: undefined }),
  );
  const proxy = await through(opensearch.cluster, "elasticsearch", ({ url }) => (url === "/" ? claiming : undefined));
  const [driver, name] = [new Driver("ElasticsearchIndex", proxy.cluster), unique("claim")];
  await driver.up(typed(name, "long"));
  await opensearch.load(name, { a: { n: 1 } });
  await driver.converge(typed(name, "keyword"));
  expect(await opensearch.documents(name)).toEqual({ a: { n: 1 } });
  await driver.destroy();
});

test("an alias whose removal the server skips is read back, and reported", async () => {
  const [name, first, second] = ["alias", "first", "second"].map(unique);
  for (const index of [first, second]) await elasticsearch.must("PUT", `/${index}`);
  const proxy = await through(elasticsearch.cluster, "elasticsearch");
  const driver = new Driver("ElasticsearchAlias", proxy.cluster);
  await driver.up({ name, indices: [first] });
  proxy.intercept = ({ url, body }) =>
    url === "/_aliases"
      ? { send: JSON.stringify({ actions: JSON.parse(body).actions.filter(({ add }) => add) }) }
      : undefined;
  await expect(driver.up({ name, indices: [second] })).rejects.toThrow(/accepted the change, but afterwards/);
  proxy.reset();
  await driver.converge({ name, indices: [second] });
  expect(Object.keys(await elasticsearch.resolve(name))).toEqual([second]);
  await driver.destroy();
  await elasticsearch.must("DELETE", `/${first},${second}`);
});

test("dotted names under subobjects: false stay as they are", async () => {
  const driver = new Driver("ElasticsearchIndex", elasticsearch8.cluster);
  const mappings = { subobjects: false, properties: { time: { type: "long" }, "time.max": { type: "long" } } };
  const name = unique("flat");
  await driver.converge({ name, mappings });
  expect((await elasticsearch8.index(name)).mappings).toMatchObject(mappings);
  await driver.destroy();
});
