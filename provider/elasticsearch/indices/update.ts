import { listed, Refusal, Unsettled } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { droppedKeys, filterEntries, mapValues, same } from "../../core/values";
import { Rejection } from "../api";
import { ElasticsearchClient } from "../client";
import type { Definition } from "../definition";
import { alike } from "../spelling";
import { putMeta, type StoredIndex } from "../stored-index";
import { type Args, declared } from "./args";
import { type Echo, type Obstacle, observed, obstacles } from "./changes";
import { type Comparison, changeInPlace, reopen, staticChanges } from "./in-place";
import { discard, retireSource } from "./leftovers";
import { definitionId, Migration } from "./migration";
import { CLOSED_KEY, type Draft, locate, type Site, VERSION_KEY } from "./site";

type SiteComparison = Comparison & { live: Site };

/** An echo speaks for the value that was declared then, not for a new one. */
function echoStillValid(echo: Partial<Echo>, wanted: Definition, before: Definition | undefined): Echo {
  return {
    settings: filterEntries(echo.settings, (_, key) => alike(wanted.settings[key], before?.settings[key])),
    fields: mapValues(echo.fields, (field, place) =>
      filterEntries(field, (_, key) => alike(wanted.fields[place]?.[key], before?.fields[place]?.[key])),
    ),
  };
}

export function strangersRefusal(strangers: string[]): Refusal {
  return new Refusal(
    `its name is an alias of ${listed(strangers)}, which this resource did not make. ` +
      "Remove that alias or, if it has one index only, set adopt: true to take that over.",
  );
}

/** What a run that stopped early, or someone else, has left undone. */
export function repairsOf(site: Site, { name, migration }: Args): string[] {
  return [
    CLOSED_KEY in site.meta && "it was closed for a change, and not opened again",
    site.drafts.length > 0 && `a migration into ${listed(site.drafts.map(({ index }) => index))} did not finish`,
    site.version?.copy && `${site.version.copy.from}, which it was copied from, is not yet deleted`,
    !site.isNamed && `its alias no longer leads to ${site.index}`,
    site.strangers.length > 0 && `its alias leads to ${listed(site.strangers)}`,
    migration && site.index === name && "it is a plain index, not yet behind an alias",
  ].filter((reason) => typeof reason === "string");
}

/** Finishes all that has only one way forward, and returns the site as it then is. */
async function mend(context: Context, site: Site, args: Args): Promise<Site> {
  const client = new ElasticsearchClient(context);
  const { index, version } = site;
  if (site.strangers.length) throw strangersRefusal(site.strangers);
  const isUnnoted = !version && index !== args.name;
  if (!(CLOSED_KEY in site.meta) && !version?.copy && site.isNamed && !isUnnoted) return site;
  if (CLOSED_KEY in site.meta) await reopen(client, index);
  if (version) await retireSource(context, index, version);
  if (isUnnoted) await putMeta(client, index, VERSION_KEY, JSON.stringify({ of: args.name }));
  if (!site.isNamed) await client.changeAliases([{ add: { index, alias: args.name } }]);
  const mended = await locate(context, args);
  if (!mended) throw new Unsettled("it was deleted just now.");
  return mended;
}

/** What stands in the way on the index as it is, parameters that have left the program included. */
function liveObstacles({ live, wanted, seen, before }: Comparison, args: Args): Obstacle[] {
  const fields = mapValues(seen.fields, (field, place) => {
    const dropped = droppedKeys(before?.fields[place], wanted.fields[place]);
    return { ...filterEntries(live.fields[place], (_, key) => dropped.includes(key)), ...field };
  });
  return obstacles({ ...seen, fields }, wanted).filter(({ whenClosed }) => !(whenClosed && args.reopen));
}

/** Where two values may be spellings of one, a copy is made only if the program itself has changed there. */
function needsCopy(comparison: SiteComparison, args: Args, echo: Partial<Echo>): boolean {
  const { live, wanted, before } = comparison;
  if (live.index === args.name) return true;
  const found = liveObstacles(comparison, args);
  if (found.some(({ certain }) => certain)) return true;
  if (live.version?.definition === definitionId(wanted)) return false;
  if (!args.reopen && !same(staticChanges(comparison), {})) return true;
  return found.length > 0 && before !== undefined && obstacles(before, wanted, echo).some(({ certain }) => !certain);
}

async function migrate(context: Context, comparison: SiteComparison, args: Args, draft?: Draft): Promise<void> {
  const live: StoredIndex = await new Migration(context, args.name, comparison).run(draft);
  await changeInPlace(context, { ...comparison, live, seen: observed(comparison.wanted, live, {}) });
}

export async function updateIndex(context: Context<Echo>, found: Site, args: Args, earlier?: Args): Promise<void> {
  const [wanted, before] = [declared(args), earlier && declared(earlier)];
  const compare = (live: Site): SiteComparison => {
    const seen = observed(wanted, live, echoStillValid(context.memo, wanted, before));
    return { live, wanted, seen, before };
  };
  const comparison = compare(await mend(context, found, args));
  const { live } = comparison;
  const resumed = live.drafts.find(
    ({ version }) => args.migration && version.copy.uuid === live.uuid && version.definition === definitionId(wanted),
  );
  const stale = live.drafts.filter((draft) => draft !== resumed);
  for (const draft of stale) await discard(context, draft);
  // That may have lifted a block, which must not be taken for an operator's.
  const current = stale.length ? compare((await locate(context, args)) ?? live) : comparison;
  if (args.migration && (resumed || needsCopy(current, args, context.memo))) {
    return migrate(context, current, args, resumed);
  }

  const inTheWay = liveObstacles(current, args);
  const blocking = inTheWay.filter(({ certain }) => certain).map(({ reason }) => reason);
  if (blocking.length) {
    throw new Refusal(
      `on the index as it is, ${blocking.join(", and ")}. Declare what it has, or set migration: "reindex".`,
    );
  }
  try {
    await changeInPlace(context, current, args.reopen ? staticChanges(current) : {});
  } catch (error) {
    const isConflict =
      error instanceof Rejection && /the mapping: illegal_argument_exception.*(conflict|annot)/s.test(error.message);
    if (!args.migration || !isConflict) throw error;
    // Only the server knows every parameter that it cannot change.
    await migrate(context, compare((await locate(context, args)) ?? live), args);
  }
}
