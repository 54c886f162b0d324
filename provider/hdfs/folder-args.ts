import { z } from "zod";
import { MARK_KEY } from "../core/marks";
import { modeBits } from "../core/posix";
import { constant, optional, resourceArgs, size } from "../core/schema";
import { aclEntry, contradictions, parseAcl } from "./acl";
import { hdfsPath, mode, ownershipShape } from "./args";

/** By the id that a file status gives. */
export const STORAGE_POLICIES: Record<number, string> = {
  1: "PROVIDED",
  2: "COLD",
  5: "WARM",
  7: "HOT",
  10: "ONE_SSD",
  12: "ALL_SSD",
  14: "ALL_NVDIMM",
  15: "LAZY_PERSIST",
};

/** HDFS takes 32 entries in each of the two scopes. */
const MAX_ACL_ENTRIES = 64;
const MAX_XATTR_BYTES = 16 * 1024;

const xattrName = z
  .string()
  .regex(/^(user|trusted)\../, 'must start with "user." or "trusted."')
  .refine((name) => !name.endsWith(MARK_KEY), "is taken by the owner mark");

const quota = z
  .strictObject({
    names: optional(z.int().min(1), "The most files and folders, this one included.", "no limit"),
    space: optional(size(1), 'The most bytes, counting every replica, such as `"10GB"`.', "no limit"),
  })
  .meta({ title: "HdfsQuota" });

export const schema = resourceArgs({
  path: hdfsPath.describe("The absolute path. Missing parent folders are created."),
  ...ownershipShape,
  mode: optional(mode, "The permissions, in octal. Beside an `acl`, the group digit is also the mask.", '`"0755"`'),
  acl: optional(
    z.array(aclEntry).max(MAX_ACL_ENTRIES),
    'The whole ACL, as `setfacl` writes it: `"user:bob:r-x"`, `"default:group:analysts:r-x"`.',
    "not managed",
  ),
  quota: optional(quota, "Limits on what the folder holds. Only the HDFS superuser sets them.", "not managed"),
  xattrs: optional(
    z.record(
      xattrName,
      z.string().refine((value) => Buffer.byteLength(value) <= MAX_XATTR_BYTES, "may be 16 KiB at most"),
    ),
    'Extended attributes, such as `{ "user.team": "web" }`. Others on the folder are left alone.',
  ),
  storagePolicy: optional(constant(...Object.values(STORAGE_POLICIES)), "Where new blocks go.", "the parent folder's"),
  snapshottable: optional(
    z.boolean(),
    "Whether snapshots may be taken. Only the HDFS superuser sets it.",
    "not managed",
  ),
})
  .superRefine(({ acl = [], mode: octal }, context) => {
    const report = (message: string): void => context.addIssue({ code: "custom", path: ["acl"], message });
    if (Object.keys(parseAcl(acl)).length < new Set(acl).size) report("must name each user and group once");
    const clashing = mode.safeParse(octal).success ? contradictions(acl, modeBits(octal as string)) : [];
    if (clashing.length) report(`contradicts mode with ${clashing.join(", ")}: change one of the two`);
  })
  .describe("A folder on HDFS, with its permissions, ACL, quotas and other attributes.");

export type Args = z.infer<typeof schema>;
