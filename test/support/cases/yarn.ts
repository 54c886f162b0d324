import { expect } from "vitest";
import { yarn } from "../servers/yarn";

function arrangeWith(how) {
  return (id) => {
    const args = (name, queue) => ({ name, ...how(name, queue) });
    const current = async ({ name }) => (await yarn.alive(name))[0];
    const stop = async (declared) => yarn.kill((await current(declared)).id);
    return {
      initial: args(id, "default"),
      updated: args(id, "etl"),
      replaced: args(`${id}_b`, "etl"),
      // Another command is a restart.
      updateKeepsIdentity: false,
      async verify({ name, ...rest }, { adopted } = {}) {
        const queue = !adopted && JSON.stringify(rest).includes("etl") ? "root.etl" : "root.default";
        expect(await yarn.alive(name)).toMatchObject([{ state: "RUNNING", queue }]);
      },
      verifyGone: async ({ name }) => expect(await yarn.alive(name)).toEqual([]),
      identity: async (declared) => (await current(declared)).id,
      tamper: stop,
      remove: stop,
      revival: "update",
      plant: ({ name }) => yarn.submit(name),
    };
  };
}

export const yarnCases = [
  {
    name: "launched",
    kind: "YarnService",
    service: "yarn",
    arrange: arrangeWith((name, queue) => ({ launch: { command: `sandbox-submit ${name} --queue ${queue}` } })),
  },
  {
    name: "submitted",
    kind: "YarnService",
    service: "yarn",
    arrange: arrangeWith((_, queue) => ({ submit: { command: "sandbox-master", memory: "128MB", queue } })),
    // Tags cannot change, so the stack that started it goes on seeing it as its own.
    markIsFixed: true,
  },
];
