import { type Command, InvalidArgumentError, Option } from "commander";
import type { SyncOptions } from "../../provider/sync/types";
import { exitFatally } from "../conventions";
import { LenientCommand } from "./spelling";

const MAX_THREADS = 1000;

const EPILOGUE = `
The cluster comes from --url or --cluster, else from HADOOP_CONF_DIR and --configFile.
The exit code is the number of entries that failed, or 2 if the run could not go on.

Example:
  $ pulumi-hadoop sync --localPath /data/out --hdfsPath /landing --exclude '**/*.tmp' --notifier logs://info`;

function mode(text: string): number {
  if (/^0*[0-7]{1,3}$/.test(text)) return Number.parseInt(text, 8);
  throw new InvalidArgumentError("Give an octal mode from 0000 to 0777, such as 0640.");
}

function threads(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_THREADS) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MAX_THREADS}.`);
}

function account(text: string): string {
  if (/^[^\s:,]+$/.test(text)) return text;
  throw new InvalidArgumentError("Give a name without spaces, colons or commas.");
}

function repeatable(flags: string, description: string): Option {
  return new Option(flags, `${description}; repeatable`)
    .argParser((value: string, earlier: string[]) => [...earlier, value])
    .default([], "none");
}

function hsyncOptions(): Option[] {
  return [
    new Option("--localPath <folder>", "the folder to copy from").makeOptionMandatory(),
    new Option("--hdfsPath <folder>", "the existing folder to copy into: /path or hdfs://...").makeOptionMandatory(),
    new Option("--owner <user>", "the owner on HDFS (default: the local one)").argParser(account),
    new Option("--group <group>", "the group on HDFS (default: the local one)").argParser(account),
    new Option("--fileMode <octal>", "the mode of files (default: the local one)").argParser(mode),
    new Option("--folderMode <octal>", "the mode of folders (default: the local one)").argParser(mode),
    repeatable("--excludes <glob>", "leave out what matches, such as '**/*.log' or './tmp'"),
    repeatable("--notifiers <sink>", "logs://info, logs://debug or kafka://host:port/topic"),
    repeatable("--reportFile <file>", "write the plan there, as YAML"),
    repeatable("--configFile <file>", "a Hadoop *-site.xml, read after those of HADOOP_CONF_DIR"),
    new Option("--threads <count>", "files in flight (default: 8)").argParser(threads),
    new Option("--clientId <label>", "the label in notifications").default("hsync"),
    new Option("--dryRun", "plan and report, but change and notify nothing"),
    new Option("--dumpConfigFile <file>", "write the Hadoop configuration that was read there"),
    new Option("--principal <name>", "who logs in with Kerberos (default: the ticket's, or the keytab's first)"),
    new Option("--keytab <file>", "its keytab (default: the ticket cache)"),
  ];
}

export function syncCommand(): Command {
  return new LenientCommand("sync", hsyncOptions())
    .description("Copy what is new or changed from a local folder to HDFS; takes hsync's command line")
    .addOption(repeatable("--url <address>", "WebHDFS, such as http://namenode:9870"))
    .option("--cluster <file>", "a hadoop:cluster value as YAML or JSON, for Knox, TLS, tunnels and the like")
    .option("--user <name>", "who to act as (default: HADOOP_USER_NAME, else your login)", account)
    .option("--checksum", "compare content, not modification times")
    .option("--delete", "move what is on HDFS only to the trash, except backups and excluded entries")
    .option("--no-backup", "do not keep a replaced file as <name>_001")
    .option("--json", "print the outcome as JSON")
    .addHelpText("after", EPILOGUE)
    .exitOverride(exitFatally)
    .action(async (options: SyncOptions & { json?: boolean }) => {
      const { runSync } = require("./action") as typeof import("./action");
      await runSync(options);
    });
}
