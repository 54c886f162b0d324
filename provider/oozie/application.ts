import { posix } from "node:path";
import { Refusal } from "../core/errors";
import type { Context } from "../core/lifecycle";
import { decodeText } from "../core/text-file";
import { HdfsClient } from "../hdfs/client";
import { ignoring } from "../hdfs/dialect";
import { temporarySibling } from "../hdfs/paths";
import { textContent } from "../sources/content";
import { hasCode, type OozieClient, OozieError } from "./client";
import { APP_PATH, substitute } from "./properties";
import { formatTime, parseTime, type Schedule, type Window } from "./schedule";
import { type Properties, parseXml, propertiesIn, withAttributes } from "./xml";

const NO_RUNS = /materializes no actions/;

function expand(template: string, variables: Properties): string | undefined {
  const text = substitute(template, variables);
  return text.includes("${") ? undefined : text;
}

/** A coordinator's XML on HDFS with its properties, as a dry run has accepted it. */
export class Application {
  /** Unknown if it comes from `coord-config-default.xml`, which a dry run does not resolve. */
  readonly name: string | undefined;
  readonly schedule: Schedule;
  private readonly bounds: { start: string; end: string };
  private copies = 0;

  private constructor(
    private readonly oozie: OozieClient,
    private readonly context: Context,
    readonly conf: Properties,
    readonly xml: string,
  ) {
    const root = parseXml(xml);
    const attribute = (name: string): string => root.getAttribute(name) ?? "";
    const [parameters] = root.getElementsByTagName("parameters");
    this.name = expand(attribute("name"), { ...(parameters && propertiesIn(parameters)), ...conf });
    this.bounds = { start: attribute("start"), end: attribute("end") };
    this.schedule = {
      start: parseTime(this.bounds.start),
      end: parseTime(this.bounds.end),
      frequency: attribute("frequency"),
      unit: attribute("freq_timeunit"),
      atTurn: attribute("end_of_duration").startsWith("END_OF"),
      zone: attribute("timezone"),
    };
  }

  static async dryRun(oozie: OozieClient, context: Context, conf: Properties): Promise<Application> {
    const xml = await oozie.dryRun(conf).catch((error: unknown) => {
      throw error instanceof OozieError ? new Refusal(error.message) : error;
    });
    return new Application(oozie, context, conf, xml);
  }

  time(time: number): string {
    return formatTime(time, this.bounds.start);
  }

  /**
   * Lends out the properties that give this coordinator another start and end, and nothing else. They are undefined
   * when a cron schedule has no run in that window.
   */
  async within<Result>(window: Window, use: (conf: Properties | undefined) => Promise<Result>): Promise<Result> {
    const bounds = { start: this.time(window.start), end: this.time(window.end) };
    const noRuns = (error: unknown): "none" => {
      if (hasCode(error, NO_RUNS)) return "none";
      throw error;
    };
    const conf = await this.byProperties(bounds).catch(noRuns);
    if (conf) return use(conf === "none" ? undefined : conf);

    // Oozie reads the XML only when a job is submitted or updated, so the copy need not stay.
    const copy = await this.copyWith(bounds);
    try {
      return await use((await this.oozie.dryRun(copy.conf).catch(noRuns)) === "none" ? undefined : copy.conf);
    } finally {
      await copy.remove();
    }
  }

  /** Works when each bound comes from a property that nothing else uses, such as a dataset's first instance. */
  private async byProperties(bounds: Properties): Promise<Properties | undefined> {
    let conf = this.conf;
    const reached: Properties = {};
    for (const bound of ["start", "end"] as const) {
      if (bounds[bound] === this.bounds[bound]) continue;
      reached[bound] = bounds[bound] as string;
      const expected = withAttributes(this.xml, reached);
      const expressions = [this.xml, ...Object.values(conf)].join("\n").match(/\$\{[^}]*\}/g) ?? [];
      const usedLater = new Set(expressions.flatMap((expression) => expression.split(/[^\w.]+/)));
      let found: Properties | undefined;
      for (const key of Object.keys(conf).filter((name) => conf[name] === this.bounds[bound] && !usedLater.has(name))) {
        const candidate = { ...conf, [key]: reached[bound] };
        if (!found && withAttributes(await this.oozie.dryRun(candidate), {}) === expected) found = candidate;
      }
      if (!found) return undefined;
      conf = found;
    }
    return conf;
  }

  /** Beside the original, where Oozie finds the same `coord-config-default.xml`. */
  private async copyWith(bounds: Properties): Promise<{ conf: Properties; remove(): Promise<void> }> {
    const { connection, deadline, mark } = this.context;
    const [, fileSystem = "", path = ""] =
      /^(\w+:\/\/[^/]*)?(.*)$/.exec(expand(this.conf[APP_PATH] ?? "", this.conf) ?? "") ?? [];
    if (!connection.settings.hdfs) {
      throw new Refusal(
        "this change needs a copy of the XML with another start or end. Add hdfs to hadoop:cluster, " +
          "or take each of the two from a property that nothing else uses.",
      );
    }
    const hdfs = new HdfsClient(connection, deadline);
    const original = (await hdfs.status(path))?.type === "FILE" ? path : posix.join(path, "coordinator.xml");
    const chunks: Buffer[] = [];
    await hdfs.download(original, (chunk) => chunks.push(chunk));
    // Oozie takes a path for a folder unless it ends so.
    const copy = `${temporarySibling(original, mark, `${mark.resource} ${this.copies++}`)}.xml`;
    const xml = withAttributes(decodeText(Buffer.concat(chunks), original), bounds);
    await hdfs.create(copy, textContent(xml)(), { permission: "644" });
    return {
      conf: { ...this.conf, [APP_PATH]: fileSystem + copy },
      remove: () => hdfs.delete(copy, false).catch(ignoring()),
    };
  }
}
