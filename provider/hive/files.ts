import { addressList } from "../connection/entries";
import { HadoopError } from "../core/errors";
import type { Context } from "../core/lifecycle";
import { HdfsClient } from "../hdfs/client";
import { pathOf } from "./sql";

/** How many bytes lie under a location. Nothing if the cluster's `hdfs` entry is absent, or cannot see it. */
export async function bytesUnder(
  { connection, deadline }: Context,
  location: string | null | undefined,
): Promise<number | undefined> {
  if (!location || !connection.find("hdfs")) return undefined;
  const hdfs = new HdfsClient(connection, deadline);
  try {
    const path = pathOf(location);
    const [ours, theirs] = [URL.parse(await hdfs.uri("/")), URL.parse(location)];
    // A NameNode may call itself by another name than the one that Hive and we use.
    const hosts = [ours, ...addressList(connection.require("hdfs").url).map((url) => URL.parse(url))].map(
      (url) => url?.hostname,
    );
    if (theirs?.protocol !== "hdfs:" || theirs.port !== ours?.port || !hosts.includes(theirs.hostname))
      return undefined;
    return (await hdfs.status(path)) ? (await hdfs.summary(path)).length : 0;
  } catch (error) {
    // A warehouse is often closed to all but Hive.
    if (error instanceof HadoopError) return undefined;
    throw error;
  }
}
