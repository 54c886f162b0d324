import { expect, test, vi } from "vitest";
import { syncCommand } from "../../../cli/sync/command";
import { ProgressBar } from "../../../cli/sync/progress-bar";
import { backupPath, isBackup } from "../../../provider/sync/backups";
import { parseKafkaAddress } from "../../../provider/sync/notify/kafka-address";
import { isLeftover, THIS_RUN } from "../../../provider/sync/runs";

test("flags are taken in every spelling, and a value that looks like a flag is left alone", () => {
  const line = "-localPath /a --hdfs-path=/b --exclude x --excl=y --excludes -dry --dry --clientId --json --no-backup";
  const command = syncCommand().action(() => {});
  expect(command.parse(line.split(" "), { from: "user" }).opts()).toEqual({
    localPath: "/a",
    hdfsPath: "/b",
    excludes: ["x", "y", "-dry"],
    dryRun: true,
    clientId: "--json",
    backup: false,
    notifiers: [],
    reportFile: [],
    configFile: [],
    url: [],
  });
});

test("a backup takes the first free number, and a year is not taken for one", () => {
  const taken = (path) => ["a_001", "a_003", "b_999"].includes(path);
  expect([0, 1].map((skip) => backupPath("a", taken, skip))).toEqual(["a_002", "a_004"]);
  const names = ["a_001", "b_1000", "a_2024", "a_000", "a_01", "d/_001"];
  expect(names.filter((name) => isBackup(name, taken))).toEqual(["a_001", "b_1000"]);
});

test("a temporary file is a leftover once its process is gone or, from another machine, after a day", () => {
  const leftover = (run, hours) => isLeftover(`.sync-${run}-${Date.now() - hours * 3_600_000}-0.tmp`, "file");
  const [machine] = THIS_RUN.split("-");
  const impossiblePid = 2 ** 30;
  expect([leftover(`${machine}-${process.ppid}`, 1), leftover(`${machine}-${impossiblePid}`, 1)]).toEqual([
    false,
    true,
  ]);
  expect([23, 25].map((hours) => leftover(`00000000-${impossiblePid}`, hours))).toEqual([false, true]);
});

test("a Kafka address keeps hsync's settings, and warns of those that it changes", () => {
  const warn = vi.fn();
  const address = "kafka://a:1,b:2/files?format=JSON&acks=0&compression.type=snappy&security.protocol=SSL&batch.size=9";
  const expected = {
    brokers: ["a:1", "b:2"],
    topic: "files",
    clientId: "me",
    acks: 1,
    gzip: true,
    securityProtocol: "SSL",
  };
  expect(parseKafkaAddress(address, "me", warn)).toMatchObject(expected);
  expect(warn.mock.calls.flat()).toEqual([expect.stringContaining("acks=0"), expect.stringContaining("snappy")]);
});

test.each([
  ["kafka://a:1", /not a Kafka address/],
  ["kafka://a/t", /not a Kafka address/],
  ["kafka://a:1/t?format=avro", /format=avro/],
  ["kafka://a:1/t?retries=many", /whole number/],
  ["kafka://a:1/t?security.protocol=SASL", /plaintext, ssl/],
  ["kafka://a:1/t?bootstrap.servers=b:2", /bootstrap.servers/],
])("%s is refused", (address, message) => {
  expect(() => parseKafkaAddress(address, "me", () => {})).toThrow(message);
});

test.each([
  [true, "\r\x1b[2K[############------------] 1/2 files, 1.0 KiB of 2.0 KiB\r\x1b[2K"],
  [false, ""],
])("the progress bar where isTTY is %s", (isTTY, expected) => {
  vi.stubEnv("TERM", "xterm");
  const write = vi.fn();
  const bar = new ProgressBar({ isTTY, columns: 80, write });
  bar.show({ files: 1, bytes: 1024 }, { files: 2, bytes: 2048 });
  bar.erase();
  expect(write.mock.calls.join("")).toBe(expected);
});
