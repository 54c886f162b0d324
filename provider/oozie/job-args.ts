// What the arguments of coordinators, bundles and workflows have in common.
import { z } from "zod";
import type { Lifecycle, OutputSpec } from "../core/lifecycle";
import { type CommonArgs, optional, text } from "../core/schema";
import { filterEntries, fingerprint } from "../core/values";
import { JOB_KINDS, type JobDeclaration, type JobKind } from "./declaration";
import { kindNamedBy, normalProperties, PlacedError, propertiesSchema, readPropertiesFile, USER } from "./properties";

const properties = optional(
  propertiesSchema("appPath"),
  "The job's properties. They win over those in `propertiesFile`.",
);
const propertiesFile = optional(
  text,
  "A local Java `.properties` file. Its `user.name` and application path are replaced.",
);

export const validate = optional(
  z.boolean(),
  "Whether a preview [checks](../validation.md) the XML that the program declares, and stops at an error.",
  "`true`",
);

interface JobShape {
  appPath: z.ZodString;
  properties: typeof properties;
  propertiesFile: typeof propertiesFile;
  validate: typeof validate;
}

export type JobArgs = z.infer<z.ZodObject<{ [Key in keyof JobShape]: JobShape[Key] }>>;

export function jobShape(kind: JobKind): JobShape {
  const appPath = z
    .string()
    .regex(/^(\/|\w+:\/\/|\$\{)\S*$/, 'must be an absolute path or a URI without spaces, such as "/apps/clicks/oozie"')
    .describe(`The ${kind}'s XML on HDFS, or the folder that holds \`${JOB_KINDS[kind].file}\`.`);
  return { appPath, properties, propertiesFile, validate };
}

export const scheduleState = optional(
  z.enum(["running", "suspended", "current"]),
  'Whether it starts runs. `"current"` leaves that as it is found.',
  '`"current"`',
);

/** The state that the program insists on, if any. */
export function wantedState({ state }: { state?: z.infer<typeof scheduleState> }): "running" | "suspended" | undefined {
  return state === "current" ? undefined : state;
}

export const propertiesDigest: OutputSpec<JobArgs> = {
  description: "A fingerprint of the properties in `propertiesFile`.",
  optional: true,
  from: ["propertiesFile"],
  derive: (args) => args.propertiesFile && fingerprint(readPropertiesFile(args.propertiesFile).properties),
};

/** Oozie's names are not unique, so two declarations are the same job only if all these arguments agree. */
export function jobIdentity(
  kind: JobKind,
): Required<Pick<Lifecycle<JobArgs & CommonArgs>, "identity" | "name" | "key">> {
  return {
    identity: ["appPath", "properties", "propertiesFile"],
    name: (args) => args.appPath.replace(/^\$\{nameNode\}/, ""),
    key: (args) => fingerprint([kind, args.appPath, normalProperties(args.properties), args.propertiesFile]),
  };
}

/** The job that the arguments stand for. */
export function declarationOf(kind: JobKind, args: JobArgs): JobDeclaration {
  const file = args.propertiesFile === undefined ? undefined : readPropertiesFile(args.propertiesFile);
  for (const [key, place] of file?.places ?? []) {
    if ((kindNamedBy(key) ?? kind) === kind) continue;
    throw new PlacedError(place, `${key} would submit another kind of job than a ${kind}. Leave it out.`);
  }
  const own = { ...normalProperties(args.properties), [JOB_KINDS[kind].pathKey]: args.appPath };
  return {
    kind,
    properties: filterEntries({ ...file?.properties, ...own }, (_, key) => key !== USER),
    place: { file: "appPath" },
    places: new Map([...(file?.places ?? [])].filter(([key]) => !Object.hasOwn(own, key))),
  };
}
