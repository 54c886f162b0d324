// The keys for what runs.
import { z } from "zod";
import { bool, int, item, listOf, no, optionals, rule, scalars, state, str, strings, yes } from "./fields";
import { inlinePolicy } from "./policy-keys";

const launched = {
  name: str,
  launching_cmd: str,
  launching_dir: str.regex(/^(~|\/|\{\{)/, 'must start with "/" or "~"').default("~"),
  timeout_secs: int.optional(),
};
const scheduled = { name: str, state: state.default("current"), properties: scalars.optional(), no_remove: no };

/** What goes into a program's section under the same name. */
export const programSettings = optionals({
  command: str,
  process_name: str,
  numprocs: int,
  numprocs_start: int,
  priority: int,
  autostart: bool,
  startsecs: int,
  startretries: int,
  autorestart: str,
  exitcodes: z.array(int),
  stopsignal: str,
  stopwaitsecs: int,
  stopasgroup: bool,
  killasgroup: bool,
  user: str,
  redirect_stderr: bool,
  stdout_logfile: str,
  stdout_logfile_maxbytes: str,
  stdout_logfile_backups: int,
  stderr_logfile: str,
  stderr_logfile_maxbytes: str,
  stderr_logfile_backups: int,
  environment: strings,
  directory: str,
  umask: str,
});

export const processKeys = {
  yarn_services: listOf(item({ ...launched, killing_cmd: str.optional() })),
  storm_topologies: listOf(
    item({ ...launched, wait_time_secs: int.default(30), no_remove: no, ranger_policy: inlinePolicy }),
  ),
  systemd_units: listOf(
    item({
      name: str,
      scope: str,
      unit_file: str,
      enabled: yes,
      state: state.default("current"),
      action_on_notify: z.enum(["restart", "reload", "none"]).default("restart"),
      no_remove: no,
    }),
  ),
  supervisors: listOf(
    item({
      name: str,
      scope: str,
      user: str,
      group: str,
      managed: yes,
      enabled: yes,
      state: state.default("started"),
      no_remove: no,
      ...optionals({
        conf_file_src: str,
        conf_file_dst: str,
        include_dir: str,
        logs_dir: str,
        pid_dir: str,
        socks_dir: str,
        supervisorctl: str,
        http_server: z.strictObject({
          endpoint: str.default("127.0.0.1:9001"),
          ...optionals({ username: str, password: str }),
        }),
      }),
    }),
  ),
  supervisor_programs: listOf(
    item({
      supervisor: str,
      name: str,
      state: state.default("started"),
      no_remove: no,
      ...optionals({ scope: str, conf_file_src: str }),
      ...programSettings,
    }).check(rule("command", "is needed unless conf_file_src is set", (one) => one.command ?? one.conf_file_src)),
  ),
  supervisor_groups: listOf(
    item({
      supervisor: str,
      name: str,
      programs: strings.min(1),
      no_remove: no,
      ...optionals({ priority: int, scope: str }),
    }),
  ),

  oozie_coordinators: listOf(item({ ...scheduled, app_path: str, properties_file: str.optional() })),
  oozie_applications: listOf(item({ ...scheduled, path: str, src: str, ...optionals({ owner: str, group: str }) })),
};
