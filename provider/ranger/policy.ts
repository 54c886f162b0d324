import { Refusal } from "../core/errors";
import type { Context, Drift, Found, Lifecycle } from "../core/lifecycle";
import { filterEntries, same } from "../core/values";
import { type Args, mistakesIn, schema } from "./args";
import { RangerClient } from "./client";
import { argsIn, markOf, meaningOf, type Policy, policyOf } from "./document";

interface Live extends Found {
  policy: Policy;
}

interface Memo {
  /** It stays, even when Ranger gets a second service of the type. */
  service: string;
  /** It finds the policy under another name. */
  id: number;
}

async function serviceOf(context: Context<Memo>, { service, type }: Args): Promise<string> {
  context.memo.service = service ?? context.memo.service ?? (await new RangerClient(context).onlyServiceOf(type));
  return context.memo.service;
}

async function find(context: Context<Memo>, args: Args): Promise<Policy | undefined> {
  const { memo, mark } = context;
  const service = await serviceOf(context, args);
  const search = async (filter: object, isMeant: (policy: Policy) => boolean): Promise<Policy | undefined> => {
    const found = await new RangerClient(context).policies(service, { ...filter, zoneName: args.zone });
    return found.find((policy) => (policy.zoneName || undefined) === args.zone && isMeant(policy));
  };
  const isOurs = (policy: Policy): boolean =>
    policy.id === memo.id && (policy.name === args.name || markOf(policy)?.token === mark.token);
  const known = memo.id === undefined ? undefined : await search({ policyId: memo.id }, isOurs);
  return known ?? search({ policyName: args.name }, ({ name }) => name === args.name);
}

function drift({ policy }: Live, args: Args): Drift<Args> {
  const live = argsIn(policy, args.type);
  const [found, wanted] = [meaningOf(live), meaningOf(args)];
  const differs = (_: unknown, key: string): boolean => !same(found[key as keyof Args], wanted[key as keyof Args]);
  return {
    args: filterEntries(live, differs),
    repairs: [
      ...(policy.additionalResources?.length ? ["it covers more resources than are declared"] : []),
      ...(policy.validitySchedules?.length ? ["it has a validity period"] : []),
    ],
  };
}

export const lifecycle: Lifecycle<Args, Live, Memo> = {
  noun: "Ranger policy",
  service: "ranger",
  schema,
  outputs: {
    policyId: { description: "Its id in Ranger." },
    serviceName: { description: "The service that holds it.", from: ["service"] },
  },
  identity: ["name", "type", "service", "zone"],
  name: ({ name }) => name,
  // Ranger takes one policy for a set of resources, so a new name cannot be a second policy.
  key: ({ name, type, service, zone }) => JSON.stringify([service ?? type, zone, name]),
  check: mistakesIn,
  meaning: (args) => [args.type, args.service, args.zone, meaningOf(args)],

  diff(before, after, { service = before?.service }) {
    if (!before) return {};
    const moved = {
      type: before.type !== after.type,
      zone: before.zone !== after.zone,
      service: (after.service ?? service) !== service,
    };
    const keys = Object.keys(filterEntries(moved, Boolean));
    return {
      replace: keys.map((property) => ({ property, reason: `Ranger cannot move a policy to another ${property}` })),
    };
  },

  async read(context, args) {
    const policy = await find(context, args);
    if (policy?.policyType) throw new Refusal("a masking or row-filter policy has that name. Choose another.");
    if (policy) context.memo.id = policy.id;
    return policy && { policy, mark: markOf(policy) };
  },

  drift,
  report: async ({ policy }) => ({ policyId: String(policy.id), serviceName: policy.service }),

  async create(context, args) {
    await new RangerClient(context).save(policyOf(args, await serviceOf(context, args), context.mark));
  },

  async update(context, live, args) {
    const { args: changed = {}, repairs = [] } = drift(live, args);
    if (!Object.keys(changed).length && !repairs.length && same(live.mark, context.mark)) return;
    const { id, guid, options, service } = live.policy;
    await new RangerClient(context).save({ ...policyOf(args, service, context.mark), id, guid, options });
  },

  delete: (context, { policy }) => new RangerClient(context).delete(policy),
};
