import { Refusal } from "../core/errors";
import type { Context } from "../core/lifecycle";
import { asRefusal, hasCode, type OozieClient } from "./client";
import { JobXml, type XmlCopy } from "./job-xml";
import { substitute } from "./properties";
import { formatTime, parseTime, type Schedule, type Window } from "./schedule";
import { type Properties, parseXml, propertiesIn, withAttributes } from "./xml";

const NO_RUNS = /materializes no actions/;

function expand(template: string, variables: Properties): string | undefined {
  const text = substitute(template, variables);
  return text.includes("${") ? undefined : text;
}

/** A coordinator's XML on HDFS with its properties, as a dry run has accepted it. */
export class Definition {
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
    private readonly member: string,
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

  /** `member` tells the coordinators of one bundle apart. */
  static async dryRun(oozie: OozieClient, context: Context, conf: Properties, member = ""): Promise<Definition> {
    const xml = await oozie.dryRun(conf).catch(asRefusal);
    return new Definition(oozie, context, conf, xml, member);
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

  private async copyWith(bounds: Properties): Promise<XmlCopy> {
    if (!this.context.connection.find("hdfs")) {
      throw new Refusal(
        "this change needs a copy of the XML with another start or end. Add hdfs to hadoop:cluster, " +
          "or take each of the two from a property that nothing else uses.",
      );
    }
    const original = await JobXml.find(this.context, "coordinator", this.conf);
    return original.copy(withAttributes(await original.text(), bounds), `${this.member}${this.copies++}`);
  }
}
