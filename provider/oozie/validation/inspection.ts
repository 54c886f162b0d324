import { UNKNOWN } from "../../core/values";
import type { Scope, SourceFile } from "../../sources";
import { JOB_KINDS, type JobKind, type Site } from "../declaration";
import { type Reading, readXml, type XmlFile } from "./document";
import { fileAt, type Location, labelOf } from "./files";
import { describeFinding, type Finding } from "./finding";
import type { Timetable } from "./runs";
import { schemaFindings } from "./schema-check";
import { loadSchemas } from "./schemas";

const MAX_FINDINGS = 1000;

export const KINDS = Object.keys(JOB_KINDS) as JobKind[];

/** One run of the checks over some sites. It reads each file once, and gathers what is found. */
export class Inspection {
  /** The coordinators met, in order. */
  readonly coordinators: { name: string; timetable?: Timetable }[] = [];
  private readonly found = new Map<string, Finding>();
  private readonly kept = new Map<string, unknown>();

  /** With no scope only schedules are wanted, so no schema is fetched and no workflow opened. */
  constructor(
    readonly sites: readonly Site[],
    readonly scope?: Scope,
  ) {}

  get findings(): Finding[] {
    return [...this.found.values()];
  }

  report(finding: Finding): void {
    const shown = { ...finding, message: finding.message.replaceAll(UNKNOWN, "[unknown]") };
    const key = `${shown.severity} ${describeFinding(shown)}`;
    // Warnings must leave room for an error.
    if (this.found.size < MAX_FINDINGS * (shown.severity === "error" ? 2 : 1)) this.found.set(key, shown);
  }

  private keyOf(purpose: string, { site, path }: Location): string {
    return `${purpose} ${this.sites.indexOf(site)} ${path}`;
  }

  /** Works something out once for a file. */
  keep<Value>(purpose: string, location: Location, make: () => Value): Value {
    const key = this.keyOf(purpose, location);
    if (!this.kept.has(key)) this.kept.set(key, make());
    return this.kept.get(key) as Value;
  }

  hasRead(location: Location): boolean {
    return this.kept.has(this.keyOf("definition", location));
  }

  xml(location: Location, reading: Reading): Promise<XmlFile> {
    this.scope?.deadline.check("the Oozie files to be checked");
    return this.keep(reading, location, () => readXml(fileAt(location) as SourceFile, labelOf(location), reading));
  }

  /** A job's XML, with all that is wrong with its form. The root is absent if it is not of that kind. */
  definition(location: Location, kind: JobKind): Promise<Omit<XmlFile, "text">> {
    return this.keep(kind, location, async (): Promise<Omit<XmlFile, "text">> => {
      const { text, root, findings } = await this.xml(location, "definition");
      const file = labelOf(location);
      if (!root) return { findings };
      if (root.name !== `${kind}-app`) {
        const message = `a ${kind} is expected here, but the root element is <${root.name}>, not <${kind}-app>.`;
        return { findings: [...findings, { file, line: root.line, severity: "error", message }] };
      }
      const schemas = this.scope && (await loadSchemas(this.scope));
      if (!schemas) return { root, findings };
      const more = "message" in schemas ? [schemas] : await schemaFindings(text, root, file, schemas);
      return { root, findings: [...findings, ...more] };
    });
  }
}
