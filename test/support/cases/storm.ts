import { expect } from "vitest";
import { storm } from "../servers/storm";

export const stormCases = [
  {
    name: "topology",
    kind: "StormTopology",
    service: "storm",
    arrange(id) {
      const args = (name, jar) => ({
        name,
        launch: { command: storm.command(name, jar) },
        triggers: [jar],
        drain: "0s",
      });
      return {
        initial: args(id, "one"),
        updated: args(id, "two"),
        replaced: args(`${id}_b`, "two"),
        updateKeepsIdentity: false,
        verify: async ({ name, triggers: [jar] }) =>
          expect(await storm.named(name)).toMatchObject({ status: "ACTIVE", jar }),
        verifyGone: async ({ name }) => expect(await storm.named(name)).toBeUndefined(),
        identity: async ({ name }) => (await storm.named(name)).id,
        tamper: ({ name }) => storm.deactivate(name),
        remove: ({ name }) => storm.kill(name),
        revival: "update",
        plant: ({ name }) => storm.submit(name, "one"),
      };
    },
  },
];
