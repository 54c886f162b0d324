import { expect, test } from "vitest";
import { unitText } from "../../support/cases/host-processes";
import { Driver } from "../../support/driver";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { files, sh, systemctlCalls } from "../../support/servers/host";

const scratch = scratchFolder();
const content = unitText("/bin/sleep 999", "ExecReload=/bin/true");

function newUnit() {
  const [driver, name] = [new Driver("SystemdUnit", cluster), unique("unit")];
  let seen = 0;
  /** What systemctl is asked to do for these arguments. */
  const callsFor = async (args) => {
    await driver.converge({ host: "machine", name, content, settle: "200ms", ...args });
    const calls = (await systemctlCalls(name)).slice(seen);
    seen += calls.length;
    return calls;
  };
  return { driver, name, callsFor, path: `/etc/systemd/system/${name}.service` };
}

test("each change asks the least of systemd", async () => {
  const { callsFor, driver } = newUnit();
  const other = `# changed\n${content}`;
  for (const [args, calls] of [
    [{}, ["enable", "restart"]],
    [{ mode: "0600" }, []],
    [{ triggers: [1, 2] }, ["restart"]],
    [{ triggers: [3, 4], onTrigger: "reload" }, ["reload"]],
    [{ triggers: [5, 6], onTrigger: "reload", content: other }, ["restart"]],
    [{ triggers: [7], state: "stopped", enabled: false }, ["disable", "stop"]],
    [{ triggers: [8], state: "stopped", enabled: false, content: other }, []],
    [{ triggers: [9], state: "current", enabled: false }, []],
    [{ triggers: [9] }, ["enable", "restart"]],
    [{ triggers: [10], state: "current" }, ["restart"]],
  ]) {
    expect(await callsFor(args), JSON.stringify(args)).toEqual(calls);
  }
  await driver.destroy();
});

test("a file that systemd cannot load stops nothing, and one that dies is a failure", async () => {
  const { callsFor, driver, name } = newUnit();
  await callsFor({});
  await expect(callsFor({ content: "[Service]\nType=simple\n" })).rejects.toThrow("cannot load it (bad-setting)");
  expect(await sh("machine", 'systemctl show "$1.service"', name)).toContain("ActiveState=active");
  await expect(callsFor({ content: unitText("/bin/false") })).rejects.toThrow("it is failed (failed) after its start");
  await callsFor({});
  await driver.destroy();
});

test("a file saved as UTF-16 with CRLF arrives as one that systemd-analyze accepts", async () => {
  const { callsFor, driver, path } = newUnit();
  const text = `[Unit]\nDescription=Café\n${content}`;
  await callsFor({
    content: undefined,
    source: scratch.write("a.service", Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")),
  });
  expect(await files.text("machine", path)).toBe(text);
  expect(await sh("machine", 'systemd-analyze verify "$1" 2>&1 | grep -F "$1" || :', path)).toBe("");
  await driver.destroy();
});

test("a masked unit is left so", async () => {
  const { callsFor, path } = newUnit();
  await sh("machine", 'ln -s /dev/null "$1"', path);
  await expect(callsFor({ adopt: true })).rejects.toThrow("masked");
});
