import { posix } from "node:path";
import { UNKNOWN } from "../../core/values";
import type { Place } from "../declaration";
import type { Dialect } from "./dialects";
import { didYouMean, type Environment, evaluate } from "./evaluation";
import { parseTemplate } from "./expression";
import { isKnown, type Location, labelOf } from "./files";
import type { Finding, Severity } from "./finding";
import type { Inspection } from "./inspection";
import { descendants, type Element, lineAt, type Value } from "./tree";
import { MAX_VALUE_LENGTH, soleName, Variables } from "./variables";

/** About one value. */
const MAX_COMPLAINTS = 100;
/** Jobs that share a file share its parsed expressions. */
const templates = new WeakMap<Value, ReturnType<typeof parseTemplate>>();

export interface Circumstances {
  inspection: Inspection;
  variables: Variables;
  /** How messages name the job. */
  job: string;
  /** Every run comes here. Where only some do, an error is a warning. */
  isSure: boolean;
}

export type Complaint = string | { warning: string };

/** One file, as one job meets it. */
export class Visit implements Circumstances {
  readonly inspection: Inspection;
  readonly variables: Variables;
  readonly job: string;
  readonly isSure: boolean;
  readonly file: string;

  constructor(
    { inspection, variables, job, isSure }: Circumstances,
    readonly location: Location,
  ) {
    this.inspection = inspection;
    this.variables = variables;
    this.job = job;
    this.isSure = isSure;
    this.file = labelOf(location);
  }

  with(changes: Partial<Circumstances>): Visit {
    return new Visit({ ...this, ...changes }, this.location);
  }

  /** For a part that not every run may reach. */
  onlyIf(isSure: boolean): Visit {
    return isSure ? this : this.with({ isSure });
  }

  placeAt(line: number): Place {
    return { file: this.file, line };
  }

  reportAll(findings: readonly Finding[]): void {
    for (const finding of findings) this.inspection.report(this.isSure ? finding : { ...finding, severity: "warning" });
  }

  complain(at: number | Place, complaint: Complaint): void {
    const place = typeof at === "number" ? this.placeAt(at) : at;
    const [severity, message]: [Severity, string] =
      typeof complaint === "string" ? ["error", complaint] : ["warning", complaint.warning];
    this.reportAll([{ ...place, severity, message }]);
  }

  /** Where a value comes from: the property, if the XML only names one. */
  originOf(value: Value): Place | undefined {
    const name = soleName(value.text);
    return name ? this.variables.placeOf(name) : this.placeAt(value.line);
  }

  /** Complains of a value at the place where it can be corrected. */
  reject(value: Value, complaint: Complaint): void {
    const origin = this.originOf(value);
    const isHere = origin?.file === this.file && origin.line === value.line;
    const note = isHere
      ? ""
      : origin
        ? ` It is used at ${this.file}:${value.line}.`
        : ` It comes from ${value.text.trim()}.`;
    const noted = typeof complaint === "string" ? complaint + note : { warning: complaint.warning + note };
    this.complain(origin ?? value.line, noted);
  }

  /** A value with its expressions computed, and trimmed. What cannot be known, or is wrong, is `UNKNOWN` in it. */
  text(value: Value | undefined, dialect: Dialect, call?: Environment["call"]): string {
    if (!value) return UNKNOWN;
    if (!value.text.includes("{")) return value.text.trim();
    const parts = templates.get(value) ?? parseTemplate(value.text);
    templates.set(value, parts);
    let [text, complaints] = ["", 0];
    for (const part of parts) {
      if (complaints > MAX_COMPLAINTS) return UNKNOWN;
      if (typeof part === "string") {
        text += part;
        continue;
      }
      const complain = (message: string, isSure: boolean): void => {
        complaints++;
        this.complain(lineAt(value, part.offset), isSure ? message : { warning: message });
      };
      text += evaluate(part, value.form, { dialect, variables: this.variables, job: this.job, call, complain });
      if (text.length > MAX_VALUE_LENGTH) text = UNKNOWN;
    }
    return text.trim();
  }

  /** Checks every expression in and below an element. */
  evaluateAll(element: Element, dialect: Dialect, call?: Environment["call"]): void {
    for (const { attributes, content } of descendants(element)) {
      for (const value of [...attributes.values(), content]) this.text(value, dialect, call);
    }
  }

  /** Computes a value and judges it, if it is known. Gives the text only if nothing is wrong with it. */
  checked(
    value: Value | undefined,
    dialect: Dialect,
    judge: (text: string) => Complaint | undefined,
    call?: Environment["call"],
  ): string | undefined {
    const text = this.text(value, dialect, call);
    if (!value || !isKnown(text)) return undefined;
    const complaint = judge(text);
    if (complaint) this.reject(value, complaint);
    return typeof complaint === "string" ? undefined : text;
  }
}

/** For checking a file with no job: any variable may be defined. */
export function withoutJob(inspection: Inspection, variables = Variables.NONE): Circumstances {
  return { inspection, variables: variables.opened(), job: "the job", isSure: true };
}

export function missingFile(what: string, { site, path }: Location): string {
  const name = posix.basename(path);
  const isNear = (other: string): boolean =>
    posix.basename(other) === name || posix.dirname(other) === posix.dirname(path);
  const paths = [...site.files.keys()].filter(isNear);
  const elsewhere = paths.find(
    (other) => posix.basename(other) === name && !/^(workflow|coordinator)\.xml$/.test(name),
  );
  const advice = elsewhere
    ? ` Did you mean ${elsewhere}?`
    : didYouMean(
        name,
        paths.map((other) => posix.basename(other)),
      );
  return `${what} names ${path}, which is not in the application.${advice || " Correct the path, or add the file."}`;
}
