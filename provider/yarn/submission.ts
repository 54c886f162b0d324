import { Refusal } from "../core/errors";
import type { Context } from "../core/lifecycle";
import { bytes } from "../core/units";
import type { Bag } from "../core/values";
import { HdfsClient } from "../hdfs/client";
import { MIB, type Submit } from "./args";

function entries<Value>(pairs: [string, Value][]): { entry: { key: string; value: Value }[] } {
  return { entry: pairs.map(([key, value]) => ({ key, value })) };
}

/** YARN wants each file's size and time, and refuses to start a container when they have changed. */
async function localResource({ connection, deadline }: Context, location: string): Promise<Bag> {
  const hdfs = new HdfsClient(connection, deadline);
  const path = location.replace(/^hdfs:\/\/[^/]*/, "");
  const status = await hdfs.status(path);
  if (status?.type !== "FILE") {
    throw new Refusal(`submit.files names ${path}, which is no file on HDFS. Pass the path output of an HdfsFile.`);
  }
  const uri = path === location ? await hdfs.uri(path) : location;
  const resource = uri.slice(0, -path.length) + path.split("/").map(encodeURIComponent).join("/");
  return { resource, type: "FILE", visibility: "APPLICATION", size: status.length, timestamp: status.modificationTime };
}

/** The body that submits an application, less its id. */
export async function submission(context: Context, name: string, submit: Submit, markTags: string[]): Promise<Bag> {
  const files = await Promise.all(
    Object.entries(submit.files ?? {}).map(
      async ([key, path]): Promise<[string, Bag]> => [key, await localResource(context, path)],
    ),
  );
  return {
    "application-name": name,
    "application-type": submit.type ?? "YARN",
    "application-tags": { tag: [...markTags, ...(submit.tags ?? [])] },
    queue: submit.queue,
    priority: submit.priority,
    "max-app-attempts": submit.maxAttempts,
    resource: { memory: Math.ceil(bytes(submit.memory ?? "1GB") / MIB), vCores: submit.cores ?? 1 },
    "am-container-spec": {
      commands: { command: submit.command },
      environment: entries(Object.entries(submit.env ?? {}).map(([key, value]) => [key, String(value)])),
      "local-resources": entries(files),
    },
  };
}
