// Works out whom to connect to, and how. The cluster's settings win over the SSH configuration.
import { existsSync } from "node:fs";
import { homedir, userInfo } from "node:os";
import { HadoopError } from "../../core/errors";
import { expandHome } from "../../core/text-file";
import { milliseconds } from "../../core/units";
import type { Reveal, SshHost, SshSettings } from "../access-settings";
import { quote } from "../shell";
import { optionsFor } from "./config";

const MAX_HOPS = 8;
const USUAL_KEYS = ["id_rsa", "id_ecdsa", "id_ed25519"].map((name) => `~/.ssh/${name}`);
const ADDRESS = /^(?:ssh:\/\/)?(?:(.+)@)?(?:\[(.+)\]|([^:]+))(?::(\d+))?$/;

export interface SshTarget {
  /** Where the user described it. */
  setting: string;
  host: string;
  port: number;
  user: string;
  /** Read at the login, so that a preview does without them. */
  secrets(): Record<"privateKey" | "passphrase" | "password", string | undefined>;
  /** These two are tried when there is no `privateKey` and no `password`. */
  agent: string | undefined;
  keyFiles: string[];
  hostKey: string | undefined;
  knownHosts: string | undefined;
  /** Read, as far as they exist, when there is no `knownHosts`. */
  usualKnownHosts: string[];
  keyAlias: string | undefined;
  timeout: number;
  /** The host before it, or else a command that carries the connection. */
  jump: SshTarget | undefined;
  command: string | undefined;
}

export interface Defaults {
  setting: string;
  user(): string;
  timeout: number;
  reveal: Reveal;
}

export function targetOf(settings: SshSettings, defaults: Defaults, hops = 0): SshTarget {
  const { setting, reveal } = defaults;
  if (hops > MAX_HOPS) throw new HadoopError(`${setting} leads through over ${MAX_HOPS} jump hosts. Look for a loop.`);
  const [, named, ipv6, name = ipv6 ?? settings.host, number] = ADDRESS.exec(settings.host) ?? [];
  const options = optionsFor(name, settings.config);
  const option = (key: string): string | undefined => options[key]?.[0];
  const host = option("hostname")?.replaceAll("%h", name) ?? name;
  const port = settings.port ?? Number(number ?? option("port") ?? 22);
  const user = settings.user ?? named ?? option("user") ?? defaults.user();
  const tokens: Record<string, string> = { d: homedir(), h: host, n: name, p: `${port}`, r: user };
  const filled = (text: string, spell = (word: string): string => word): string =>
    text.replace(/%([%dhnpru])/g, (_, key) => (key === "%" ? key : spell(tokens[key] ?? userInfo().username)));
  const secret = (key: "privateKey" | "passphrase" | "password"): string | undefined =>
    settings[key] && reveal(settings[key], `${setting}.${key}`);

  // Of the two, the first in the file counts.
  const [way, words = []] = Object.entries(options).find(([key]) => /^proxy(jump|command)$/.test(key)) ?? [];
  const configured = settings.jump === undefined && words[0] !== "none" ? way : undefined;
  const chain = [settings.jump ?? (configured === "proxyjump" ? words.join("").split(",") : [])].flat();
  const last = chain.at(-1);
  const before = (hop: string | SshHost): SshSettings => {
    const { privateKey, passphrase, knownHosts, config } = settings;
    const inherited = { privateKey, passphrase, knownHosts, config };
    const jump = chain.length > 1 ? chain.slice(0, -1) : undefined;
    return { ...inherited, ...(typeof hop === "string" ? { host: hop } : hop), jump };
  };
  const agent = option("identityagent") ?? "SSH_AUTH_SOCK";
  const variable = /^(?:\$\{?(\w+)\}?|(SSH_AUTH_SOCK))$/.exec(agent);
  const files = (key: string, usual: string): string[] =>
    (options[key] ?? [usual]).flatMap((list) => list.split(/\s+(?=[~/%])/));
  return {
    setting,
    host,
    port,
    user,
    secrets: () => ({
      privateKey: secret("privateKey"),
      passphrase: secret("passphrase"),
      password: secret("password"),
    }),
    agent: variable ? process.env[variable[1] ?? agent] : agent === "none" ? undefined : expandHome(filled(agent)),
    keyFiles: (options.identityfile ?? USUAL_KEYS).map((file) => expandHome(filled(file))).filter(existsSync),
    hostKey: settings.hostKey,
    knownHosts: settings.knownHosts,
    usualKnownHosts: [
      ...files("userknownhostsfile", "~/.ssh/known_hosts"),
      ...files("globalknownhostsfile", "/etc/ssh/ssh_known_hosts"),
    ]
      .map((file) => filled(file))
      .filter((file) => file !== "/dev/null" && file !== "none"),
    keyAlias: option("hostkeyalias"),
    timeout: settings.timeout ? milliseconds(settings.timeout) : defaults.timeout,
    jump: last === undefined ? undefined : targetOf(before(last), defaults, hops + 1),
    command: configured === "proxycommand" ? filled(words.join(" "), shellWord) : undefined,
  };
}

/** A plain word stays bare, since the command may put it between quotes of its own. */
function shellWord(word: string): string {
  return /^[\w.:@/-]+$/.test(word) ? word : quote(word);
}
