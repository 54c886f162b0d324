// The keys for hosts, accounts, relays and Ansible.
import { z } from "zod";
import {
  apart,
  bool,
  int,
  item,
  kerberos,
  keytabRule,
  listOf,
  no,
  optionals,
  rule,
  str,
  strings,
  tls,
  together,
  yes,
} from "./fields";
import { USUAL_DECORATOR } from "./policy-keys";

/** The services that have a relay. */
export const RELAYED = ["hdfs", "yarn", "hbase", "hive", "kafka", "ranger", "storm", "oozie"] as const;

const hostOptions = optionals({
  ssh_port: int,
  ssh_private_key_file: str,
  ssh_password: str,
  force_setup: bool,
  privileged: bool,
  python_interpreter: str,
  ssh_extra_args: str,
  ssh_common_args: str,
  sftp_extra_args: str,
  scp_extra_args: str,
  ssh_pipelining: z.union([bool, str]),
  ssh_executable: str,
  become: bool,
  become_method: str,
  become_user: str,
  become_pass: str,
  become_exe: str,
  become_flags: str,
});

const host = item({ name: str, ssh_host: str, ssh_user: str, ...hostOptions });
const deletable = Object.fromEntries(
  Object.entries(hostOptions).map(([key, one]) => [key, z.union([one.unwrap(), z.literal("")]).optional()]),
);
const step = { for_action: str, priority: int };
const account = { scope: str.default("all"), managed: yes, no_remove: no };
const relay = { host: str, tools_folder: str.optional() };
const withTicket = { ...relay, ...kerberos, kdebug: bool.optional() };
const becoming = optionals({ become_user: str, become_method: str });
const helperRelay = { ...relay, ...kerberos, ...becoming, debug: bool.optional() };
const patience = { default_timeout_secs: int.default(90) };

export const hostKeys = {
  hosts: listOf(host),
  host_groups: listOf(item({ name: str, hosts: listOf(str), groups: listOf(str), force_setup: bool.optional() })),
  host_overrides: listOf(
    item({ ...deletable, name: str, ...optionals({ ssh_host: str, ssh_user: str }), priority: int.default(100) }),
  ),
  host_group_overrides: listOf(item({ name: str, ...optionals({ hosts: strings, force_setup: bool }) })),
  ansible_inventories: listOf(
    item({ file: str, ...optionals({ name: str, vault_password_file: str, ask_vault_password: bool }) }),
  ),

  groups: listOf(item({ name: str, system: no, ...account })),
  users: listOf(
    item({
      login: str,
      ...account,
      ...optionals({
        can_sudo_to: str,
        authorized_keys: strings,
        comment: str,
        group: str,
        groups: str,
        password: str,
        system: bool,
        create_home: bool,
      }),
    }).check(
      rule(
        "managed",
        "leaves no room for comment, group, groups, password, system and create_home",
        (user) =>
          user.managed ||
          !["comment", "group", "groups", "password", "system", "create_home"].some((key) => key in user),
      ),
    ),
  ),

  ansible_playbooks: listOf(
    item({ ...step, ...optionals({ playbook_file: str, playbook_text: str }) }).check(
      apart("playbook_file", "playbook_text"),
      rule("playbook_file", "is needed unless playbook_text is set", (one) => one.playbook_file ?? one.playbook_text),
    ),
  ),
  ansible_roles: listOf(item({ role: str, scope: str, ...step })),
  playbooks_folders: listOf(str),
  roles_folders: listOf(str),

  hdfs_relay: item({
    host: str,
    ...kerberos,
    ...optionals({ user: str, webhdfs_endpoint: str, hadoop_conf_dir: str, cache_folder: str, kdebug: bool }),
  })
    .check(keytabRule, apart("user", "principal"))
    .optional(),
  source_host_credentials: listOf(
    item({
      host: str,
      principal: str,
      ...optionals({ local_keytab_path: str, node_keytab_path: str, kdebug: bool }),
    }).check(keytabRule),
  ),
  hbase_relay: item(helperRelay).check(keytabRule, apart("become_user", "principal")).optional(),
  hive_relay: item({ ...helperRelay, report_file: str.optional() })
    .check(keytabRule, apart("become_user", "principal"))
    .optional(),
  kafka_relay: item({
    ...relay,
    ...becoming,
    zk_host_group: str,
    kafka_version: str,
    ...optionals({ zk_port: int, zk_path: str, broker_id_map: z.record(str, int) }),
  }).optional(),
  ranger_relay: item({
    ...withTicket,
    ...tls,
    ranger_url: str,
    policy_name_decorator: str.default(USUAL_DECORATOR),
    ...optionals({
      ranger_username: str,
      ranger_password: str,
      hdfs_service_name: str,
      hbase_service_name: str,
      hive_service_name: str,
      kafka_service_name: str,
      yarn_service_name: str,
      storm_service_name: str,
    }),
  })
    .check(keytabRule, together("ranger_username", "ranger_password"), apart("ranger_username", "principal"))
    .optional(),
  yarn_relay: item({ ...withTicket, ...patience, ...optionals({ rm_endpoint: str, hadoop_conf_dir: str }) })
    .check(keytabRule)
    .optional(),
  storm_relay: item({ ...withTicket, ...patience, storm_ui_url: str, async: bool.optional() })
    .check(keytabRule)
    .optional(),
  oozie_relay: item({ host: str, ...kerberos, oozie_url: str, user: str.optional() })
    .check(keytabRule, apart("user", "principal"))
    .optional(),
  elasticsearch_servers: listOf(
    item({ name: str, relay_host: str, url: str, ...tls, ...optionals({ username: str, password: str }) }).check(
      together("username", "password"),
    ),
  ),
};
