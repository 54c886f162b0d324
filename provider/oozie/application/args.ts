import type { z } from "zod";
import { optional, resourceArgs } from "../../core/schema";
import { scheduleState, validate } from "../job-args";
import { propertiesSchema } from "../properties";
import { releaseShape } from "../release/args";
import { APPLICATION_PATH } from "../release/relocation";

export const schema = resourceArgs({
  ...releaseShape,
  properties: optional(
    propertiesSchema("each properties file").refine(
      (properties) => !Object.hasOwn(properties, APPLICATION_PATH),
      `must not set ${APPLICATION_PATH}, which is the folder of the release`,
    ),
    "This stack's properties, for every job. They win over those in the files, and over the cluster's values.",
  ),
  state: scheduleState,
  validate,
})
  .refine((args) => args.source !== undefined || args.files !== undefined, {
    path: ["source"],
    message: "is needed unless files is set",
  })
  .describe("An application's files on HDFS, a release at a time, and a coordinator for each of its properties files.");

export type Args = z.infer<typeof schema>;
