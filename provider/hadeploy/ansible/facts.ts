// The facts about a host that templates use most, under Ansible's names.
import type { Bag } from "../../core/values";

export const FACTS_SCRIPT = `
  say() { printf '%s=%s\\n' "$1" "$2"; }
  say nodename "$(uname -n)"; say fqdn "$(hostname -f 2>/dev/null || uname -n)"
  say system "$(uname -s)"; say kernel "$(uname -r)"; say architecture "$(uname -m)"
  say user_id "$(id -un)"; say user_uid "$(id -u)"; say user_gid "$(id -g)"; say user_dir "$HOME"
  say processor_vcpus "$(getconf _NPROCESSORS_ONLN)"
  say memtotal_mb "$(awk '/^MemTotal/ { print int($2 / 1024) }' /proc/meminfo)"
  say addresses "$(hostname -I 2>/dev/null)"
  say default "$(ip -4 route show default 2>/dev/null | awk '{ print $5; exit }' | xargs -r ip -4 -o address show | awk '{ sub("/.*", "", $4); print $4; exit }')"`;

const NUMBERS = ["user_uid", "user_gid", "processor_vcpus", "memtotal_mb"];

export function parseFacts(output: string): Bag {
  const told = Object.fromEntries([...output.matchAll(/^(\w+)=(.*)$/gm)].map(([, key, value]) => [key, value]));
  const { addresses = "", default: usual, ...plain } = told as Record<string, string>;
  const ipv4 = addresses.split(" ").filter((address) => /^[\d.]+$/.test(address));
  const facts = {
    ...plain,
    ...Object.fromEntries(NUMBERS.map((key) => [key, Number(plain[key])])),
    hostname: plain.nodename?.split(".")[0],
    domain: plain.fqdn?.split(".").slice(1).join("."),
    all_ipv4_addresses: ipv4,
    default_ipv4: { address: usual || ipv4[0] },
    env: { HOME: plain.user_dir, USER: plain.user_id },
  };
  return Object.fromEntries(Object.entries(facts).map(([key, value]) => [`ansible_${key}`, value]));
}

/** For a run that asks no host. */
export const BLANK_FACTS = parseFacts(
  [
    ..."nodename fqdn system kernel architecture user_id".split(" ").map((key) => `${key}=unknown`),
    ...NUMBERS.map((key) => `${key}=1`),
    "user_dir=/unknown",
    "addresses=0.0.0.0",
  ].join("\n"),
);
