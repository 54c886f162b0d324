// users and groups.
import { readTextFile } from "../../core/text-file";
import { word } from "../../host/host";
import { mistake } from "../language/places";
import { isWanted } from "../model/load";
import type { ItemOf } from "../model/schema";
import { type Draft, type Planner, type Planning, stem, type Variant } from "./planning";

const userStem = ({ scope, login }: ItemOf<"users">): string => stem("user", scope, login);
const groupStem = ({ scope, name }: ItemOf<"groups">): string => stem("group", scope, name);
const listIn = (text: string | undefined): string[] =>
  text
    ?.split(",")
    .map((name) => name.trim())
    .filter(Boolean) ?? [];

/** Gives the stems of the described accounts that go by some names. A user may bring a group of its name. */
export function accountStems({ model }: Planning): (...names: (string | undefined)[]) => string[] {
  const byName = new Map<string | undefined, string[]>();
  const add = (name: string, one: string): unknown => byName.set(name, [...(byName.get(name) ?? []), one]);
  for (const user of model.users.filter(isWanted)) add(user.login, userStem(user));
  for (const group of model.groups.filter(isWanted)) add(group.name, groupStem(group));
  return (...names) => [...new Set(names)].flatMap((name) => byName.get(name) ?? []);
}

async function requireEntry(
  { remote }: Planning,
  { item, hosts }: Variant<object>,
  database: string,
  name: string,
): Promise<void> {
  for (const host of remote ? hosts : []) {
    if (await remote?.ask(host, `getent ${database} ${word(name)} || :`)) continue;
    throw mistake(item, "managed", `${name} is not managed, and does not exist on ${host.name}. Create it there.`);
  }
}

async function userDrafts(planning: Planning, user: ItemOf<"users">): Promise<Draft[]> {
  const drafts: Draft[] = [];
  for (const variant of await planning.across(user.scope, user)) {
    const { item, placement, tag } = variant;
    if (!item.managed) await requireEntry(planning, variant, "passwd", item.login);
    if (!item.managed && !item.can_sudo_to && !item.authorized_keys?.length) continue;
    const keyLines = (file: string): string[] =>
      readTextFile(planning.literal(file), "authorized_keys")
        .split("\n")
        .filter((line) => /^\s*[^\s#]/.test(line));
    const args = {
      name: item.login,
      ...placement,
      become: placement.become ?? false,
      comment: item.comment,
      group: item.group,
      groups: item.groups === undefined ? undefined : listIn(item.groups),
      passwordHash: planning.secret(item.password),
      system: item.system || undefined,
      createHome: item.create_home === false ? false : undefined,
      authorizedKeys: item.authorized_keys?.flatMap(keyLines),
      sudo: item.can_sudo_to && [`ALL=(${item.can_sudo_to}) NOPASSWD: ALL`],
    };
    drafts.push({ kind: "HostUser", tag, args });
  }
  return drafts;
}

async function groupDrafts(planning: Planning, group: ItemOf<"groups">): Promise<Draft[]> {
  const variants = await planning.across(group.scope, group);
  if (group.managed) {
    return variants.map(({ item, placement, tag }) => ({
      kind: "HostGroup",
      tag,
      args: { name: item.name, ...placement, become: placement.become ?? false, system: item.system || undefined },
    }));
  }
  for (const variant of variants) await requireEntry(planning, variant, "group", variant.item.name);
  return [];
}

export const planAccounts: Planner = (planning) => {
  const { users, groups } = planning.model;
  const groupsOf = (user: ItemOf<"users">): string[] =>
    groups.filter(({ name }) => [user.login, user.group, ...listIn(user.groups)].includes(name)).map(groupStem);
  return [
    ...groups.map((group) => ({
      stem: groupStem(group),
      phase: "users" as const,
      item: group,
      isRetained: !group.managed,
      declare: () => groupDrafts(planning, group),
    })),
    ...users.map((user) => ({
      stem: userStem(user),
      phase: "users" as const,
      item: user,
      inside: groupsOf(user),
      isRetained: !user.managed,
      declare: () => userDrafts(planning, user),
    })),
  ];
};
