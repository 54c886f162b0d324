// The hosts that a name stands for, and how each is reached.
import { HadoopError, listed } from "../core/errors";
import { didYouMean } from "../core/validate";
import { entry } from "../core/values";
import { CLUSTER_KEY } from "../core/wire";
import type { SshSettings } from "./access-settings";
import type { ClusterSettings } from "./settings";

/** What the `ssh` entry is called beside those in `hosts`. */
export const USUAL_HOST = "ssh";

/** A host's settings. Those in `hosts` log in as `ssh` does, unless they say otherwise. */
export function hostSettings({ ssh, hosts }: ClusterSettings, name: string): SshSettings | undefined {
  const own = entry(hosts, name);
  if (!own) return name === USUAL_HOST ? ssh : undefined;
  const { user, privateKey, passphrase, knownHosts, config, timeout } = ssh ?? {};
  const given = typeof own === "string" ? { host: own } : { ...own, host: own.host ?? name };
  const key = "password" in given || "privateKey" in given ? {} : { privateKey, passphrase };
  return { user: given.host.includes("@") ? undefined : user, ...key, knownHosts, config, timeout, ...given };
}

/** A host, or a group's members in their order, each once. */
export function hostsNamed(settings: ClusterSettings, name: string = USUAL_HOST): string[] {
  const [found, groups] = [new Set<string>(), new Set<string>()];
  const add = (next: string): void => {
    const members = entry(settings.hostGroups, next);
    if (members && !groups.has(next)) {
      groups.add(next);
      members.forEach(add);
    } else if (hostSettings(settings, next)) found.add(next);
    else if (!members) throw unknownHost(settings, next);
  };
  add(name);
  return [...found];
}

export function unknownHost({ hosts, hostGroups }: ClusterSettings, name: string): HadoopError {
  if (name === USUAL_HOST) return new HadoopError(`${CLUSTER_KEY} has no ssh entry. Add one, or name a host in host.`);
  const known = Object.keys({ ...hosts, ...hostGroups });
  const advice = didYouMean(name, known) ?? (known.length ? `It has ${listed(known, 20)}.` : "Add it under hosts.");
  return new HadoopError(`${CLUSTER_KEY} has no host or group "${name}". ${advice}`);
}

/** Whom `become` names. Nothing for the login. */
export function userBecome(become: boolean | string | undefined): string | undefined {
  return become === true ? "root" : become || undefined;
}
