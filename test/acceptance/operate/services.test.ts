import { describe, expect, test } from "vitest";
import { switchAll } from "../../../dist/provider/operate/switching.js";
import { unique } from "../../support/sandbox";
import { yarn } from "../../support/servers/yarn";
import { logsOf, resource, rowOf, stackOf, told } from "./support";

const turn = async (driver, direction) => told(await switchAll(stackOf(driver), [], direction));
const ids = async (name) => (await yarn.alive(name)).map(({ id }) => id);

const WAYS = {
  launched: (name) => ({ launch: { command: `sandbox-submit ${name}` } }),
  submitted: () => ({ submit: { command: "sandbox-master", memory: "128MB" } }),
};

describe.concurrent("a service", () => {
  test.for(Object.keys(WAYS))(
    "that is %s stops, starts once for two commands, and stays the stack's",
    async (way, context) => {
      const [name, driver] = [unique(way), resource(context, "YarnService")];
      const args = { name, ...WAYS[way](name) };
      await driver.up(args);
      const first = driver.state.applicationId;
      expect(await rowOf(driver)).toMatchObject({ id: first, state: "RUNNING", health: "healthy" });
      expect(await turn(driver, "start")).toBe(`ok already running as ${first}.`);
      expect(await turn(driver, "stop")).toMatch(
        new RegExp(`^ok stopped ${first}. Its state in the program is "running"`),
      );
      expect(await ids(name)).toEqual([]);
      // A refresh records it as stopped, which must not pass for the program's wish.
      await driver.refresh();
      expect(await rowOf(driver)).toMatchObject({
        state: "STOPPED",
        health: "unhealthy",
        lastRun: { status: "KILLED" },
      });

      const outcomes = await Promise.all([turn(driver, "start"), turn(driver, "start")]);
      const running = await ids(name);
      expect(running).toHaveLength(1);
      for (const outcome of outcomes) expect(outcome).toMatch(new RegExp(`^ok .* ${running[0]}.$`));
      await driver.converge(args);
      expect([driver.state.applicationId]).toEqual(running);
      await driver.destroy();
      expect(await ids(name)).toEqual([]);
    },
  );

  test("prints its master's logs without secrets, and leaves a stranger of its name alone", async (context) => {
    const [name, driver] = [
      unique("logged"),
      resource(context, "YarnService", { secrets: [["submit", "env", "KEY"]] }),
    ];
    const command = "echo opened with $KEY > <LOG_DIR>/stdout; sandbox-master";
    await driver.up({ name, submit: { command, memory: "128MB", env: { KEY: "k3y-material" } } });
    const log = await logsOf(driver, "it");
    expect(log).toMatch(/: stdout <==\nopened with \[secret\]\n/);
    expect(log).not.toContain("launch_container");

    await turn(driver, "stop");
    expect(await logsOf(driver, driver.state.applicationId)).toContain("opened with [secret]");
    const stranger = await yarn.submit(name);
    context.onTestFinished(() => yarn.kill(stranger));
    for (const direction of ["stop", "start"]) {
      expect(await turn(driver, direction)).toMatch(new RegExp(`^error ${stranger} has no owner mark`));
    }
    expect(await ids(name)).toEqual([stranger]);
    expect(await rowOf(driver)).toMatchObject({ state: "FOREIGN", health: "unhealthy" });
  });
});
