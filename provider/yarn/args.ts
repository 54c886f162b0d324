import { z } from "zod";
import { optional, resourceArgs, runState, size, text, triggers } from "../core/schema";
import { revisionFrom } from "../core/secrets";
import { bytes } from "../core/units";
import { mapValues } from "../core/values";
import { command, env, launchedWith, launchShape } from "../launch/args";
import { MAX_TAG_LENGTH, MAX_USER_TAGS, TAG_PREFIX } from "./tags";

export const MIB = 1024 * 1024;

const launch = z
  .strictObject({
    ...launchShape,
    killCommand: optional(
      command,
      "Stops the application gently. `$APPLICATION_ID` holds its id.",
      "a kill through YARN",
    ),
  })
  .meta({ title: "YarnLaunch" });

const tag = z
  .string()
  .regex(
    new RegExp(`^[ -+\\--~]{1,${MAX_TAG_LENGTH}}$`),
    `must be 1 to ${MAX_TAG_LENGTH} ASCII characters, without commas`,
  )
  .refine((value) => !value.startsWith(TAG_PREFIX), "is taken by the owner mark");

const submit = z
  .strictObject({
    command: command.describe("Starts the application master in its container. `<LOG_DIR>` is its log folder."),
    memory: optional(size(MIB), 'The master\'s memory, with a unit, such as `"512MB"`.', '`"1GB"`'),
    cores: optional(z.int().min(1), "The master's virtual cores.", "`1`"),
    queue: optional(text, "The queue.", '`"default"`'),
    env: optional(env, "The master's environment. YARN writes it into the container's launch script."),
    files: optional(
      z.record(
        z.string().regex(/^(?!\.\.?$)[^/\0]+$/, 'must be a file name, without "/"'),
        z.string().regex(/^(hdfs:\/\/[^/]*)?\/./, "must be an absolute path on HDFS"),
      ),
      "HDFS files to put in the container's folder, by the name they get there.",
    ),
    type: optional(text.max(20, "may be 20 characters long at most"), "The application type.", '`"YARN"`'),
    priority: optional(z.int().min(0), "Its priority in the queue."),
    maxAttempts: optional(z.int().min(1), "How often YARN starts the master before it gives up.", "the cluster's"),
    tags: optional(z.array(tag).max(MAX_USER_TAGS), "Tags, beside the three of the owner mark."),
  })
  .meta({ title: "YarnSubmit" });

export const schema = resourceArgs({
  name: text.max(1000, "may be 1000 characters long at most").describe("The application's name in YARN."),
  launch: optional(launch, "Start it with a command on the `ssh` host, such as `spark-submit`. Give this or `submit`."),
  submit: optional(submit, "Start it through the ResourceManager's REST API."),
  user: optional(
    text,
    "The user that it runs as. Other users' applications are never touched.",
    "the connection's user",
  ),
  triggers: optional(triggers, "When one of these changes, the application is restarted."),
  state: runState,
})
  .refine((args) => args.launch || args.submit, { path: ["launch"], message: "is needed unless submit is set" })
  .refine((args) => !(args.launch && args.submit), {
    path: ["submit"],
    message: "cannot stand beside launch: give only one of them",
  })
  .describe("A long-running YARN application, of which exactly one copy runs.");

export type Args = z.infer<typeof schema>;
export type Launch = z.infer<typeof launch>;
export type Submit = z.infer<typeof submit>;

/** All that a running application was started with: when it changes, the application restarts. */
export function startedWith({ launch: by, submit: spec, triggers: watched = [] }: Args): unknown {
  return [
    by && launchedWith(by),
    spec && { ...spec, memory: bytes(spec.memory ?? "1GB"), cores: spec.cores ?? 1, env: mapValues(spec.env, String) },
    watched,
  ];
}

export function revisionOf(args: Args): string {
  return revisionFrom(startedWith(args), args.name);
}
