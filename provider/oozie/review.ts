// What a preview says about a job, from the files that the program declares.
import { counted } from "../core/errors";
import type { Review, ReviewScope } from "../core/lifecycle";
import { holdsUnknown, UNKNOWN } from "../core/values";
import { declaredContent } from "../hdfs/declared";
import type { JobDeclaration, JobKind, Site } from "./declaration";
import { declarationOf, type JobArgs } from "./job-args";
import type { Finding, NextRuns } from "./validation";
import { describeFinding, tidyFindings } from "./validation/finding";

const MOST_SHOWN = 50;

export function judge(findings: Finding[]): Required<Review> {
  const described = (severity: Finding["severity"]): string[] => {
    const all = tidyFindings(findings).filter((finding) => finding.severity === severity);
    const rest = all.length - MOST_SHOWN;
    return [...all.slice(0, MOST_SHOWN).map(describeFinding), ...(rest > 0 ? [`and ${rest} more.`] : [])];
  };
  return { mistakes: described("error"), notes: described("warning") };
}

function describeRuns({ name, times, overdue }: NextRuns, isNew: boolean): string {
  const next = times.length ? `runs next at ${times.join(", ")}` : "has no run ahead";
  const backlog = isNew && overdue ? ` A new job first catches up ${counted(overdue, "past run")}.` : "";
  return `("${name.replaceAll(UNKNOWN, "…")}") ${next}.${backlog}`;
}

function validation(): typeof import("./validation") {
  return require("./validation");
}

/** What a tree lacks may come from elsewhere, so that is only a warning. */
async function findingsFor(job: JobDeclaration, sites: Site[], scope: ReviewScope): Promise<Finding[]> {
  const certain = await validation().validateJobs([job], sites, scope);
  if (!sites.some(({ isTree }) => isTree)) return certain;
  const closed = sites.map((site) => (site.isTree ? { ...site, complete: true } : site));
  const likely = await validation().validateJobs([job], closed, scope);
  return [...certain, ...likely.map((finding): Finding => ({ ...finding, severity: "warning" }))];
}

export async function reviewJob(kind: JobKind, args: JobArgs, scope: ReviewScope): Promise<Review> {
  const sites = declaredContent(scope);
  if (!sites.length || holdsUnknown([args.appPath, args.propertiesFile]) || typeof args.properties === "string")
    return {};
  const job = declarationOf(kind, args);
  const { mistakes, notes } = judge(args.validate === false ? [] : await findingsFor(job, sites, scope));
  const runs = scope.change && kind !== "workflow" && !mistakes.length ? await validation().nextRuns(job, sites) : [];
  return {
    mistakes,
    notes: [
      ...notes.map((note) => `may fail: ${note}`),
      ...runs.map((one) => describeRuns(one, scope.change === "new")),
    ],
  };
}
