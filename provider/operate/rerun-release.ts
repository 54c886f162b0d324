// A job that was handed over cannot be updated, so it names the release of its time, which may be pruned by now.
import { HadoopError } from "../core/errors";
import { entry, filterEntries, mapValues } from "../core/values";
import type { Job, OozieClient } from "../oozie/client";
import { JOB_KINDS } from "../oozie/declaration";
import { kindNamedBy, substitute } from "../oozie/properties";
import { APPLICATION_PATH } from "../oozie/release/relocation";
import { type Properties, parseXml, propertiesIn } from "../oozie/xml";
import { jobPath } from "./oozie-queries";

/** The properties that move an earlier job's workflow to the current release. `definition` is that job's XML. */
export function movedProperties(definition: string, earlier: Properties, current: Properties): Properties {
  const [from, to] = [earlier[APPLICATION_PATH] as string, current[APPLICATION_PATH] as string];
  const [workflow] = parseXml(definition).getElementsByTagNameNS("*", "workflow");
  const [appPath] = workflow?.getElementsByTagNameNS("*", "app-path") ?? [];
  const stated = { ...(workflow && propertiesIn(workflow)), [JOB_KINDS.workflow.pathKey]: appPath?.textContent ?? "" };
  const isOwn = (key: string): boolean => !kindNamedBy(key) && !key.startsWith("pulumi-hadoop.");
  const given = {
    ...filterEntries(earlier, (_, key) => isOwn(key)),
    ...mapValues(stated, (value) => substitute(value.trim(), earlier)),
  };
  const moved = filterEntries(given, (value) => value.includes(from));
  const computed = Object.keys(moved).find((key) => entry(stated, key) !== undefined && moved[key]?.includes("${"));
  if (computed) {
    throw new HadoopError(`its ${computed} is worked out for each run, and cannot be moved to the current release.`);
  }
  // The current workflow may need properties that came after the hand-over.
  const added = filterEntries(current, (_, key) => isOwn(key) && entry(given, key) === undefined);
  return { ...added, ...mapValues(moved, (value) => value.replaceAll(from, () => to)) };
}

/** What a rerun of one of `job`'s runs must override to run the release that `main` does. */
export async function releaseOverrides(oozie: OozieClient, job: Job, main: Job): Promise<Properties> {
  const [from, to] = [job.conf[APPLICATION_PATH], main.conf[APPLICATION_PATH]];
  if (!from || !to || from === to) return {};
  const request = { method: "GET", path: jobPath(job.id), query: { show: "definition" } } as const;
  const definition = (await oozie.call(request, `to show the XML of ${job.id}`)).body.toString("utf8");
  return movedProperties(definition, job.conf, main.conf);
}
