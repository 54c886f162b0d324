// NameNodes and ResourceManagers, of which an HA sandbox has two each. There is no ZooKeeper: we choose the active one.
import path from "node:path";
import { run } from "../install/programs";
import type { Layout } from "../recipe";
import { writeFiles } from "../support/files";
import { wrapperScript } from "../support/text";
import { realmOf } from "./realm";
import { webUrl } from "./web";

/** The two share their configuration, which takes the id from this system property. */
export const ID_PROPERTY = "sandbox.master";

type Paired = "hdfs" | "yarn";

export interface Master {
  id: string;
  /** This master's name for one of its ports, or for itself. */
  port(name: string): string;
}

type RoleOf = (sandbox: Layout, master: Master) => Promise<string | undefined>;

export const FIRST: Master = { id: "a", port: (name) => name };
export const SECOND: Master = { id: "b", port: (name) => `${name}2` };

export function mastersOf(sandbox: Layout): Master[] {
  return sandbox.ha ? [FIRST, SECOND] : [FIRST];
}

export function masterIds(sandbox: Layout): string {
  return mastersOf(sandbox)
    .map(({ id }) => id)
    .join(",");
}

export function masterUrls(sandbox: Layout, service: Paired): string | string[] {
  const urlOf = ({ port }: Master): string => webUrl(sandbox, service, port("http"));
  return sandbox.ha ? mastersOf(sandbox).map(urlOf) : urlOf(FIRST);
}

function adminName(service: Paired): string {
  return `sandbox-${service}-haadmin`;
}

/** Puts the service's own tool for changing roles in the sandbox's `bin`. */
export async function installAdmin(sandbox: Layout, service: Paired, command: string[]): Promise<void> {
  const login = [`export KRB5PRINCIPAL=${sandbox.user} KRB5KEYTAB=${realmOf(sandbox).keytab(sandbox.user)}`];
  await writeFiles(sandbox.bin, { [adminName(service)]: wrapperScript(command, sandbox.secure ? login : []) }, 0o755);
}

async function transition(sandbox: Layout, service: Paired, role: "Active" | "Standby", { id }: Master): Promise<void> {
  // Without --forceactive it waits for the other one, which may be dead.
  const flags = [`-transitionTo${role}`, ...(role === "Active" ? ["--forceactive"] : []), id];
  await run(path.join(sandbox.bin, adminName(service)), flags, {
    purpose: `make the ${service} master "${id}" ${role.toLowerCase()}`,
    advice: `If it has died, \`sandbox up ${service}\` starts it again.`,
    env: { PATH: process.env.PATH },
  });
}

async function rolesOf(sandbox: Layout, roleOf: RoleOf): Promise<Map<string | undefined, Master>> {
  const roles = new Map<string | undefined, Master>();
  for (const master of [SECOND, FIRST]) {
    roles.set((await roleOf(sandbox, master).catch(() => undefined))?.toLowerCase(), master);
  }
  return roles;
}

/** Both start as standby. */
export async function ensureActive(sandbox: Layout, service: Paired, roleOf: RoleOf): Promise<Master> {
  const active = (await rolesOf(sandbox, roleOf)).get("active");
  if (!active) await transition(sandbox, service, "Active", FIRST);
  return active ?? FIRST;
}

export async function swapMasters(sandbox: Layout, service: Paired, roleOf: RoleOf): Promise<string> {
  const roles = await rolesOf(sandbox, roleOf);
  const active = roles.get("active");
  const next = roles.get("standby") ?? (active === FIRST ? SECOND : FIRST);
  if (active && roles.has("standby")) await transition(sandbox, service, "Standby", active);
  await transition(sandbox, service, "Active", next);
  return webUrl(sandbox, service, next.port("http"));
}
