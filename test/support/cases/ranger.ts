import { expect } from "vitest";
import { ranger } from "../servers/ranger";

function arrangePolicy(id) {
  const allow = [{ groups: ["analysts"], accesses: ["select"] }];
  const initial = { name: id, type: "hive", service: "cl1_hive", resources: { database: id }, allow };
  const updated = { ...initial, name: `${id} renamed`, deny: [{ users: ["intern"], accesses: ["select"] }] };
  const live = ({ service, name }) => ranger.policy(service, name);
  const all = { values: ["*"] };
  return {
    initial,
    updated,
    replaced: { ...updated, service: "cl1_hive2" },
    async verify(args) {
      const policy = await live(args);
      expect(policy).toMatchObject({
        resources: { database: { values: [id] }, table: all, column: all },
        policyItems: [{ groups: ["analysts"], accesses: [{ type: "select" }] }],
      });
      expect(policy.denyPolicyItems?.[0].users).toEqual(args.deny?.[0].users);
    },
    async verifyGone(args) {
      expect([await live(args), await live({ ...args, name: id })]).toEqual([undefined, undefined]);
    },
    identity: async (args) => (await live(args)).id,
    tamper: async (args) =>
      ranger.edit(await live(args), { policyItems: [{ groups: ["public"], accesses: [{ type: "all" }] }] }),
    remove: async (args) => ranger.remove(await live(args)),
    plant: ({ service, name }) => ranger.create({ service, name, resources: { database: { values: [id] } } }),
  };
}

export const rangerCases = [{ name: "policy", kind: "RangerPolicy", service: "ranger", arrange: arrangePolicy }];
