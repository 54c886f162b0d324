import type { Probe, ProbeScope } from "../core/probe";
import { Brokers } from "./brokers";
import type { Metadata } from "./messages";

function metadata({ connection, deadline }: ProbeScope, broker?: number): Promise<Metadata> {
  const to = broker === undefined ? undefined : { pick: (): number => broker };
  return Brokers.of(connection).send("Metadata", { topics: [], allowAutoTopicCreation: false }, deadline, to);
}

export const probe: Probe = {
  usualPort: "9092",

  identify: async (scope) => (await metadata(scope)).clusterId ?? undefined,

  async examine(scope) {
    for (const { nodeId } of (await metadata(scope)).brokers) await metadata(scope, nodeId);
    return {};
  },
};
