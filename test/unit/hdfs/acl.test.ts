import fc from "fast-check";
import { expect, test } from "vitest";
import * as acl from "../../../dist/provider/hdfs/acl.js";

const rights = fc.constantFrom("---", "--x", "-w-", "-wx", "r--", "r-x", "rw-", "rwx");
const whom = fc.constantFrom("user:bob", "user:eve", "group:web", "default:user:bob", "default:group:web");
const named = fc.dictionary(whom, rights).map(acl.formatAcl);
const modes = fc.nat(0o777);
const holds = (seed, ...parts) => fc.assert(fc.property(...parts), { seed });

test("entries survive parsing, in any order", () => {
  holds(1, named, (entries) => {
    expect(acl.formatAcl(acl.parseAcl(entries.toReversed()))).toEqual(entries);
    for (const entry of entries) acl.aclEntry.parse(entry);
  });
});

test.each(["user:bob", "user:bob:rwxx", "other:bob:r--", "mask:m:r--", "user:a,b:r--", "default:default:user::r--"])(
  "%s is no entry",
  (text) => expect(acl.aclEntry.safeParse(text).success).toBe(false),
);

test("what HDFS lists after the wanted ACL is set compares as that ACL", () => {
  holds(2, named, modes, (entries, mode) => {
    const wanted = acl.wantedAcl(entries, mode);
    const isExtended = entries.some((entry) => !entry.startsWith("default:"));
    const heldByMode = new RegExp(`^(user|other|mask${isExtended ? "" : "|group"})::`);
    const listed = acl.formatAcl(wanted).filter((entry) => !heldByMode.test(entry));
    if (acl.hasDefaults(wanted)) listed.push("default:mask::rwx");
    expect(acl.comparableAcl(acl.liveAcl(listed, mode), wanted)).toEqual(wanted);
  });
});

test("a named entry that nobody declared counts as a difference", () => {
  holds(3, named, modes, (entries, mode) => {
    const live = acl.liveAcl([...entries, "user:mallory:r--", "group::r--"], mode);
    expect(acl.comparableAcl(live, acl.wantedAcl(entries, mode))).toHaveProperty(["user:mallory"]);
  });
});

test("a spec holds the declared entries and the three basic ones", () => {
  holds(4, named, modes, (entries, mode) => {
    const spec = acl.parseAcl(acl.aclSpec(acl.wantedAcl(entries, undefined), acl.liveAcl([], mode)).split(","));
    expect(spec).toEqual({ ...acl.liveAcl([], mode), ...acl.parseAcl(entries) });
  });
});

test("an entry is masked exactly when it has a bit that the group digit lacks", () => {
  holds(5, fc.nat(7), modes, (bits, mode) => {
    const entry = `user:bob:${acl.liveAcl([], bits)["other:"]}`;
    expect(acl.maskedEntries([entry, `default:${entry}`], mode)).toEqual(bits & ~(mode >> 3) ? [entry] : []);
  });
});

test("beside a named entry, the mode's group digit speaks for the mask", () => {
  expect(acl.contradictions(["group::rwx", "other::---"], 0o750)).toEqual(["group::rwx"]);
  expect(acl.contradictions(["group::rwx", "user:bob:r--", "mask::r--"], 0o750)).toEqual(["mask::r--"]);
});
