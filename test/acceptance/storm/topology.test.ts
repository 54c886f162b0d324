import { expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { cluster, unique } from "../../support/sandbox";
import { storm } from "../../support/servers/storm";

const declared = (name, jar, more) => ({
  name,
  launch: { host: "edge1", command: storm.command(name, jar) },
  drain: "2s",
  ...more,
});

test("a new launch waits for the drain, since Storm refuses the name until then", async () => {
  const [driver, name] = [new Driver("StormTopology", cluster), `${unique("t")} é&?#`];
  await driver.converge(declared(name, "one"));
  await driver.converge(declared(name, "two"));
  await driver.converge(declared(name, "two", { drain: "1s" }));
  await driver.converge(declared(name, "three", { drain: "1s", state: "stopped" }));
  await driver.converge(declared(name, "four", { state: "stopped" }));
  expect(await storm.history(name)).toEqual(["submit one", "kill 2", "submit two", "kill 1"]);
});

test.each([
  ["echo no such class >&2; exit 3", /no such class/],
  ["true", /Storm has no topology/],
])("the command %j fails it, with the reason", async (command, message) => {
  const attempt = new Driver("StormTopology", cluster).up({ name: unique("t"), launch: { command }, timeout: "1m" });
  await expect(attempt).rejects.toThrow(message);
});

test("a run that dies while the command works is finished without a second launch", async () => {
  const [driver, name] = [new Driver("StormTopology", cluster), unique("t")];
  const args = { name, launch: { command: `sleep 3; ${storm.command(name, "one")}` } };
  await driver.interrupted(() => driver.up({ ...args, timeout: "1500ms" }));
  await driver.converge(args);
  expect(await storm.history(name)).toEqual(["submit one"]);
});

test("one that was submitted by hand in the place of ours is not killed by destroy", async () => {
  const [driver, name] = [new Driver("StormTopology", cluster), unique("t")];
  await driver.up(declared(name, "one"));
  await storm.kill(name);
  await storm.submit(name, "theirs");
  await driver.destroy();
  expect(await storm.named(name)).toMatchObject({ status: "ACTIVE", jar: "theirs" });
});
