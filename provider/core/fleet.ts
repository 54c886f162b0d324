// A resource on a group of hosts. Each host's part is a resource of its own to `Operations`, with its own record.
import type { Connection } from "../connection/connection";
import { HadoopError, listed, reasonOf } from "./errors";
import type { Ledger } from "./ledger";
import type { Lifecycle } from "./lifecycle";
import { newToken } from "./marks";
import { HalfDone, Operations, UNFINISHED } from "./operations";
import { inParallel } from "./parallel";
import { type Declared, type Deployed, onHost } from "./state";
import { entry, filterEntries, mapValues, same } from "./values";

/** What state keeps of each host. Later releases must go on reading this shape. */
type Part = Pick<Deployed, "memo" | "site" | "repairs" | "bears">;

function partsIn({ memo }: Deployed): Record<string, Part> {
  return (memo as { hosts?: Record<string, Part> }).hosts ?? {};
}

function partOf({ memo, site, repairs, bears }: Deployed): Part {
  return { memo, site, repairs, bears };
}

/** The state of each host's part, by the host's name. */
export function statesByHost(whole: Deployed): Record<string, Deployed> {
  return mapValues(partsIn(whole), (part, host) => ({
    ...onHost(whole, host),
    site: undefined,
    repairs: undefined,
    ...part,
  }));
}

export class Fleet {
  constructor(
    private readonly lifecycle: Lifecycle,
    private readonly connection: Connection,
    private readonly ledger: Ledger,
    private readonly warn: (message: string) => void,
  ) {}

  async create(next: Declared): Promise<Deployed> {
    const replaced = this.ledger.replacing.get(next.urn);
    if (replaced)
      await this.each(Object.keys(partsIn(replaced)), (on, host) =>
        on.checkReplacing(statesByHost(replaced)[host] as Deployed, next),
      );
    return this.converge(
      { ...next, token: newToken(), supersedes: replaced?.token, memo: {}, reported: {} },
      undefined,
    );
  }

  update(old: Deployed, next: Declared): Promise<Deployed> {
    return this.converge({ ...old, ...next, repairs: undefined }, old);
  }

  async refresh(old: Deployed): Promise<Deployed | undefined> {
    const before = statesByHost(old);
    const hosts = Object.keys(before);
    const found: Record<string, Deployed> = {};
    await this.each(hosts, async (on, host) => {
      const now = await on.refresh(before[host] as Deployed);
      if (now) found[host] = now;
    });
    const [first] = hosts.flatMap((host) => entry(found, host) ?? []);
    if (hosts.length && !first) return undefined;
    const whole = { ...old, memo: { hosts: mapValues(found, partOf) }, reported: first?.reported ?? {} };
    const unfinished =
      old.repairs?.filter((reason) => reason.startsWith(UNFINISHED) || reason.startsWith("it is gone")) ?? [];
    if (hosts.length === 1 && first) {
      const repairs = [...new Set([...unfinished, ...(first.repairs ?? [])])];
      const args = { ...first.args, host: old.args.host };
      return { ...whole, args, derived: first.derived, repairs: repairs.length ? repairs : undefined };
    }
    // One set of arguments cannot show what several hosts have.
    const repairs = [
      ...unfinished,
      ...hosts.flatMap((host) => differences(host, before[host] as Deployed, entry(found, host))),
    ];
    return { ...whole, repairs: repairs.length ? repairs : undefined };
  }

  async delete(old: Deployed): Promise<void> {
    const states = statesByHost(old);
    await this.each(Object.keys(states), (on, host) => on.delete(states[host] as Deployed));
  }

  async checkMove(old: Deployed): Promise<void> {
    const states = filterEntries(statesByHost(old), (_, host) => this.connection.hasHost(host));
    await this.each(Object.keys(states), (on, host) => on.checkMove(states[host] as Deployed));
  }

  private async converge(state: Deployed, old: Deployed | undefined): Promise<Deployed> {
    const hosts = this.lifecycle.hostsOf?.(state.args, this.connection) ?? [];
    const before = old ? statesByHost(old) : {};
    const parts = { ...(old && partsIn(old)) };
    const done = new Set<string>();
    const bringInLine = async (on: Operations, host: string): Promise<void> => {
      const { memo: _, ...next } = onHost(state, host);
      const known = entry(before, host);
      const now = await (known ? on.update(known, next) : on.begin(next, state.token)).catch((error: unknown) => {
        if (error instanceof HalfDone) parts[host] = partOf(error.state);
        throw error;
      });
      parts[host] = partOf(now);
      state.reported = now.reported;
      done.add(host);
    };
    const leave = async (on: Operations, host: string): Promise<void> => {
      if (state.retained || this.ledger.spared.onHosts) return this.warn(`is left as it is on ${host}.`);
      const known = before[host] as Deployed;
      await on.delete({ ...known, args: { ...known.args, forceDestroy: state.args.forceDestroy } });
      delete parts[host];
    };
    try {
      await this.each(hosts, bringInLine, this.lifecycle.isRolling);
      await this.each(
        Object.keys(before).filter((host) => !hosts.includes(host)),
        leave,
      );
      return { ...state, memo: { hosts: filterEntries(parts, (_, host) => done.has(host)) } };
    } catch (error) {
      if (!Object.keys(parts).length) throw error;
      const left = hosts.filter((host) => !done.has(host));
      const repairs = [hosts.length > 1 && left.length ? `${UNFINISHED} on ${listed(left)}` : UNFINISHED];
      throw new HalfDone({ ...(old ?? state), memo: { hosts: parts }, repairs }, error);
    }
  }

  /** All at once, and to the end. Or `oneByOne`, as far as the first failure. */
  private async each(
    hosts: string[],
    work: (on: Operations, host: string) => Promise<unknown>,
    oneByOne = false,
  ): Promise<void> {
    const failures = new Map<string, unknown>();
    const untouched: string[] = [];
    const attempt = async (host: string): Promise<unknown> => {
      if (oneByOne && failures.size) return untouched.push(host);
      if (!this.connection.hasHost(host))
        return this.warn(`is left as it is on ${host}, which hadoop:cluster no longer has.`);
      const warn = (message: string): void => this.warn(hosts.length > 1 ? `on ${host} ${message}` : message);
      return work(new Operations(this.lifecycle, this.connection, this.ledger, warn), host).catch((error: unknown) =>
        failures.set(host, error instanceof HalfDone ? error.failure : error),
      );
    };
    await inParallel(hosts, attempt, oneByOne ? 1 : undefined);
    if (!failures.size) return;
    const errors = [...failures.values()];
    const unexpected = errors.find((error) => !(error instanceof HadoopError));
    if (unexpected || hosts.length === 1) throw unexpected ?? errors[0];
    const lines = hosts
      .filter((host) => failures.has(host))
      .map((host) => `\n${host}: ${reasonOf(failures.get(host))}`);
    const rest = untouched.length ? `\nNot touched: ${listed(untouched, 20)}.` : "";
    throw new HadoopError(`it failed on ${failures.size} of ${hosts.length} hosts.${lines.join("")}${rest}`);
  }
}

function differences(host: string, before: Deployed, now: Deployed | undefined): string[] {
  if (!now) return [`it is gone from ${host}`];
  const [was, is] = [before, now].map(({ args, derived }): Record<string, unknown> => ({ ...args, ...derived }));
  const keys = Object.keys({ ...was, ...is }).filter((key) => !same(was?.[key], is?.[key]));
  const reasons = [...(keys.length ? [`it has another ${keys.join(", ")}`] : []), ...(now.repairs ?? [])];
  return reasons.filter((reason) => reason !== UNFINISHED).map((reason) => `on ${host}, ${reason}`);
}
