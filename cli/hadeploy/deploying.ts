// The actions `deploy` and `preview`.
import { listed } from "../../provider/core/errors";
import { stepsOf, titleOf } from "../../provider/hadeploy/ansible/playbooks";
import { type Plan, PRIORITIES } from "../../provider/hadeploy/plan/types";
import type { Entry, Recorded } from "../../provider/hadeploy/recorded";
import { confirm } from "./asking";
import { announce, withClusters } from "./removing";
import type { Session } from "./session";

/** An index that the stack does not have yet is taken over as it is. */
function toRecreate(recorded: Recorded, plan: Plan): Entry[] {
  const stems = new Set(plan.parts.filter(({ isActive, recreate }) => isActive && recreate).map(({ stem }) => stem));
  return recorded.entries.filter(({ stem }) => stems.has(stem));
}

/** A run with other variables describes other objects, so what it lacks is never deleted unasked. */
function toPrune(session: Session, recorded: Recorded, plan: Plan): Entry[] {
  const leftovers = recorded.leftovers(plan);
  if (session.options.prune) return leftovers;
  if (leftovers.length)
    session.notice(
      `No longer described, and left in place until you give --prune: ${listed(leftovers.map(({ name }) => name))}.`,
    );
  return [];
}

export async function preview(session: Session): Promise<void> {
  const found = await session.workspace.recorded();
  const plan = await session.plan(found);
  const recorded = found ?? (await session.workspace.create());
  await session.workspace.deploy(plan, recorded.undeclared(plan), true);
  await announce(recorded, plan, [...toRecreate(recorded, plan), ...toPrune(session, recorded, plan)]);
  for (const step of stepsOf(session.description, "deploy")) session.notice(`A deploy also runs ${titleOf(step)}.`);
}

async function deleteFirst(session: Session, recorded: Recorded, plan: Plan, chosen: Entry[]): Promise<Recorded> {
  if (!chosen.length) return recorded;
  const current = await withClusters(session, recorded, plan);
  const urns = new Set(chosen.map(({ resource }) => resource.urn));
  const removal = await announce(
    current,
    plan,
    current.entries.filter(({ resource }) => urns.has(resource.urn)),
  );
  if (!removal.going.length) return current;
  await confirm(session.options.yes);
  await session.workspace.destroy(current, removal.going, removal);
  return (await session.workspace.recorded()) as Recorded;
}

export async function deploy(session: Session): Promise<void> {
  const { workspace } = session;
  const found = await workspace.recorded();
  const outline = await session.plan(found, { isOutline: true });
  const priorities = outline.parts.filter(({ isActive }) => isActive).map(({ phase }) => PRIORITIES[phase].deploy);
  let recorded = found ?? (await workspace.create());
  let whole: Plan | undefined;
  await session.inStages("deploy", async (from, until) => {
    const isDue = (priority: number): boolean => priority > from && priority <= until;
    if (!priorities.some(isDue)) return;
    // Planned only now, since a playbook may have made what it reads.
    const plan = await session.plan(recorded, { until });
    if (isDue(PRIORITIES.elastic.deploy))
      recorded = await deleteFirst(session, recorded, plan, toRecreate(recorded, plan));
    await workspace.deploy(plan, recorded.undeclared(plan), false);
    if (priorities.every((priority) => priority <= until)) whole = plan;
    else recorded = (await workspace.recorded()) as Recorded;
  });
  // Last, when a renamed item has taken its object over.
  const plan = whole ?? outline;
  if (!toPrune(session, recorded, plan).length) return;
  recorded = (await workspace.recorded()) as Recorded;
  await deleteFirst(session, recorded, plan, recorded.leftovers(plan));
}
