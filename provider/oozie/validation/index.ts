import type { Scope } from "../../sources";
import type { JobDeclaration, Site } from "../declaration";
import type { Finding } from "./finding";

export { describeFinding, type Finding } from "./finding";

export interface NextRuns {
  name: string;
  /** The next few nominal times, as Oozie writes them. */
  times: string[];
  /** How many past times a new job would catch up. */
  overdue: number;
}

export async function validateJobs(_jobs: JobDeclaration[], _sites: Site[], _scope: Scope): Promise<Finding[]> {
  return [];
}

export async function validateDocuments(_site: Site, _scope: Scope): Promise<Finding[]> {
  return [];
}

export async function nextRuns(_job: JobDeclaration, _sites: Site[], _now = Date.now()): Promise<NextRuns[]> {
  return [];
}

export async function coordinatorName(_job: JobDeclaration, _sites: Site[]): Promise<string | undefined> {
  return undefined;
}
