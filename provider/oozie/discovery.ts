import { listed, Refusal } from "../core/errors";
import type { Context } from "../core/lifecycle";
import { sameStack } from "../core/marks";
import { entry, fingerprint } from "../core/values";
import type { Job, OozieClient } from "./client";
import type { Definition } from "./definition";
import { gather, isAlive, isRetired, type Lineage, markOf, recordOf } from "./lineage";
import { APP_PATH, substitute } from "./properties";

/** Paths and addresses change when a job is taken over. Its other properties tell it from its namesakes. */
function resembles(job: Job, { conf }: Definition): boolean {
  const telling = Object.entries(conf).filter(([, value]) => !/\/|\$\{|:\d+$/.test(value));
  return telling.every(([key, value]) => (entry(job.conf, key) ?? value) === value);
}

/** Looks for the job that a new resource would collide with: a live one of its name, or this stack's finished one. */
export async function discover(
  oozie: OozieClient,
  context: Context,
  definition: Definition,
  { sharedName, adopt }: { sharedName?: boolean; adopt?: boolean },
): Promise<Lineage | undefined> {
  const { name, conf } = definition;
  const strangers: Job[] = [];
  let deleted = false;
  for await (const summary of oozie.jobs(name)) {
    const elsewhere = name === undefined && summary.path !== substitute(conf[APP_PATH] ?? "", conf);
    const job = !elsewhere && (isAlive(summary) || !deleted) && (await oozie.job(summary.id));
    if (!job || recordOf(job).side) continue;
    const [mark, { declaration }] = [markOf(job), recordOf(job)];
    const ours = sameStack(mark, context.mark);
    if (sharedName && ours && mark?.resource !== context.mark.resource && declaration !== fingerprint(conf)) continue;
    if (sharedName && !ours && isAlive(job)) strangers.push(job);
    else if (isAlive(job) || (ours && !isRetired(job))) return gather(oozie, job, []);
    deleted ||= ours;
  }
  const [match, ...rivals] = adopt ? strangers.filter((job) => resembles(job, definition)) : strangers.slice(0, 1);
  if (match && !rivals.length) return gather(oozie, match, []);
  if (!strangers.length) return undefined;
  throw new Refusal(
    `${match ? "several" : "none"} of the jobs of its name (${listed(strangers.map(({ id }) => id))}) ${match ? "have" : "has"} ` +
      "its properties, so it is not clear which to adopt. Declare it as it runs. If it is new, deploy the others first.",
  );
}
