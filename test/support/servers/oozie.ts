import { setTimeout as sleep } from "node:timers/promises";
import { cluster } from "../sandbox";
import { hdfs } from "./hdfs";
import { http, ok } from "./http";

export const MINUTE = 60_000;
export const thisMinute = () => Math.floor(Date.now() / MINUTE) * MINUTE;
export const stamp = (time) => `${new Date(time).toISOString().slice(0, 16)}Z`;

const WORKFLOW = `<workflow-app xmlns="uri:oozie:workflow:0.5" name="touch">
  <start to="touch"/>
  <action name="touch"><fs><mkdir path="\${runs}/\${run}_\${wf:id()}"/></fs><ok to="end"/><error to="fail"/></action>
  <kill name="fail"><message>failed</message></kill>
  <end name="end"/>
</workflow-app>`;

/** Each run makes a folder named after its nominal time and the `label` property. */
export function coordinatorXml(
  appPath,
  { frequency = "${frequency}", start = "${start}", name = "${name}", inner = "" } = {},
) {
  return `<coordinator-app xmlns="uri:oozie:coordinator:0.4" name="${name}" frequency="${frequency}"
      start="${start}" end="\${end}" timezone="Europe/Paris">
    ${inner}
    <action><workflow><app-path>${appPath}</app-path><configuration>
      <property><name>runs</name><value>${appPath}/runs</value></property>
      <property><name>run</name><value>\${coord:formatTime(coord:nominalTime(), "yyyy-MM-dd'T'HH-mm")}_\${label}</value></property>
    </configuration></workflow></action>
  </coordinator-app>`;
}

/** Each member is a coordinator with further properties. Its XML and its runs lie in a folder of its name. */
export function bundleXml(appPath, members, head = "") {
  const coordinator = ([name, properties]) => `<coordinator name="\${name}_${name}">
    <app-path>${appPath}/${name}</app-path>
    <configuration>${Object.entries(properties)
      .map(([key, value]) => `<property><name>${key}</name><value>${value}</value></property>`)
      .join("")}</configuration></coordinator>`;
  return `<bundle-app xmlns="uri:oozie:bundle:0.2" name="\${name}">${head}${Object.entries(members).map(coordinator).join("")}</bundle-app>`;
}

const isAlive = ({ status }) => /PREP|RUNNING|SUSPENDED|PAUSED/.test(status);

function ask(method, path, query = {}, conf = undefined) {
  const entries = Object.entries(conf ?? {}).map(
    ([key, value]) => `<property><name>${key}</name><value>${value}</value></property>`,
  );
  const url = `${cluster.oozie.url}/v2${path}?${new URLSearchParams({ "user.name": cluster.user, ...query })}`;
  return http(method, url, conf && `<configuration>${entries.join("")}</configuration>`, {
    "content-type": "application/xml",
  }).then(ok);
}

/** Oozie now and then refuses a request that meets one of its own threads at work on the job. */
async function insist(request) {
  for (const pause of [500, 2000]) {
    const reply = await request().catch(() => undefined);
    if (reply) return reply;
    await sleep(pause);
  }
  return request();
}

const spentSince = new Map();

/**
 * Oozie works out a status only for the jobs that changed since its last pass. One that a pass misses stays RUNNING
 * for good, with every run finished. Setting the end that it already has makes Oozie look again.
 */
async function remind({ coordJobId: id, status, nextMaterializedTime, endTime }) {
  if (!id || !status.startsWith("RUNNING") || !(Date.parse(nextMaterializedTime) >= Date.parse(endTime))) return;
  const { actions } = (await ask("GET", `/job/${id}`, { len: 1000 })).json();
  const isSpent = actions.every((action) => /SUCCEEDED|KILLED|FAILED|TIMEDOUT|SKIPPED/.test(action.status));
  if (!isSpent) return spentSince.delete(id);
  if (!spentSince.has(id)) spentSince.set(id, Date.now());
  if (Date.now() - spentSince.get(id) < 30_000) return;
  spentSince.delete(id);
  await oozie.act(id, "change", `endtime=${stamp(Date.parse(endTime))}`);
}

export const oozie = {
  async install(appPath, options) {
    await hdfs.mkdir(`${appPath}/runs`, { permission: "777" });
    await hdfs.write(`${appPath}/workflow.xml`, WORKFLOW);
    await hdfs.write(`${appPath}/coordinator.xml`, coordinatorXml(appPath, options));
  },
  async job(id) {
    const job = (await ask("GET", `/job/${id}`, { len: 1000 })).json();
    await remind(job);
    const pairs = [...job.conf.matchAll(/<name>(.*?)<\/name>\s*<value>(.*?)<\/value>/gs)];
    return { ...job, conf: Object.fromEntries(pairs.map(([, key, value]) => [key, value])) };
  },
  named: async (name) =>
    (await ask("GET", "/jobs", { jobtype: "coord", filter: `name=${name}`, len: 1000 })).json().coordinatorjobs,
  async alive(name) {
    const jobs = (await oozie.named(name)).filter(isAlive);
    await Promise.all(jobs.map(remind));
    return jobs;
  },
  async installBundle(appPath, members, head) {
    for (const name of Object.keys(members)) await oozie.install(`${appPath}/${name}`);
    await hdfs.write(`${appPath}/bundle.xml`, bundleXml(appPath, members, head));
  },
  bundles: async (name) =>
    (await ask("GET", "/jobs", { jobtype: "bundle", filter: `name=${name}`, len: 1000 })).json().bundlejobs,
  aliveBundles: async (name) => (await oozie.bundles(name)).filter(isAlive),
  workflows: async (name) => (await ask("GET", "/jobs", { filter: `name=${name}`, len: 1000 })).json().workflows,
  async submit(appPath, properties, user = cluster.user) {
    const conf = { ...properties, "user.name": user, "oozie.coord.application.path": appPath };
    return (await ask("POST", "/jobs", { "user.name": user }, conf)).json().id;
  },
  async start(kind, appPath, properties) {
    const conf = { ...properties, "user.name": cluster.user, [`oozie.${kind}.application.path`]: appPath };
    return (await ask("POST", "/jobs", { action: "start" }, conf)).json().id;
  },
  act: (id, action, value) => insist(() => ask("PUT", `/job/${id}`, { action, ...(value && { value }) })),
  update: (id, conf) => insist(() => ask("PUT", `/job/${id}`, { action: "update" }, conf)),
  /** Every run that has happened, oldest first. A time that ran twice is there twice. */
  async runs(appPath) {
    const names = await hdfs.list(`${appPath}/runs`);
    return names
      .map((name) => name.split("_"))
      .map(([time, label]) => ({ time: Date.parse(`${time.replace(/-(\d\d)$/, ":$1")}Z`), label }));
  },
};
