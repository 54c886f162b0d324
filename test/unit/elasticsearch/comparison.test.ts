import fc from "fast-check";
import { expect, test } from "vitest";
import { definitionOf } from "../../../provider/elasticsearch/definition";
import { observed, obstacles } from "../../../provider/elasticsearch/indices/changes";
import { flatFields, nestedFields } from "../../../provider/elasticsearch/mappings";

const name = fc.constantFrom("a", "b", "type", "properties", "fields", "constructor");
const { mapping } = fc.letrec((tie) => ({
  leaf: fc.record({ type: fc.constantFrom("keyword", "long"), store: fc.boolean() }, { requiredKeys: ["type"] }),
  mapping: fc.record({
    properties: fc.dictionary(name, fc.oneof({ maxDepth: 3 }, tie("leaf"), tie("mapping")), { minKeys: 1, maxKeys: 3 }),
  }),
}));
const seeded = { seed: 17 };

test("a mapping survives being flattened and nested again", () => {
  fc.assert(
    fc.property(mapping, (mappings) => {
      expect(flatFields(nestedFields(flatFields(mappings)))).toEqual(flatFields(mappings));
    }),
    seeded,
  );
});

test("more fields are neither drift nor an obstacle, and another type is both", () => {
  const property = fc.property(mapping, mapping, (mappings, extra) => {
    const declared = definitionOf({ mappings });
    const wider = definitionOf({ mappings: { properties: { ...mappings.properties, extra } } });
    expect([observed(declared, wider, {}), obstacles(declared, wider)]).toEqual([declared, []]);
    const place = Object.keys(declared.fields).at(-1);
    const retyped = { ...declared, fields: { ...declared.fields, [place]: { type: "ip" } } };
    expect([observed(declared, retyped, {}).fields[place].type, obstacles(declared, retyped).length]).toEqual([
      "ip",
      1,
    ]);
  });
  fc.assert(property, seeded);
});
