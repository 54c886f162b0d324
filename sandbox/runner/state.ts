import { randomBytes } from "node:crypto";
import { readdir } from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { reasonOf } from "../../provider/core/errors";
import type { Layout, Mode, ServiceName } from "../recipe";
import { SandboxError } from "../support/errors";
import { readIfPresent, writeAtomically } from "../support/files";
import type { ProcessIdentity } from "../support/process-table";
import { assertOwned, chooseDataFolder, LOCK_NAME } from "./home";

export interface ServiceRecord {
  servers: Record<string, ProcessIdentity>;
  /** False from the launch of a server until the whole service has answered. */
  ready: boolean;
}

/** All that one call must know of the earlier ones. */
export interface State extends Partial<Mode> {
  id: string;
  createdAt: number;
  dataFolder: string;
  ports: Partial<Record<ServiceName, Record<string, number>>>;
  services: Partial<Record<ServiceName, ServiceRecord>>;
  /** The services that `up` was asked for, the latest first. It decides between those that fill the same entry. */
  asked?: ServiceName[];
}

export const STATE_NAME = "sandbox.json";

export async function readState(home: string): Promise<State | undefined> {
  await assertOwned(home);
  const file = path.join(home, STATE_NAME);
  const text = await readIfPresent(file);
  if (text === undefined) return undefined;
  try {
    const state = JSON.parse(text) as State;
    if (!(state.id && state.dataFolder && state.ports && state.services)) throw new Error("no sandbox wrote it");
    return state;
  } catch (error) {
    throw new SandboxError(`Cannot read ${file}: ${reasonOf(error)}. Name another folder in PULUMI_HADOOP_SANDBOX.`);
  }
}

export async function createState(home: string, mode: Partial<Mode> = {}): Promise<State> {
  const isOurs = (name: string): boolean => name.startsWith(LOCK_NAME) || name.startsWith(STATE_NAME);
  const foreign = (await readdir(home)).find((name) => !isOurs(name));
  if (foreign !== undefined) {
    throw new SandboxError(
      `Cannot keep a sandbox in ${home}: it holds "${foreign}", which \`sandbox down\` would remove. ` +
        "Name an empty or new folder in PULUMI_HADOOP_SANDBOX.",
    );
  }
  const id = randomBytes(8).toString("hex");
  return { id, createdAt: Date.now(), dataFolder: chooseDataFolder(home, id), ports: {}, services: {}, ...mode };
}

/** A function that saves `state`. Services start side by side, so their writes take turns. */
export function saverOf(home: string, state: State): () => Promise<void> {
  const write = (): Promise<void> => writeAtomically(path.join(home, STATE_NAME), JSON.stringify(state, null, 2));
  let latest = Promise.resolve();
  return () => {
    latest = latest.then(write, write);
    return latest;
  };
}

export function layoutOf(state: State): Layout {
  return {
    secure: state.secure ?? false,
    ha: state.ha ?? false,
    user: os.userInfo().username,
    bin: path.join(state.dataFolder, "bin"),
    folder: (service) => path.join(state.dataFolder, service),
    port: (service, name) => {
      const port = state.ports[service]?.[name];
      if (port !== undefined) return port;
      throw new SandboxError(`The sandbox has no port "${name}" for ${service}. Run \`sandbox down\`, then \`up\`.`);
    },
  };
}

export function logsFolder(state: State): string {
  return path.join(state.dataFolder, "logs");
}

export function logFile(state: State, serverName: string): string {
  return path.join(logsFolder(state), `${serverName}.log`);
}
