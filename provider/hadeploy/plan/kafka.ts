// kafka_topics.
import { entry } from "../../core/values";
import { undeclared } from "../model/hosts";
import { type Planner, stem } from "./planning";

export const planKafka: Planner = (planning) => {
  const { kafka_topics, kafka_relay } = planning.model;
  return kafka_topics.map((topic) => ({
    stem: stem("topic", topic.name),
    phase: "kafka",
    item: topic,
    async declare() {
      const item = await planning.atRelay("kafka", topic);
      const ids = kafka_relay?.broker_id_map;
      const realId = (id: number | string): number => {
        const real = ids ? entry(ids, String(id)) : Number(id);
        if (real === undefined || Number.isNaN(real))
          throw undeclared(topic, "assignments", "broker", String(id), Object.keys(ids ?? {}));
        return real;
      };
      const assignments = item.assignments && Object.values(item.assignments).map((brokers) => brokers.map(realId));
      return [
        {
          kind: "KafkaTopic",
          args: {
            name: item.name,
            partitions: item.partition_factor,
            replicationFactor: item.replication_factor,
            assignments,
            config: item.properties,
          },
        },
      ];
    },
  }));
};
