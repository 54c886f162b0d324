import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { accessesOf, HIERARCHIES } from "../../../dist/provider/ranger/services.js";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { ranger } from "../../support/servers/ranger";

const driverOf = (settings = cluster) => new Driver("RangerPolicy", settings);
const read = (users) => ({ users, accesses: ["read"] });
const onPath = (more) => ({
  name: unique("p"),
  type: "hdfs",
  resources: { path: `/${unique("p")}` },
  allow: [read(["a"])],
  ...more,
});
const live = ({ name, zone }) => ranger.policy("cl1_hdfs", name, zone);

const SHAPES = Object.entries(HIERARCHIES).flatMap(([type, all]) => all.map((levels) => [type, levels]));

test.each(SHAPES)(
  "Ranger's validator takes a %s policy on %j, with every access and every kind of rule",
  async (type, levels) => {
    const rule = (users) => [
      { users, groups: ["g"], roles: ["r"], accesses: accessesOf(type).map((name) => name.toUpperCase()) },
    ];
    const args = {
      name: `${unique("p")} /a?b&c=é`,
      type,
      service: `cl1_${type}`,
      resources: { [levels[0]]: [unique("r"), unique("r")], ...(levels.includes("udf") && { udf: "f*" }) },
      ...{ allow: rule(["a"]), allowExceptions: rule(["b"]), deny: rule(["c"]), denyExceptions: rule(["d"]) },
    };
    const driver = driverOf();
    await driver.converge(args);
    const policy = await ranger.policy(args.service, args.name);
    expect(Object.keys(policy.resources)).toHaveLength(levels.length);
    const lists = [policy.policyItems, policy.allowExceptions, policy.denyPolicyItems, policy.denyExceptions];
    expect(lists.map(([{ users, accesses }]) => [users[0], accesses.length])).toEqual(
      [..."abcd"].map((user) => [user, accessesOf(type).length]),
    );
    expect(driver.state.policyId).toBe(`${policy.id}`);
    await driver.destroy();
    expect(await ranger.policy(args.service, args.name)).toBeUndefined();
  },
);

test("conditions, exclusions, a level left out, flags and labels are stored", async () => {
  const conditions = { "ip-range": ["10.1.*", "10.0.*"] };
  const topic = {
    name: unique("p"),
    type: "kafka",
    resources: { topic: { except: [unique("t")] } },
    conditions,
    labels: ["b", "a"],
  };
  const flags = { denyAllElse: true, override: true, enabled: false, audit: false, description: "two\nlines" };
  await driverOf().converge({
    ...topic,
    ...flags,
    allow: [{ groups: ["g"], accesses: ["consume"], conditions, delegateAdmin: true }],
  });
  const stored = [{ type: "ip-range", values: ["10.0.*", "10.1.*"] }];
  expect(await ranger.policy("cl1_kafka", topic.name)).toMatchObject({
    resources: { topic: { isExcludes: true } },
    conditions: stored,
    policyItems: [{ conditions: stored, delegateAdmin: true }],
    ...{ isDenyAllElse: true, policyPriority: 1, isEnabled: false, isAuditEnabled: false, policyLabels: ["a", "b"] },
    description: expect.stringMatching(/^two\nlines\npulumi-hadoop.owner=/),
  });
  const database = {
    name: unique("p"),
    type: "hive",
    service: "cl1_hive",
    resources: { database: unique("d"), table: [] },
  };
  await driverOf().converge(database);
  expect(Object.keys((await ranger.policy("cl1_hive", database.name)).resources)).toEqual(["database"]);
});

test("no order or grouping of the same grants is a change, in the program or on the server", async () => {
  const grants = ["a", "b", "c"].flatMap((user) =>
    ["read", "write"].map((access) => ({ users: [user], accesses: [access] })),
  );
  const args = onPath({ allow: [{ users: ["c", "a", "b", "a"], accesses: ["WRITE", "read"] }] });
  const driver = driverOf();
  await driver.converge(args);
  const anyOrder = fc.shuffledSubarray(grants, { minLength: grants.length });
  for (const allow of fc.sample(anyOrder, { seed: 7, numRuns: 10 })) {
    await ranger.edit(await live(args), {
      policyItems: allow.map(({ users, accesses: [type] }) => ({ users, accesses: [{ type }] })),
    });
    await driver.refresh();
    expect([await driver.preview(args), await driver.preview({ ...args, allow })]).toEqual(["same", "same"]);
    expect(await driver.preview({ ...args, allow: allow.slice(1) })).toBe("update");
  }
});

test.each([
  ["a denial", () => ({ denyPolicyItems: [{ users: ["x"], accesses: [{ type: "read" }] }] })],
  ["a group in a user's place", () => ({ policyItems: [{ groups: ["a"], accesses: [{ type: "read" }] }] })],
  ["a delegation", ({ policyItems: [item] }) => ({ policyItems: [{ ...item, delegateAdmin: true }] })],
  ["a name", ({ name }) => ({ name: `${name}x` })],
  ["a switch", () => ({ isEnabled: false })],
  ["a depth", ({ resources: { path } }) => ({ resources: { path: { ...path, isRecursive: false } } })],
  ["a further resource", () => ({ additionalResources: [{ path: { values: [`/${unique("more")}`] } }] })],
  ["a validity period", () => ({ validitySchedules: [{ endTime: "2090/01/01 00:00:00" }] })],
  ["a description without the mark", () => ({ description: "mine" })],
])("%s from outside is drift, and is undone in place", async (_, change) => {
  const [args, driver] = [onPath(), driverOf()];
  await driver.up(args);
  const before = await live(args);
  await ranger.edit(before, change(before));
  await driver.refresh();
  expect(await driver.converge(args)).toBe("update");
  expect(await live(args)).toEqual({ ...before, version: 3 });
});

test("a zone's policy is apart from its namesake outside", async () => {
  const args = onPath();
  await Promise.all([driverOf().converge(args), driverOf().converge({ ...args, zone: "sales" })]);
  expect((await live({ ...args, zone: "sales" })).id).not.toBe((await live(args)).id);
});

test("the server's refusals come with a fix", async () => {
  const args = onPath();
  await driverOf().up(args);
  for (const [changes, message] of [
    [{ name: unique("twin") }, new RegExp(`${args.name}.*merge the two`)],
    [onPath({ allow: [read(["stranger"])] }), /does not exist in ranger admin.*Have Ranger sync that name/],
    [onPath({ conditions: { "ip-range": ["1.*"] } }), /not a valid condition-type.*the service's definition/],
    [onPath({ service: "absent" }), /no service found with name\[absent\]/],
    [{ type: "hive", resources: { database: "d" } }, /several services of the type hive: cl1_hive, cl1_hive2/],
  ]) {
    await expect(driverOf().up({ ...args, ...changes })).rejects.toThrow(message);
  }
});

test("a login page is no answer", async () => {
  const proxy = await proxied(cluster, "ranger");
  onTestFinished(proxy.close);
  proxy.intercept = () => ({ status: 200, headers: { "content-type": "text/html" }, body: "<html>Sign in</html>" });
  await expect(driverOf(proxy.cluster).up(onPath())).rejects.toThrow("answered with its login page");
});
