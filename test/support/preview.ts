import { expect, test } from "vitest";
import { UNKNOWN } from "../../dist/provider/core/values.js";
import { Driver } from "./driver";

// Nothing listens here, and a preview never asks.
const url = "http://127.0.0.1:1";
export const unreachable = {
  hbase: { thriftUrl: url },
  hive: { url },
  kafka: { brokers: "127.0.0.1:1" },
  elasticsearch: { url },
  storm: { url },
  hosts: { edge1: { host: "127.0.0.1", port: 1 } },
  hostGroups: { edges: ["edge1"] },
};

/** A resource that state records with these arguments. */
export function deployed(kind, args) {
  const driver = new Driver(kind, unreachable);
  const __hadoop = { format: 1, urn: driver.urn, token: "t", memo: {} };
  return Object.assign(driver, { state: { ...args, __hadoop }, inputs: { ...args, __hadoop } });
}

/** Copies of a value, each with another of its parts replaced. */
function* withEachPart(value, replacement) {
  for (const [key, part] of typeof value === "object" ? Object.entries(value) : []) {
    for (const changed of [replacement, ...withEachPart(part, replacement)]) {
      yield Object.assign(structuredClone(value), { [key]: changed });
    }
  }
}

/** `valid` should use as many arguments as can stand together. Each mistake is a change to it, and the message. */
export function testPreviews(kind, valid, mistakes) {
  test.each(mistakes.map(([args, message]) => [message, args]))(
    `${kind} fails in preview: %s`,
    async (message, args) => {
      await expect(new Driver(kind, unreachable).preview({ ...valid, ...args })).rejects.toThrow(message);
    },
  );

  test(`${kind} accepts an unknown value in any place, and takes it for a change`, async () => {
    for (const args of withEachPart(valid, UNKNOWN)) {
      expect(await new Driver(kind, unreachable).preview(args), JSON.stringify(args)).toBe("create");
      expect(await deployed(kind, valid).preview(args), JSON.stringify(args)).toMatch(/update|replace/);
    }
  });

  test(`${kind} meets a value of the wrong kind in any place with a message, never a crash`, async () => {
    for (const wrong of [null, -1.5, "?", [[]], { "": {} }]) {
      for (const args of withEachPart(valid, wrong)) {
        const outcome = await deployed(kind, valid)
          .preview(args)
          .catch((error) => error);
        expect(outcome.name, `${JSON.stringify(args)}\n${outcome.stack}`).toBeOneOf([undefined, "Error"]);
      }
    }
  });
}
