import { type Bag, droppedKeys, entry, filterEntries, mapValues } from "../../core/values";
import type { Definition } from "../definition";
import {
  describePlace,
  effective,
  type Fields,
  isFixedParameter,
  needsNewIndex,
  ROOT,
  ROOT_DEFAULTS,
  USUAL_TYPE,
} from "../mappings";
import { isFixedSetting, isStaticSetting, type Settings, sameSetting } from "../settings";
import { alike } from "../spelling";

/**
 * What the server made of a declaration when it accepted it: values that it respelled or dropped (null), and fixed
 * values that it or a template added. No table of defaults can cover every version and plugin; this does.
 */
export interface Echo {
  settings: Settings;
  fields: Fields;
}

export interface Obstacle {
  part: "settings" | "mappings";
  reason: string;
  /** False where the two values could be spellings of one, which only the server can tell. */
  certain: boolean;
  /** A closed index can make this change. */
  whenClosed?: boolean;
}

/** The server takes this setting and never shows it again. */
const UNREPORTED = "index.number_of_routing_shards";

function agrees(place: string, parameter: string, a: Bag, b: Bag): boolean {
  return alike(effective(place, a, parameter), effective(place, b, parameter));
}

export function echoOf(declared: Definition, live: Definition): Echo {
  const differing = (
    wanted: Bag,
    found: Bag,
    isFixed: (key: string) => boolean,
    equal: (key: string) => boolean,
  ): Bag => ({
    ...filterEntries(found, (_, key) => isFixed(key) && !Object.hasOwn(wanted, key)),
    ...mapValues(
      filterEntries(wanted, (_, key) => !equal(key)),
      (_, key) => entry(found, key) ?? null,
    ),
  });
  const fields = mapValues(declared.fields, (field, place) => {
    const found = live.fields[place] ?? field;
    return differing(field, found, isFixedParameter, (key) => agrees(place, key, field, found));
  });
  const equalSetting = (key: string): boolean => sameSetting(key, declared.settings[key], live.settings[key]);
  return {
    settings: differing(declared.settings, live.settings, isFixedSetting, equalSetting),
    fields: filterEntries(fields, (field) => Object.keys(field).length > 0),
  };
}

/** The declaration with live values where they differ, and without what is gone. */
export function observed(declared: Definition, live: Definition, echo: Partial<Echo>): Definition {
  const follow = (wanted: Bag, found: Bag, echoed: Bag | undefined, equal: (key: string) => boolean): Bag =>
    mapValues(wanted, (value, key) => {
      const asAccepted = entry(echoed, key) !== undefined && alike(entry(echoed, key), entry(found, key));
      return equal(key) || asAccepted ? value : (entry(found, key) ?? null);
    });
  const present = filterEntries(declared.fields, (_, place) => place in live.fields);
  const whole = <Value>(wanted: Record<string, Value>, found: Record<string, Value>): Record<string, Value> =>
    mapValues(
      filterEntries(found, (_, key) => Object.hasOwn(wanted, key)),
      (value, key) => (alike(value, wanted[key]) ? (wanted[key] as Value) : value),
    );
  const equalSetting = (key: string): boolean =>
    sameSetting(key, declared.settings[key], live.settings[key]) || (key === UNREPORTED && !(key in live.settings));
  return {
    settings: follow(declared.settings, live.settings, echo.settings, equalSetting),
    fields: mapValues(present, (field, place) => {
      const found = live.fields[place] as Bag;
      return follow(field, found, echo.fields?.[place], (key) => agrees(place, key, field, found));
    }),
    meta: whole(declared.meta, live.meta),
    aliases: whole(declared.aliases, live.aliases),
    type: live.type,
  };
}

/** The changes from one declaration to another that only a new index can make. */
export function obstacles(from: Definition, to: Definition, echo: Partial<Echo> = {}): Obstacle[] {
  const show = (value: unknown): string => JSON.stringify(value) ?? "unset";
  const found: Obstacle[] = [];
  for (const [key, value] of Object.entries(to.settings)) {
    const known = [from.settings[key], echo.settings?.[key]].filter((old) => old !== undefined && old !== null);
    if (!isFixedSetting(key) || value === null) continue;
    if ((known.length ? known : [undefined]).some((old) => sameSetting(key, old, value))) continue;
    found.push({
      part: "settings",
      reason: `${key} cannot change from ${show(known[0])} to ${show(value)}`,
      certain: true,
      whenClosed: isStaticSetting(key),
    });
  }
  if (from.type && to.type && to.type !== USUAL_TYPE && from.type !== to.type) {
    const reason = `the mapping's type cannot change from ${show(from.type)} to ${show(to.type)}`;
    found.push({ part: "mappings", reason, certain: true });
  }
  for (const [place, field] of Object.entries(to.fields)) {
    const old = from.fields[place];
    if (!old) continue;
    const accepted = { ...old, ...echo.fields?.[place] };
    const parameters = alike(old.type, field.type) ? Object.keys({ ...old, ...field }) : ["type"];
    for (const parameter of parameters) {
      const value = effective(place, field, parameter);
      const unchanged =
        agrees(place, parameter, accepted, field) || (parameter in old && agrees(place, parameter, old, field));
      if (unchanged || !needsNewIndex(parameter, value)) continue;
      const change = `from ${show(effective(place, accepted, parameter))} to ${show(value)}`;
      found.push({
        part: "mappings",
        reason: `${parameter} of ${describePlace(place)} cannot change ${change}`,
        certain: parameter === "type",
      });
    }
  }
  return found;
}

/** The settings to send. A fixed one fails the whole request even when it is unchanged. */
export function settingChanges(wanted: Definition, seen: Definition, live: Definition, before?: Definition): Settings {
  const resets = droppedKeys(before?.settings, wanted.settings).filter((key) => key in live.settings);
  // Some versions refuse null for this one, and all give it 1.
  const reset = (key: string): unknown => (key === "index.number_of_replicas" ? 1 : null);
  const all = {
    ...Object.fromEntries(resets.map((key) => [key, reset(key)])),
    ...filterEntries(wanted.settings, (value, key) => !alike(value, seen.settings[key])),
  };
  return filterEntries(all, (value, key) => !isFixedSetting(key) && !alike(value, live.settings[key]));
}

/** The declared fields, each with its whole definition, because the server resets a parameter that is left out. */
export function mergedFields(wanted: Definition, live: Definition, before?: Definition): Fields {
  return mapValues(wanted.fields, (field, place) => {
    const dropped = droppedKeys(before?.fields[place], field);
    const kept = filterEntries(live.fields[place], (_, key) => !dropped.includes(key));
    const resets = place === ROOT ? filterEntries(ROOT_DEFAULTS, (_, key) => dropped.includes(key)) : {};
    return { ...kept, ...resets, ...field };
  });
}

/** Whether a parameter that the program no longer declares is still in force. */
export function hasStaleParameters(wanted: Definition, live: Definition, before: Definition | undefined): boolean {
  return Object.entries(wanted.fields).some(([place, field]) =>
    droppedKeys(before?.fields[place], field).some((key) => !agrees(place, key, field, live.fields[place] ?? field)),
  );
}
