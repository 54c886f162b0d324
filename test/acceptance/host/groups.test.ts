import { expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { cluster, unique } from "../../support/sandbox";
import { files } from "../../support/servers/host";
import { watched } from "./support";

const EDGES = ["edge1", "edge2"];
const fileIn = (folder, content = "one") => ({ host: "edges", path: `~/${folder}/a`, content });
const present = async ({ path }) => Promise.all(EDGES.map(async (host) => Boolean(await files.stat(host, path))));
const grouped = (members) => ({ ...cluster, hostGroups: { edges: members } });

test("a failure on one host names it, and the next up writes only there", async () => {
  const [{ proxy, driver, writtenTo }, folder] = [await watched("HostFile"), unique("group")];
  await files.mkdir("edge1", `~/${folder}`);
  for (const content of ["created", "updated"]) {
    const args = fileIn(folder, content);
    await files.chmod("edge1", `~/${folder}`, "555");
    await expect(driver.up(args)).rejects.toThrow(/failed on 1 of 2 hosts.\nedge1: .*Permission denied/);
    expect(await files.text("edge2", args.path)).toBe(content);

    await files.chmod("edge1", `~/${folder}`, "755");
    proxy.reset();
    expect(await driver.converge(args)).toBe("update");
    expect([writtenTo(), await files.text("edge1", args.path)]).toEqual([["edge1"], content]);
  }
});

test("a host that is down fails a refresh and a delete, and is never taken for empty", async () => {
  const [driver, args] = [new Driver("HostFile", cluster), fileIn(unique("group"))];
  await driver.up(args);
  driver.cluster = { ...cluster, hosts: { ...cluster.hosts, edge2: { ...cluster.hosts.edge2, port: 1 } } };
  await expect(driver.refresh()).rejects.toThrow(/edge2: cannot log in/);
  await expect(driver.destroy()).rejects.toThrow(/edge2: cannot log in/);
  driver.cluster = cluster;
  await driver.destroy();
  expect(await present(args)).toEqual([false, false]);
});

test("drift and loss on one host are named, and repaired there alone", async () => {
  const [{ proxy, driver, writtenTo }, args] = [await watched("HostFile"), fileIn(unique("group"))];
  await driver.up(args);
  for (const [disturb, note] of [
    [files.write, "on edge2, it has another digest"],
    [files.remove, "it is gone from edge2"],
  ]) {
    await disturb("edge2", args.path, "other");
    await driver.refresh();
    await driver.refresh();
    proxy.reset();
    expect(await driver.converge(args)).toBe("update");
    expect([writtenTo(), driver.printed.join()]).toEqual([["edge2"], expect.stringContaining(note)]);
  }
});

test("it follows the group's members, and leaves no data behind unasked", async () => {
  const [driver, args] = [new Driver("HostFile", grouped(["edge1"])), fileIn(unique("group"))];
  await driver.converge(args);
  driver.cluster = grouped(EDGES);
  expect([await driver.converge(args), await present(args)]).toEqual(["update", [true, true]]);

  await files.write("edge1", args.path, "precious");
  driver.cluster = grouped(["edge2"]);
  await expect(driver.up(args)).rejects.toThrow("holds data");
  await driver.converge({ ...args, forceDestroy: true });
  expect(await present(args)).toEqual([false, true]);

  await driver.converge({ ...args, host: "edge1" });
  expect(await present(args)).toEqual([true, false]);
});

test("a host that has left the settings is left as it is", async () => {
  const [driver, args] = [new Driver("HostFile", cluster), fileIn(unique("group"))];
  await driver.up(args);
  driver.cluster = { ...grouped(["edge1"]), hosts: { edge1: cluster.hosts.edge1 } };
  await driver.converge(args);
  expect(await present(args)).toEqual([true, true]);
  expect(driver.printed.join()).toContain("is left as it is on edge2");
});

test("a name that leads to another machine is noticed", async () => {
  const [driver, args] = [new Driver("HostFile", cluster), { ...fileIn(unique("group")), host: "edge1" }];
  await driver.up(args);
  driver.cluster = { hosts: { edge1: cluster.hosts.edge2 } };
  await expect(driver.up({ ...args, content: "two" })).rejects.toThrow("every address of edge1 is new");
  expect(await present(args)).toEqual([true, false]);
});
