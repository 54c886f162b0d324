import { randomInt } from "node:crypto";
import net from "node:net";
import { SERVICE_NAMES } from "../recipe";
import { RECIPES } from "../services";
import { SandboxError } from "../support/errors";
import { LOOPBACK } from "../support/http";
import type { State } from "./state";

// Below the ephemeral range, where any outgoing connection could take a port while its server is still starting.
const FIRST_PORT = 12_000;
const PORT_COUNT = 20_000;

export function isPortFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const probe = net.createServer((socket) => socket.destroy());
    probe.once("error", () => resolve(false));
    probe.listen(port, LOOPBACK, () => probe.close(() => resolve(true)));
  });
}

/** Gives every service its ports. One that has been started keeps them, since clients know its address. */
export async function assignPorts(state: State): Promise<void> {
  const taken = new Set(Object.values(state.ports).flatMap((ports) => Object.values(ports)));
  const candidates = freePorts(taken);
  for (const service of SERVICE_NAMES) {
    const ports = state.ports[service] ?? {};
    const { ports: usual, extraPorts: { secure = [], ha = [] } = {} } = RECIPES[service];
    for (const name of [...usual, ...(state.secure ? secure : []), ...(state.ha ? ha : [])]) {
      const current = ports[name];
      const stays = current !== undefined && (state.services[service] !== undefined || (await isPortFree(current)));
      if (!stays) ports[name] = (await candidates.next()).value;
    }
    state.ports[service] = ports;
  }
}

/** Neighbours, from a random start: two sandboxes that start at once then seldom want the same port. */
async function* freePorts(taken: Set<number>): AsyncGenerator<number, never> {
  const start = randomInt(PORT_COUNT);
  for (let step = 0; step < PORT_COUNT; step++) {
    const port = FIRST_PORT + ((start + step) % PORT_COUNT);
    if (!taken.has(port) && (await isPortFree(port))) yield port;
  }
  throw new SandboxError(`Cannot listen on any port of ${LOOPBACK}. Check that the loopback interface is up.`);
}
