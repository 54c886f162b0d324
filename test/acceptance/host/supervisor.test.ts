import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { cluster, eventually, unique } from "../../support/sandbox";
import { files, sh, supervisorctl } from "../../support/servers/host";
import { hostile } from "./support";

const dir = `~/${unique("super")} 'v'`;
const supervisor = `${dir}/supervisord.conf`;
const instance = new Driver("Supervisor", cluster);
beforeAll(() => instance.converge({ host: "edges", path: dir, forceDestroy: true }));
afterAll(() => instance.destroy());

const host = "edge1";
const ctl = (...words) => supervisorctl(host, supervisor, ...words);
const idle = (name, more) => ({ host, supervisor, name, command: "sleep 999", options: { startsecs: 0 }, ...more });
const newProgram = (name = unique("p")) => [new Driver("SupervisorProgram", cluster, { name }), name];

test("arguments, variables and the folder arrive as written", async () => {
  const [driver, name] = newProgram();
  const arrives = async (words, value, folder) => {
    const path = `~/${unique("cwd")}/${folder}`;
    await files.mkdir(host, path);
    const script = 'printf "%s\\0" "$VALUE" "$@" >told; exec sleep 999';
    await driver.up(idle(name, { command: ["sh", "-c", script, "sh", ...words], env: { VALUE: value }, dir: path }));
    await eventually(
      async () => expect((await files.text(host, `${path}/told`)).split("\0")).toEqual([value, ...words, ""]),
      10_000,
    );
  };
  await fc.assert(fc.asyncProperty(fc.array(hostile, { maxLength: 4 }), hostile, hostile, arrives), {
    seed: 8,
    numRuns: 8,
  });
  expect(await files.stat(host, `${dir}/conf.d/${name}.conf.sh`, "%a")).toBe("600");
});

test("a program that supervisor cannot read is withdrawn, and breaks no other", async () => {
  const [[good, goodName], [bad, name]] = [newProgram(), newProgram()];
  const broken = idle(name, { options: { stopsignal: "NONSENSE" } });
  await good.up(idle(goodName));
  const pid = await ctl("pid", goodName);
  await expect(bad.up(broken)).rejects.toThrow(/withdrawn.*NONSENSE/);
  expect((await files.list(host, `${dir}/conf.d`)).filter((file) => file.includes(name))).toEqual([]);

  await bad.converge(idle(name));
  const before = [await ctl("pid", name), await files.text(host, `${dir}/conf.d/${name}.conf`)];
  await expect(bad.up(broken)).rejects.toThrow("withdrawn");
  expect([await ctl("pid", name), await files.text(host, `${dir}/conf.d/${name}.conf`)]).toEqual(before);
  await bad.converge(idle(name));
  expect([await ctl("pid", name), await ctl("pid", goodName), await ctl("reread")]).toEqual([
    before[0],
    pid,
    "No config updates to processes\n",
  ]);
});

test("hosts restart one at a time, as far as the first failure, and the next up goes on from there", async () => {
  const [driver, name] = newProgram();
  const command = `[ ! -e ${name}.broken ] || { echo out of order; exit 1; }; date +%s%3N >>${name}.starts; exec sleep 999`;
  const release = (n) =>
    idle(name, {
      host: "edges",
      command,
      dir: `${dir}/logs`,
      triggers: [n],
      options: { startsecs: 1, startretries: 0 },
    });
  const starts = () =>
    Promise.all(
      ["edge1", "edge2"].map(async (one) => (await files.text(one, `${dir}/logs/${name}.starts`)).trim().split("\n")),
    );
  const counts = async () => (await starts()).map((times) => times.length);
  const broken = `${dir}/logs/${name}.broken`;

  await driver.converge(release(1));
  await driver.up(release(2));
  const [first, second] = await starts();
  expect(second[1] - first[1], "edge1 was RUNNING before edge2 began").toBeGreaterThan(1000);

  await files.write("edge1", broken, "");
  await expect(driver.up(release(3))).rejects.toThrow(
    /edge1: it is (FATAL|BACKOFF).*out of order.*Not touched: edge2/s,
  );
  expect([await counts(), await supervisorctl("edge2", supervisor, "status", name)]).toEqual([
    [2, 2],
    expect.stringContaining("RUNNING"),
  ]);

  await files.remove("edge1", broken);
  await files.write("edge2", broken, "");
  await expect(driver.up(release(3))).rejects.toThrow(/edge2: it is/);
  await files.remove("edge2", broken);
  await driver.converge(release(3));
  expect(await counts()).toEqual([3, 3]);
});

test("one that is declared stopped is not started by a trigger, nor by its supervisor's restart", async () => {
  const [driver, name] = newProgram();
  await driver.converge(idle(name, { triggers: [1] }));
  await driver.converge(idle(name, { triggers: [2], state: "stopped" }));
  await driver.converge(idle(name, { triggers: [3], state: "stopped" }));
  await instance.converge({ host: "edges", path: dir, forceDestroy: true, triggers: [name] });
  expect(await ctl("status", name)).toContain("STOPPED");
  await driver.converge(idle(name, { triggers: [3] }));
  expect(await ctl("status", name)).toContain("RUNNING");
});

test("a member of a group restarts alone, and can have several processes", async () => {
  const [[one, a], [other, b], group, name] = [
    newProgram(),
    newProgram(),
    new Driver("SupervisorGroup", cluster),
    unique("g"),
  ];
  const pids = async () => (await ctl("status", `${name}:*`)).match(/(?<=pid )\d+/g);
  await one.up(idle(a));
  await other.up(idle(b, { processes: 2 }));
  await group.converge({ host, supervisor, name, programs: [a, b] });
  const before = await pids();
  await one.converge(idle(a, { triggers: [1] }));
  expect([before.length, (await pids()).filter((pid) => before.includes(pid)).length]).toEqual([3, 2]);

  await expect(one.destroy()).rejects.toThrow("withdrawn");
  await expect(group.up({ host, supervisor, name, programs: [a, "missing"] })).rejects.toThrow(/withdrawn.*missing/);
  await group.converge({ host, supervisor, name, programs: [b] });
  await one.destroy();
  await group.destroy();
  expect((await ctl("status", `${b}:*`)).match(/RUNNING/g)).toHaveLength(2);
});

test("its programs get ordinary signals and none of our settings", async () => {
  const [driver, name] = newProgram();
  await driver.up(idle(name));
  const told = await sh(
    host,
    'grep SigIgn "/proc/$1/status"; tr "\\0" "\\n" <"/proc/$1/environ"',
    (await ctl("pid", name)).trim(),
  );
  expect([BigInt(`0x${/SigIgn:\s*(\w+)/.exec(told)[1]}`) & 1n, /^LC_ALL=/m.test(told)]).toEqual([0n, false]);
});

test("a missing supervisor, and a setting that it refuses, are named", async () => {
  const [driver, name] = newProgram();
  await expect(driver.up(idle(name, { supervisor: "~/none.conf" }))).rejects.toThrow(
    "Declare a Supervisor on that host",
  );
  const other = new Driver("Supervisor", cluster);
  await expect(other.up({ host, path: `~/${name}`, options: { loglevel: "loud" } })).rejects.toThrow("loud");
  await other.destroy();
  expect(await files.stat(host, `~/${name}`)).toBeUndefined();
});
