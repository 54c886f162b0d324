// The settings that steer HADeploy's own way of working, and mean nothing here.
import { listed } from "../../core/errors";
import { isBag } from "../../core/values";
import { isWanted } from "../model/load";
import type { Model } from "../model/schema";

const UNUSED = new Set(
  `async become_flags cache_folder debug force_basic_auth force_setup kafka_version kdebug no_log privileged python_interpreter report_file
   scp_extra_args sftp_extra_args ssh_executable ssh_pipelining timeout tools_folder zk_host_group zk_path zk_port`.split(
    /\s+/,
  ),
);

export function unusedSettings(model: Model): string[] {
  const { vars: _, encrypted_vars: __, cluster: ___, ...rest } = model;
  const items = Object.values(rest)
    .flat()
    .filter((item) => isBag(item) && isWanted(item));
  const found = new Set(items.flatMap((item) => Object.keys(item as object).filter((key) => UNUSED.has(key))));
  if (model.kafka_relay?.become_user) found.add("kafka_relay.become_user");
  for (const key of ["source_host_credentials", "plugins", "plugins_paths"] as const)
    if (model[key]?.length) found.add(key);
  return found.size
    ? [`These are not needed here, and have no effect: ${listed([...found].sort(), UNUSED.size + 4)}.`]
    : [];
}
