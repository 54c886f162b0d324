import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { run } from "../install/programs";
import type { Layout, Recipe } from "../recipe";
import { writeFiles } from "../support/files";
import { LOOPBACK, loopbackAddress } from "../support/http";
import { propertiesText, type Settings } from "../support/text";
import { KAFKA_JARS } from "./jars";
import { javaIn } from "./jvm";

const SETTINGS_FILE = "server.properties";

export const kafka: Recipe = {
  ports: ["broker", "controller"],
  onlyWhenNamed: true,

  async prepare(sandbox) {
    const folder = sandbox.folder("kafka");
    const [conf, data] = [path.join(folder, "conf"), path.join(folder, "data")];
    const java = await javaIn(folder, KAFKA_JARS, sandbox);
    await writeFiles(conf, { [SETTINGS_FILE]: propertiesText(settings(sandbox, data)) });
    const file = path.join(conf, SETTINGS_FILE);
    if (!existsSync(path.join(data, "meta.properties"))) {
      const format = ["format", `--cluster-id=${randomBytes(16).toString("base64url")}`, "--config", file];
      const [program, ...args] = java({ main: "kafka.tools.StorageTool", args: format, heapMegabytes: 128 });
      await run(program, args, { purpose: "format Kafka's storage", advice: `Check the free space in ${folder}.` });
    }
    return [
      {
        name: "kafka",
        ports: ["broker", "controller"],
        command: java({ main: "kafka.Kafka", args: [file], heapMegabytes: 384 }),
        isReady: async (log) => (await readFile(log, "utf8")).includes("Kafka Server started"),
      },
    ];
  },

  // `hadoop:cluster` has no entry for Kafka.
  connection: () => ({}),
};

function settings(sandbox: Layout, data: string): Settings {
  const broker = `PLAINTEXT://${loopbackAddress(sandbox.port("kafka", "broker"))}`;
  const controller = `${LOOPBACK}:${sandbox.port("kafka", "controller")}`;
  return {
    "process.roles": "broker,controller",
    "node.id": 1,
    "controller.quorum.voters": `1@${controller}`,
    "controller.listener.names": "CONTROLLER",
    listeners: `${broker},CONTROLLER://${controller}`,
    "advertised.listeners": broker,
    "log.dirs": data,
    "auto.create.topics.enable": false,
    "offsets.topic.replication.factor": 1,
    "offsets.topic.num.partitions": 1,
    "transaction.state.log.replication.factor": 1,
    "transaction.state.log.min.isr": 1,
    "group.initial.rebalance.delay.ms": 0,
    // The default takes 128 MB of the heap at once.
    "log.cleaner.dedupe.buffer.size": 4 * 1024 * 1024,
  };
}
