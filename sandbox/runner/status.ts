import os from "node:os";
import { type SandboxCluster, SERVICE_NAMES, type ServiceName } from "../recipe";
import { RECIPES } from "../services";
import { loopbackAddress } from "../support/http";
import { isAlive } from "../support/process-table";
import { resolveHome, type SandboxOptions } from "./home";
import { ownProcesses } from "./own-processes";
import { layoutOf, logFile, readState, type ServiceRecord, type State } from "./state";

export interface ServerStatus {
  name: string;
  /** Absent once the process has died. */
  pid?: number;
  log: string;
}

export interface ServiceStatus {
  /** `failed` when one of its servers has died; `stopped` when it was never started. */
  state: "running" | "starting" | "failed" | "stopped";
  /** `host:port` of each listener, by name. */
  addresses: Record<string, string>;
  servers: ServerStatus[];
}

export interface SandboxStatus {
  home: string;
  /** A `hadoop:cluster` value with the running services. */
  cluster: SandboxCluster;
  services: Record<ServiceName, ServiceStatus>;
}

export interface Usage {
  pids: number[];
  residentBytes: number;
}

export async function status(options: SandboxOptions = {}): Promise<SandboxStatus> {
  const home = resolveHome(options);
  return statusOf(home, await readState(home));
}

/** Every process of the sandbox, containers and logins included, and the sum of their resident memory. */
export async function usage(options: SandboxOptions = {}): Promise<Usage> {
  const state = await readState(resolveHome(options));
  const processes = state ? ownProcesses(state) : [];
  return {
    pids: processes.map(({ pid }) => pid),
    residentBytes: processes.reduce((sum, entry) => sum + entry.residentBytes(), 0),
  };
}

export function statusOf(home: string, state: State | undefined): SandboxStatus {
  const entries = SERVICE_NAMES.map((service) => [service, serviceStatus(service, state)]);
  const services = Object.fromEntries(entries) as Record<ServiceName, ServiceStatus>;
  const cluster: SandboxCluster = { user: os.userInfo().username };
  for (const service of [...SERVICE_NAMES, ...(state?.asked ?? []).toReversed()]) {
    if (state && services[service].state === "running") {
      Object.assign(cluster, RECIPES[service].connection(layoutOf(state)));
    }
  }
  return { home, cluster, services };
}

export function conditionOf(record: ServiceRecord | undefined): ServiceStatus["state"] {
  if (!record) return "stopped";
  const servers = Object.values(record.servers);
  if (servers.length === 0 || !servers.every(isAlive)) return "failed";
  return record.ready ? "running" : "starting";
}

function serviceStatus(service: ServiceName, state: State | undefined): ServiceStatus {
  const record = state?.services[service];
  if (!state || !record) return { state: "stopped", addresses: {}, servers: [] };
  const ports = Object.entries(state.ports[service] ?? {});
  return {
    state: conditionOf(record),
    addresses: Object.fromEntries(ports.map(([name, port]) => [name, loopbackAddress(port)])),
    servers: Object.entries(record.servers).map(([name, identity]) => ({
      name,
      ...(isAlive(identity) && { pid: identity.pid }),
      log: logFile(state, name),
    })),
  };
}
