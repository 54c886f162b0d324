import { join } from "node:path";
import { expect, test } from "vitest";
import { entryOf, KEYS } from "../../support/cases/host-accounts";
import { cluster, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";
import { files, sh, supervisorctl, systemctlCalls } from "../../support/servers/host";
import { oozie } from "../../support/servers/oozie";
import { storm } from "../../support/servers/storm";
import { changesIn, hdfsRelay, hostsText, OWNED, team } from "./support";

test("accounts, a unit, supervisors and a topology; what HADeploy left running is not restarted", async () => {
  const app = unique("run");
  const unit = "[Service]\nExecStart=/bin/sleep 999\n";
  const { must, write } = team({
    "app.yml": `${hostsText("machine")}
vars: { app: ${app} }
storm_relay: { host: machine, storm_ui_url: "${cluster.storm.url}" }
groups: [{ name: "\${app}" }, { name: users, managed: no }]
users: [{ login: "\${app}", group: "\${app}", groups: users, authorized_keys: [key.pub], can_sudo_to: nobody }]
files:
  - { scope: machine, src: "file://jar", dest_folder: "/opt/\${app}", owner: "\${app}", group: "\${app}", mode: "0644", notify: ["systemd://\${app}", "supervisor://\${app}/worker", "storm://\${app}"] }
systemd_units: [{ name: "\${app}", scope: machine, unit_file: "file://unit" }]
supervisors:
  - { name: "\${app}", scope: machine, user: "\${app}", group: "\${app}" }
  - { name: system, scope: machine, user: root, group: root, managed: no, conf_file_dst: /etc/supervisor/supervisord.conf }
supervisor_programs:
  - { supervisor: "\${app}", name: worker, command: sleep 999, startsecs: 0, numprocs: 2, process_name: "%(program_name)s_%(process_num)s" }
  - { supervisor: "\${app}", name: idle, command: sleep 999, state: stopped }
  - { supervisor: system, name: "\${app}", command: sleep 998, startsecs: 0 }
supervisor_groups: [{ supervisor: "\${app}", name: team, programs: [worker] }]
storm_topologies: [{ name: "\${app}", launching_cmd: ${JSON.stringify(storm.command(app, "jar"))}, wait_time_secs: 0 }]
`,
    unit,
    jar: "one",
    "key.pub": `${KEYS[0]}\n`,
  });
  const system = (...words) => supervisorctl("machine", "/etc/supervisor/supervisord.conf", ...words);
  const own = async () => (await sh("machine", `supervisorctl_${app} status || :`)).trim().split("\n");
  const states = async () => (await own()).map((line) => line.split(/ +/, 2).join(" "));
  await files.write("machine", `/usr/lib/systemd/system/${app}.service`, unit);
  await sh("machine", 'systemctl daemon-reload; systemctl start "$1.service"', app);
  await files.write(
    "machine",
    `/etc/supervisor/conf.d/${app}_prg.conf`,
    `[program:${app}]\n\ncommand=sleep 998\nautostart=true\nstartsecs=0 ; spelt otherwise\n`,
  );
  await system("update", app);
  const pid = await system("pid", app);

  await must("deploy");
  expect([await system("pid", app), await systemctlCalls(app), await storm.history(app)]).toEqual([pid, ["start"], []]);
  expect([await states(), await sh("machine", 'id -Gn "$1"', app)]).toEqual([
    ["idle STOPPED", "team:worker_0 RUNNING", "team:worker_1 RUNNING"],
    `${app} users\n`,
  ]);
  expect(changesIn(await must("preview"))).toEqual([]);

  await must("stop");
  expect([await system("status", app), (await own())[0]]).toEqual([
    expect.stringContaining("STOPPED"),
    expect.stringMatching(/no such file|refused/),
  ]);
  await must("start");
  const before = (await own()).join().match(/pid \d+/g);
  write({ jar: "two" });
  await must("deploy");
  expect([await systemctlCalls(app), await storm.history(app)]).toEqual([
    ["start", "stop", "start", "restart"],
    ["submit jar", "kill 0", "submit jar"],
  ]);
  expect([
    await states(),
    (await own())
      .join()
      .match(/pid \d+/g)
      .filter((one) => before.includes(one)),
  ]).toEqual([["idle STOPPED", "team:worker_0 RUNNING", "team:worker_1 RUNNING"], []]);

  await must("remove", "--scope", "files", "--yes");
  expect([await files.stat("machine", `/opt/${app}`), (await storm.named(app)).status]).toEqual([undefined, "ACTIVE"]);
  await must("remove", "--yes");
  expect([await entryOf("passwd", app), await entryOf("group", app), await storm.named(app)]).toEqual([
    [""],
    [""],
    undefined,
  ]);
  expect(
    await sh(
      "machine",
      'ls -d /etc/*"$1"* /var/log/*"$1"* /usr/lib/systemd/system/*"$1"* /usr/bin/*"$1"* 2>/dev/null || :',
      app,
    ),
  ).toBe("");
});

test("the keys for Oozie deploy a coordinator from a tree, and an application", async () => {
  const name = unique("oozie");
  const hour = (offset) => `${new Date(Date.now() + offset * 3_600_000).toISOString().slice(0, 13)}:00Z`;
  const coordinator = (label) =>
    `<coordinator-app xmlns="uri:oozie:coordinator:0.4" name="${label}" frequency="60" start="${hour(24)}" end="${hour(48)}" timezone="UTC"><action><workflow><app-path>\${path}</app-path></workflow></action></coordinator-app>`;
  const workflow =
    '<workflow-app xmlns="uri:oozie:workflow:0.5" name="w"><start to="end"/><end name="end"/></workflow-app>';
  const { must, write } = team({
    "app.yml": `${hostsText("edge1")}${hdfsRelay("edge1")}
oozie_relay: { host: edge1, oozie_url: "${cluster.oozie.url}" }
trees: [{ scope: hdfs, src: "file://job", dest_folder: /tmp/${name}/job, ${OWNED}, file_mode: "0644", folder_mode: "0755" }]
oozie_coordinators: [{ name: hourly, app_path: /tmp/${name}/job, properties: { path: /tmp/${name}/job } }]
oozie_applications: [{ name: sales, path: /tmp/${name}/sales, src: "file://sales", properties: { path: /tmp/${name}/job } }]`,
    "job/coordinator.xml": coordinator(name),
    "job/workflow.xml": workflow,
    "sales/coordinators/daily.xml": coordinator(`${name}_sales`),
    "sales/properties/daily.properties": `oozie.coord.application.path=${join("${applicationPath}", "coordinators/daily.xml")}\n`,
  });
  const states = () =>
    Promise.all(
      [name, `${name}_sales`].map(async (one) =>
        (await oozie.alive(one)).map(({ status }) => status.includes("SUSPENDED")),
      ),
    );
  await must("deploy");
  expect([await states(), changesIn(await must("preview"))]).toEqual([[[false], [false]], []]);
  await must("stop");
  expect(await states()).toEqual([[true], [true]]);
  await must("start");
  write({ "sales/lib/new.txt": "new" });
  await must("deploy");
  expect(await states()).toEqual([[false], [false]]);
  await must("remove", "--yes");
  expect([await states(), await hdfs.status(`/tmp/${name}`)]).toEqual([[[], []], undefined]);
});
