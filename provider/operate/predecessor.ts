// A job that was handed over still names the release of its time, which may be pruned by now. A rerun takes no
// properties of its own over REST, so the job is updated first.

import { posix } from "node:path";
import type { Context } from "../core/lifecycle";
import { entry, filterEntries, mapValues, same } from "../core/values";
import { type Job, jobPath, type OozieClient } from "../oozie/client";
import { Definition } from "../oozie/definition";
import { JobXml } from "../oozie/job-xml";
import { APP_PATH, kindNamedBy, substitute } from "../oozie/properties";
import { APPLICATION_PATH } from "../oozie/release/relocation";
import { type Properties, parseXml, withAttributes } from "../oozie/xml";

/** They say which job it is, and whose. */
function isIdentity(key: string): boolean {
  return kindNamedBy(key) !== undefined || key === "oozie.bundle.id" || key.startsWith("pulumi-hadoop.");
}

/** Today's properties for an earlier job's XML. Those in its attributes, which lay out its times, stay as they were. */
export function presentProperties(xml: string, earlier: Properties, current: Properties): Properties {
  const root = parseXml(xml);
  const attributes = [root, ...root.getElementsByTagName("*")].flatMap((element) => [...element.attributes]);
  const expressions = attributes.flatMap(({ value }) => value.match(/\$\{[^}]*\}/g) ?? []);
  const pinned = new Set(expressions.flatMap((expression) => expression.split(/[^\w.]+/)));
  const [from, to] = [earlier[APPLICATION_PATH], current[APPLICATION_PATH]];
  const moved = (value: string, key: string): string =>
    from && to && !isIdentity(key) ? value.replaceAll(from, () => to) : value;
  const stays = (key: string): boolean => isIdentity(key) || (pinned.has(key) && entry(earlier, key) !== undefined);
  return { ...mapValues(earlier, moved), ...filterEntries(current, (_, key) => !stays(key)) };
}

/** Gives a finished job the release and the properties of `main`. It keeps its own XML, which fits its times. */
export async function bringUpToDate(oozie: OozieClient, context: Context, job: Job, main: Job): Promise<void> {
  const request = { method: "GET", path: jobPath(job.id), query: { show: "definition" } } as const;
  const xml = (await oozie.call(request, `to show the XML of ${job.id}`)).body.toString("utf8");
  const conf = presentProperties(xml, job.conf, main.conf);
  if (same(conf, job.conf)) return;
  // The file itself may have been a copy that is gone.
  const path = substitute(main.conf[APP_PATH] ?? "", main.conf);
  const folder = path.endsWith(".xml") ? posix.dirname(path) : path;
  // A bundle's coordinator has the bundle's path too, and Oozie takes only one.
  const pathless = filterEntries(conf, (_, key) => !kindNamedBy(key));
  const beside = await JobXml.find(context, "coordinator", { ...pathless, [APP_PATH]: folder });
  // A bundle gives its coordinators their names.
  const copy = await beside.copy(withAttributes(xml, { name: job.name }), `rerun ${job.id}`);
  try {
    const definition = await Definition.dryRun(oozie, context, copy.conf, `rerun ${job.id} `);
    await definition.within(job, async (bounded) => bounded && oozie.update(job.id, bounded));
  } finally {
    await copy.remove();
  }
}
