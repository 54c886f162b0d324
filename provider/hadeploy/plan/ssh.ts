// A description's host as an entry of `hadoop:cluster`.

import { HadoopError } from "../../core/errors";
import type { Bag } from "../../core/values";
import { shellWords } from "../ansible/ini";
import type { Host } from "../model/schema";

const OPTION_KEYS: Record<string, string> = {
  userknownhostsfile: "knownHosts",
  proxyjump: "jump",
  port: "port",
  user: "user",
};
const FLAG_KEYS: Record<string, string> = { "-J": "jump", "-F": "config" };
const BY_JUMP = /^ssh(?: -q| -W %h:%p)* ([\w.@-]+)(?: -q| -W %h:%p)*$/;

export function labelOf(name: string): string {
  return name.replace(/[^\w.-]|^[.-]/g, "_");
}

export function becomeOf(host: Host): boolean | string {
  const { become, become_user, become_pass, become_exe = "sudo", become_method = become_exe } = host;
  if (!/(^|\/)sudo$/.test(become_method))
    throw new HadoopError(
      `the host ${host.name} becomes another user through ${become_method}, but only sudo is supported.`,
    );
  const isImplied = [become_user, become_pass, host.become_method, host.become_exe].some(
    (value) => value !== undefined,
  );
  return (host.vars ? become : become || isImplied) ? (become_user ?? true) : false;
}

/** What we can take from arguments for `ssh`. The rest is told. */
function sshOptions(host: Host, notice: (text: string) => void): Bag {
  const options: Bag = {};
  const words = shellWords(`${host.ssh_common_args ?? ""} ${host.ssh_extra_args ?? ""}`);
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const flag = word.slice(0, 2);
    const given = /^-[oJF]$/.test(flag) ? word.slice(2) || (words.shift() ?? "") : "";
    const [, option = word, value = ""] = (flag === "-o" && /^(\w+)[= ]\s*(.*)$/.exec(given)) || [];
    const key = FLAG_KEYS[flag] ?? OPTION_KEYS[option.toLowerCase()];
    const jump = /^proxycommand$/i.test(option) && BY_JUMP.exec(value)?.[1];
    if (jump) options.jump = jump;
    else if (key && value !== "/dev/null")
      options[key] = flag !== "-o" ? given : key === "port" ? Number(value) : value;
    else if (/^(stricthostkeychecking|userknownhostsfile)$/i.test(option))
      notice(`${option} is not followed: a host's key must be in known_hosts.`);
    else
      notice(
        `The SSH option ${option} is not followed. Put it in ~/.ssh/config, if the manual's page on bastions lists it.`,
      );
  }
  return options;
}

export function sshEntry(host: Host, notice: (text: string) => void): Bag {
  if (host.ssh_password && host.ssh_private_key_file)
    throw new HadoopError(`the host ${host.name} has both ssh_password and ssh_private_key_file. Remove one.`);
  return {
    host: host.ssh_host,
    port: host.ssh_port,
    user: host.ssh_user,
    privateKey: host.ssh_private_key_file && { file: host.ssh_private_key_file },
    password: host.ssh_password,
    sudoPassword: host.become_pass,
    ...sshOptions(host, notice),
  };
}
