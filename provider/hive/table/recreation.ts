import { counted, HadoopError, listed, Refusal } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { sameStack } from "../../core/marks";
import { entry, filterEntries, same } from "../../core/values";
import { describeTable, isExternal, type StoredTable } from "../catalog";
import type { Session } from "../session";
import { fullName, literal, qualified, type TableName } from "../sql";
import type { Column } from "./args";
import { changesBetween } from "./changes";
import { type Definition, storedDefinition, storedFormat } from "./definition";
import { dropKeepingFiles } from "./dropping";
import { NULL_PARTITION, type Partition, partitionSql, partitionsOf, storageOf, successorsOf } from "./partitions";
import { alter, createTable } from "./statements";

/** Stored on the cluster: a later release must find a draft under this name. */
const DRAFT_SUFFIX = "_pulumi_hadoop_new";
const PARTITIONS_PER_STATEMENT = 100;

/** Hive keeps these up itself. */
const HIVES_OWN =
  /^(EXTERNAL|external\.table\.purge|TRANSLATED_TO_EXTERNAL|storage_handler|transient_\w+|last_modified_\w+|num[A-Z]\w+|totalSize|rawDataSize|COLUMN_STATS_ACCURATE)$/;

/**
 * Makes an external table anew. A draft is built beside it and given its partitions, and only then takes its name, so
 * the list of partitions is on the cluster at every moment, and a run that was cut short carries on.
 */
export class Recreation {
  private readonly draft: TableName;

  constructor(
    private readonly hive: Session,
    private readonly table: TableName,
    private readonly context: Context,
  ) {
    this.draft = { ...table, name: table.name + DRAFT_SUFFIX };
  }

  /** `losesPartitions` allows partition columns that the existing partitions cannot be mapped to. */
  async run(
    have: Definition,
    want: Definition,
    before: Definition | undefined,
    losesPartitions: boolean,
  ): Promise<void> {
    const undeclared = (part: "properties" | "serdeProperties"): Definition["properties"] =>
      filterEntries(have[part], (_, key) => !HIVES_OWN.test(key) && entry(before?.[part], key) === undefined);
    const isSameSerde = have.format?.serde === want.format?.serde && have.storageHandler === want.storageHandler;
    const next: Definition = {
      ...want,
      external: true,
      location: want.location ?? have.location,
      properties: { ...undeclared("properties"), ...want.properties },
      serdeProperties: { ...(isSameSerde && undeclared("serdeProperties")), ...want.serdeProperties },
    };
    const successors = successorsOf(have.partitionedBy, next.partitionedBy);
    if (!successors && !losesPartitions) await this.refuseToLose(have);
    await this.prepareDraft(next);
    if (successors?.length) await this.copyPartitions(have, next, successors);
    await dropKeepingFiles(this.hive, this.table);
    await this.takeName(next);
  }

  /** With the table gone, a draft is complete. Says whether there was one to put in its place. */
  async finish(): Promise<boolean> {
    const draft = await this.ownDraft();
    if (draft) await this.takeName(storedDefinition(draft));
    return draft !== undefined;
  }

  async discard(): Promise<void> {
    if (await this.ownDraft()) await dropKeepingFiles(this.hive, this.draft);
  }

  private async ownDraft(): Promise<StoredTable | undefined> {
    const draft = await describeTable(this.hive, this.draft);
    return draft && sameStack(draft.mark, this.context.mark) && isExternal(draft) ? draft : undefined;
  }

  private async refuseToLose(have: Definition): Promise<void> {
    const partitions = have.partitionedBy.length ? await partitionsOf(this.hive, this.table) : [];
    if (!partitions.length) return;
    throw new Refusal(
      `it has ${counted(partitions.length, "partition")} (${listed(partitions.map((values) => values.join("/")))}), ` +
        "which do not fit the new partition columns. To forget them and keep their files, set forceDestroy: true.",
    );
  }

  private async prepareDraft(next: Definition): Promise<void> {
    const draft = await this.ownDraft();
    if (draft && !changesBetween(storedDefinition(draft), next, undefined).length) return;
    if (draft) await dropKeepingFiles(this.hive, this.draft);
    await this.hive.run(createTable(this.draft, next));
  }

  /** Goes on until the two lists agree, since jobs may add and drop partitions meanwhile. */
  private async copyPartitions(have: Definition, next: Definition, successors: Column[]): Promise<void> {
    const lacking = (all: Partition[], known: Partition[]): Partition[] => {
      const keys = new Set(known.map((values) => JSON.stringify(values)));
      return all.filter((values) => !keys.has(JSON.stringify(values)));
    };
    const inOldOrder = (values: Partition): Partition =>
      successors.map((column) => values[next.partitionedBy.indexOf(column)] as string);
    for (let previous: unknown; ; ) {
      const wanted = await partitionsOf(this.hive, this.table);
      const copied = (await partitionsOf(this.hive, this.draft)).map(inOldOrder);
      const [missing, stale] = [lacking(wanted, copied), lacking(copied, wanted)];
      if (!missing.length && !stale.length) return;
      if (same(previous, missing) && missing.length) {
        const named = listed(missing.map((values) => values.join("/")));
        throw new HadoopError(`Hive respells the partition ${named} under the new columns. Keep their old types.`);
      }
      previous = missing;
      const drops = stale.map((values) => `DROP IF EXISTS ${partitionSql(successors, values)}`);
      await this.hive.runAll(alter(this.draft, drops));
      for (let start = 0; start < missing.length; start += PARTITIONS_PER_STATEMENT) {
        await this.addPartitions(missing.slice(start, start + PARTITIONS_PER_STATEMENT), have, next, successors);
      }
    }
  }

  private async addPartitions(
    partitions: Partition[],
    have: Definition,
    next: Definition,
    successors: Column[],
  ): Promise<void> {
    const additions: string[] = [];
    for (const values of partitions) {
      const storage = await storageOf(this.hive, this.table, partitionSql(have.partitionedBy, values));
      const format = storedFormat(storage);
      if (!same(format, have.format) && !same(format, next.format)) {
        throw new Refusal(
          `its partition ${values.join("/")} has a format of its own (${format.serde}), which a new table would forget. ` +
            `Rewrite it in the format of ${fullName(this.table)} first.`,
        );
      }
      additions.push(`${partitionSql(successors, values)} LOCATION ${literal(storage.location ?? "")}`);
    }
    const add = (): Promise<void> => this.hive.runAll(alter(this.draft, [`ADD IF NOT EXISTS ${additions.join(" ")}`]));
    if (!partitions.flat().includes(NULL_PARTITION)) return add();
    // Hive adds the partition of NULLs by its name only while it has another name for it.
    await this.hive.withSetting("hive.exec.default.partition.name", "__PULUMI_HADOOP_NONE__", add);
  }

  private async takeName(next: Definition): Promise<void> {
    if (!next.storageHandler) return this.hive.runAll(alter(this.draft, [`RENAME TO ${qualified(this.table)}`]));
    // Hive renames no table with a storage handler.
    await this.hive.run(
      createTable(this.table, {
        ...next,
        properties: filterEntries(next.properties, (_, key) => !HIVES_OWN.test(key)),
      }),
    );
    await this.discard();
  }
}
