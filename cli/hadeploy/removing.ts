// The action `remove`, and the deletes that a deploy may hold.
import { counted, HadoopError, listed } from "../../provider/core/errors";
import { same } from "../../provider/core/values";
import { type Plan, PRIORITIES } from "../../provider/hadeploy/plan/types";
import type { Entry, Recorded } from "../../provider/hadeploy/recorded";
import { planRemoval, type Removal } from "../../provider/hadeploy/removal";
import { confirm } from "./asking";
import type { Session } from "./session";

const MOST_DATA_SHOWN = 10;

/** Says what would go, and with it what data. */
export async function announce(recorded: Recorded, plan: Plan, chosen: Entry[]): Promise<Removal> {
  const removal = await planRemoval(recorded, plan, chosen);
  const say = (line: string): void => console.log(recorded.deployment.clean(line));
  const deleted = removal.going.filter((entry) => entry.holding && !removal.forgotten.has(entry));
  if (deleted.length) say(`This deletes ${counted(deleted.length, "object")}:`);
  for (const entry of deleted) {
    const data = removal.losses.get(entry);
    say(`  ${entry.name}${data ? `, WITH ITS DATA: ${listed(data, MOST_DATA_SHOWN)}` : ""}`);
  }
  for (const [stem, reason] of removal.staying) say(`${stem} stays, because ${reason} does.`);
  return removal;
}

/** The stack, with today's addresses and credentials. */
export async function currentStack(session: Session): Promise<{ recorded: Recorded; plan: Plan }> {
  const { workspace } = session;
  const recorded = await workspace.recorded();
  if (!recorded)
    throw new HadoopError(
      `There is no stack ${workspace.stack} yet. Run --action deploy first: it takes over what is on the cluster.`,
    );
  const plan = await session.plan(recorded, { isOutline: true });
  return { recorded: await withClusters(session, recorded, plan), plan };
}

export async function withClusters({ workspace }: Session, recorded: Recorded, plan: Plan): Promise<Recorded> {
  const essence = (settings: object | undefined): object => ({ ...settings, hostGroups: undefined });
  const outdated = [...recorded.clusters].filter(
    ([name, { settings }]) => plan.clusters[name] && !same(essence(settings), essence(plan.clusters[name])),
  );
  if (!outdated.length) return recorded;
  await workspace.saveClusters(
    plan,
    outdated.map(([, { urn }]) => urn),
  );
  return (await workspace.recorded()) as Recorded;
}

export async function remove(session: Session): Promise<void> {
  const { recorded, plan } = await currentStack(session);
  const parts = new Map(plan.parts.map((part) => [part.stem, part]));
  const isChosen = ({ stem }: Entry): boolean =>
    parts.has(stem) ? Boolean(parts.get(stem)?.isActive && !parts.get(stem)?.noRemove) : Boolean(session.options.prune);
  const removal = await announce(recorded, plan, recorded.entries.filter(isChosen));
  const known = new Set(recorded.entries.map(({ stem }) => stem));
  const absent = plan.parts
    .filter(({ stem, isActive, noRemove, isRetained }) => isActive && !noRemove && !isRetained && !known.has(stem))
    .map(({ stem }) => stem);
  if (absent.length) session.notice(`Not in the stack, and so not looked for: ${listed(absent)}.`);
  if (removal.going.length) await confirm(session.options.yes);
  else console.log("There is nothing to remove.");
  await session.inStages("remove", async (from, until) => {
    const priorityOf = ({ stem }: Entry): number => PRIORITIES[parts.get(stem)?.phase ?? "oozie"].remove;
    const going = removal.going.filter((entry) => priorityOf(entry) > from && priorityOf(entry) <= until);
    if (going.length) await session.workspace.destroy(recorded, going, removal);
  });
}
