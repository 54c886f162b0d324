import { expect } from "vitest";
import { Deployment } from "../../../dist/provider/operate/deployment.js";
import { writeLogs } from "../../../dist/provider/operate/logs.js";
import { status } from "../../../dist/provider/operate/status.js";
import { Driver } from "../../support/driver";
import { cluster, eventually, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";
import { MINUTE, oozie, stamp, thisMinute } from "../../support/servers/oozie";

/** The drivers' resources as a stack's export has them, each with a provider of its own. */
export function stackOf(...drivers) {
  const resources = drivers.flatMap(({ urn, kind, state, cluster: settings }, index) => [
    {
      urn: `provider${index}`,
      id: "1",
      type: "pulumi:providers:pulumi-nodejs",
      inputs: { "hadoop:cluster": JSON.stringify(settings) },
    },
    { urn, type: `pulumi-nodejs:dynamic/hadoop:${kind}`, provider: `provider${index}::1`, outputs: state },
  ]);
  return new Deployment({ deployment: { resources } });
}

/** A driver whose resource is destroyed when the test ends. */
export function resource({ onTestFinished }, kind, options = {}) {
  const driver = new Driver(kind, cluster, options);
  onTestFinished(() => Object.assign(driver, { cluster }).destroy(), 200_000);
  return driver;
}

export const rowsOf = async (driver, options) => (await status(stackOf(driver), [], options)).rows;
export const rowOf = async (driver, options) => (await rowsOf(driver, options))[0];
export const told = (outcomes) => outcomes.map(({ ok, text }) => `${ok ? "ok" : "error"} ${text}`).join("\n");

export async function logsOf(driver, target, options = {}) {
  let text = "";
  await writeLogs(stackOf(driver), target, options, (piece) => {
    text += piece;
  });
  return text;
}

export const workflowXml = (body) => `<workflow-app xmlns="uri:oozie:workflow:0.5" name="operated">${body}
  <kill name="fail"><message>refused \${wf:conf("password")}</message></kill><end name="end"/></workflow-app>`;

/** A run fails while a folder is named after its hour. Otherwise it leaves a trace, as `oozie.runs` reads them. */
const WORKFLOW = workflowXml(`<start to="check"/>
  <decision name="check"><switch>
    <case to="fail">\${fs:exists(concat(concat(home, "/broken/"), hour))}</case><default to="touch"/>
  </switch></decision>
  <action name="touch">
    <fs><mkdir path="\${home}/runs/\${hour}_RELEASE-\${label}_\${wf:id()}"/></fs><ok to="end"/><error to="fail"/>
  </action>`);

const COORDINATOR = `<coordinator-app xmlns="uri:oozie:coordinator:0.4" name="\${name}" frequency="\${frequency}"
    start="\${start}" end="\${end}" timezone="UTC">
  <controls><concurrency>4</concurrency><throttle>\${throttle}</throttle></controls>
  <datasets><dataset name="out" frequency="1" initial-instance="2020-01-01T00:00Z" timezone="UTC">
    <uri-template>\${home}/out/\${HOUR}\${MINUTE}</uri-template>
  </dataset><dataset name="in" frequency="1" initial-instance="2020-01-01T00:00Z" timezone="UTC">
    <uri-template>\${home}/in/\${HOUR}\${MINUTE}</uri-template><done-flag/>
  </dataset></datasets>
  <input-events><data-in name="got" dataset="in"><instance>\${coord:current(0)}</instance></data-in></input-events>
  <output-events><data-out name="made" dataset="out"><instance>\${coord:current(0)}</instance></data-out></output-events>
  <action><workflow><app-path>\${applicationPath}</app-path><configuration>
    <property><name>hour</name><value>\${coord:formatTime(coord:nominalTime(), "yyyy-MM-dd'T'HH-mm")}</value></property>
  </configuration></workflow></action>
</coordinator-app>`;

const BUNDLE = `<bundle-app xmlns="uri:oozie:bundle:0.2" name="\${name}">
  <controls><kick-off-time>\${start}</kick-off-time></controls>
  <coordinator name="\${name}_a"><app-path>\${applicationPath}/coordinator.xml</app-path></coordinator>
</bundle-app>`;

/** An hourly schedule with three times in the past. The `broken` ones fail, and the `starved` ones wait for input. */
export async function schedule(stem, { broken = [], starved = [] } = {}) {
  const name = unique(stem);
  const home = `/tmp/${name}`;
  const times = [0, 1, 2, 3].map((index) => thisMinute() + (index * 60 - 150) * MINUTE);
  const blocker = (index) => `${home}/broken/${stamp(times[index]).slice(0, -1).replace(":", "-")}`;
  await hdfs.mkdir(`${home}/runs`);
  for (const index of broken) await hdfs.mkdir(blocker(index));
  const folders = times.map((time) => stamp(time).slice(11, 16).replace(":", ""));
  const feed = (indexes) => Promise.all(indexes.map((index) => hdfs.mkdir(`${home}/in/${folders[index]}`)));
  await feed([0, 1, 2].filter((index) => !starved.includes(index)));
  return {
    name,
    home,
    folders,
    feed,
    times: times.map(stamp),
    mend: () => hdfs.remove(`${home}/broken`),
    /** Uploads a release, and gives the arguments that run it. */
    async release(release, properties = {}) {
      const appPath = `${home}/${release}`;
      await hdfs.write(`${appPath}/workflow.xml`, WORKFLOW.replace("RELEASE", release));
      await hdfs.write(`${appPath}/coordinator.xml`, COORDINATOR);
      await hdfs.write(`${appPath}/bundle.xml`, BUNDLE);
      const bounds = { start: stamp(times[0]), end: stamp(times[0] + 6000 * MINUTE) };
      const all = {
        name,
        home,
        applicationPath: appPath,
        frequency: 60,
        label: "a",
        throttle: 12,
        ...bounds,
        ...properties,
      };
      return { appPath, properties: all };
    },
    /** Each run that succeeded, as "<index of its time> <release>-<label>". */
    runs: async () => (await oozie.runs(home)).map(({ time, label }) => `${times.indexOf(time)} ${label}`).sort(),
  };
}

export function settled(jobId, statuses) {
  const statusesOf = async () => (await oozie.job(jobId)).actions.map((action) => action.status);
  return eventually(async () => expect((await statusesOf()).slice(0, statuses.length)).toEqual(statuses));
}
