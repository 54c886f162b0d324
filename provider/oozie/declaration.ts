import type { DeclaredContent } from "../hdfs/declared";
import type { Properties } from "./xml";

export type JobKind = "workflow" | "coordinator" | "bundle";

/** For each kind of job: the property that names its XML, and the file that Oozie reads when that is a folder. */
export const JOB_KINDS = {
  workflow: { pathKey: "oozie.wf.application.path", file: "workflow.xml", defaults: "config-default.xml" },
  coordinator: {
    pathKey: "oozie.coord.application.path",
    file: "coordinator.xml",
    defaults: "coord-config-default.xml",
  },
  bundle: { pathKey: "oozie.bundle.application.path", file: "bundle.xml", defaults: "bundle-config-default.xml" },
} as const satisfies Record<JobKind, object>;

/** A place in a user's files. */
export interface Place {
  file: string;
  line?: number;
}

/** Local content that is, or is about to be, on HDFS. */
export type Site = DeclaredContent;

/** A job as it will be submitted. */
export interface JobDeclaration {
  kind: JobKind;
  /** All of them, the path of the XML included. A value that is not known yet is `UNKNOWN`. */
  properties: Properties;
  /** Where the job is declared, and where each property is, as far as that is known. */
  place: Place;
  places: ReadonlyMap<string, Place>;
}
