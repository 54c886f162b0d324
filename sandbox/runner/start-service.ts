import { chmod, mkdir } from "node:fs/promises";
import path from "node:path";
import type { Preparation, Server, ServiceName } from "../recipe";
import { RECIPES } from "../services";
import { SandboxError } from "../support/errors";
import { isAlive, type ProcessIdentity } from "../support/process-table";
import { killAll } from "./own-processes";
import { isPortFree } from "./ports";
import { launch, type Surroundings, waitUntilReady } from "./server";
import { logFile, type State } from "./state";

export interface ServiceStart {
  service: ServiceName;
  sandbox: Preparation;
  state: State;
  save(): Promise<void>;
  /** Settles when the services that this one needs are ready, or one has failed. */
  needs: Promise<unknown>;
}

interface Launched {
  server: Server;
  identity: ProcessIdentity;
  isNew: boolean;
}

/** Launches the servers of a service that are not alive, and waits for all of them. */
export async function startService(start: ServiceStart): Promise<void> {
  const { service, sandbox, state, save } = start;
  const recipe = RECIPES[service];
  sandbox.report("preparing");
  await mkdir(sandbox.folder(service), { recursive: true });
  await chmod(sandbox.folder(service), 0o755);
  const servers = await recipe.prepare(sandbox);
  if (recipe.startsAfterNeeds) await start.needs;

  const record = state.services[service] ?? { servers: {}, ready: false };
  state.services[service] = record;
  record.ready = false;
  const launched: Launched[] = [];
  const abandon = new AbortController();
  try {
    sandbox.report("starting");
    for (const server of servers) {
      const known = record.servers[server.name];
      const identity = known && isAlive(known) ? known : await launchOnFreePorts(server, start);
      launched.push({ server, identity, isNew: identity !== known });
      record.servers[server.name] = identity;
      await save();
    }
    const waits = launched.map(({ server, identity }) =>
      waitUntilReady(server, identity, logFile(state, server.name), abandon.signal),
    );
    await Promise.all([...waits, start.needs]);
    await recipe.finish?.(sandbox);
    record.ready = true;
  } catch (error) {
    abandon.abort();
    // Half a service is of no use, and a server that hangs would fail the next `up` as well.
    await killAll(() => launched.flatMap(({ identity, isNew }) => (isNew && isAlive(identity) ? identity : [])));
    throw error;
  } finally {
    await save();
  }
}

async function launchOnFreePorts(server: Server, start: ServiceStart): Promise<ProcessIdentity> {
  for (const port of server.ports.map((name) => start.sandbox.port(start.service, name))) {
    if (await isPortFree(port)) continue;
    throw new SandboxError(
      `Cannot start ${server.name}: another program listens on its port, ${port}. ` +
        "Stop that program, or run `sandbox down` and `sandbox up` to get other ports.",
    );
  }
  return launch(server, surroundingsOf(server, start));
}

function surroundingsOf(server: Server, { service, sandbox, state }: ServiceStart): Surroundings {
  const folder = sandbox.folder(service);
  return {
    folder,
    log: logFile(state, server.name),
    // Little is inherited: the caller's HADOOP_CONF_DIR or HADOOP_USER_NAME is meant for another cluster.
    env: {
      PATH: [process.env.PATH, sandbox.commandPath].filter(Boolean).join(path.delimiter),
      HOME: folder,
      LANG: process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8",
      MALLOC_ARENA_MAX: "2",
      ...sandbox.mark,
    },
  };
}
