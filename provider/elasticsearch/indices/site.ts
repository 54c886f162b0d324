import type { Context } from "../../core/lifecycle";
import { OWN_PREFIX, sameStack } from "../../core/marks";
import { entry } from "../../core/values";
import { ElasticsearchClient } from "../client";
import { type StoredIndex, storedIndex } from "../stored-index";
import type { Args } from "./args";

/** Where a versioned index keeps its `Version`, as JSON. Later releases must go on reading it. */
export const VERSION_KEY = `${OWN_PREFIX}version`;
/** Stands in `_meta` from before we close an index until it is open again. */
export const CLOSED_KEY = `${OWN_PREFIX}closed`;

/** For each shard, a sequence number. */
export type Positions = Record<string, number>;

/** The record of a copy into an index. It stays until the source is deleted. */
export interface Journal {
  from: string;
  uuid: string;
  /** How far the source had come before anything was copied. */
  since: Positions;
  /** The source took no writes before we came, so its block is not ours to lift. */
  wasBlocked: boolean;
  /** The server's task that makes the first copy. */
  task?: string;
}

export interface Version {
  /** The alias that it is a version of. */
  of: string;
  /** A fingerprint of the definition that it was made for. */
  definition?: string;
  copy?: Journal;
}

export interface Draft extends StoredIndex {
  version: Version & { copy: Journal };
}

/** The index that serves under a name, and what stands around it. */
export interface Site extends StoredIndex {
  version: Version | undefined;
  /** Whether clients reach it by the name. */
  isNamed: boolean;
  /** Other indices that the name leads to. */
  strangers: string[];
  /** Versions that were being filled when a migration stopped. */
  drafts: Draft[];
}

export function versionOf(index: StoredIndex, name: string): Version | undefined {
  try {
    const version = JSON.parse(String(index.meta[VERSION_KEY])) as Version;
    return version.of === name ? version : undefined;
  } catch {
    return undefined;
  }
}

function numberOf(index: string, name: string): number {
  return Number(/^-v(\d+)$/.exec(index.slice(name.length))?.[1] ?? 0);
}

/** The indices that are named like versions, be they ours or not, the newest first. */
async function versionNames(client: ElasticsearchClient, name: string): Promise<string[]> {
  const names = (await client.indicesStartingWith(`${name}-v`)).filter((index) => index.startsWith(name));
  return names.filter((index) => numberOf(index, name) > 0).sort((a, b) => numberOf(b, name) - numberOf(a, name));
}

export async function nextVersionName(client: ElasticsearchClient, name: string): Promise<string> {
  const [newest = ""] = await versionNames(client, name);
  return `${name}-v${numberOf(newest, name) + 1}`;
}

async function versionsOf(client: ElasticsearchClient, name: string, except: string[]): Promise<StoredIndex[]> {
  const versions: StoredIndex[] = [];
  for (const index of await versionNames(client, name)) {
    const state = except.includes(index) ? undefined : await client.index(index);
    const stored = state && storedIndex(index, state);
    if (stored && versionOf(stored, name)) versions.push(stored);
  }
  return versions;
}

function draftsAmong(versions: StoredIndex[], name: string): Draft[] {
  return versions
    .map((one) => ({ ...one, version: versionOf(one, name) }))
    .filter((one) => one.version?.copy) as Draft[];
}

/** This stack's drafts, where no index serves any more. */
export async function orphanedDrafts(context: Context, name: string): Promise<Draft[]> {
  const drafts = draftsAmong(await versionsOf(new ElasticsearchClient(context), name, []), name);
  return drafts.filter(({ mark }) => sameStack(mark, context.mark));
}

export async function locate(context: Context, { name, migration, adopt }: Args): Promise<Site | undefined> {
  const client = new ElasticsearchClient(context);
  const states = await client.resolve(name);
  const named = Object.entries(states).map(([index, state]) => storedIndex(index, state));
  const others = await versionsOf(client, name, Object.keys(states));
  // A data stream answers with its backing indices, and is no alias of theirs.
  const adoptable = migration && adopt && named.length === 1 && entry(named[0]?.aliases, name) ? named[0] : undefined;
  const serving =
    named.find((one) => one.index === name || versionOf(one, name)) ??
    adoptable ??
    others.find((one) => !versionOf(one, name)?.copy);
  if (!serving) return undefined;
  return {
    ...serving,
    version: versionOf(serving, name),
    isNamed: named.includes(serving),
    strangers: named.filter((one) => one !== serving).map(({ index }) => index),
    drafts: draftsAmong(others, name).filter(
      ({ version, mark }) => version.copy.uuid === serving.uuid || sameStack(mark, context.mark),
    ),
  };
}
