import { hdfs } from "../../support/servers/hdfs";

export const isUpload = ({ method, url }) => method === "PUT" && url.startsWith("/hop/");

/** An answer for the proxy to give in the NameNode's place. */
export const refusal = (exception, message) => ({
  status: 403,
  body: JSON.stringify({ RemoteException: { exception, message } }),
});

/** The text of each file below a folder, by relative path. An empty folder's path ends with a slash. */
export async function stored(root, prefix = "") {
  const { FileStatus: entries } = (await hdfs.get(`${root}/${prefix}`, "LISTSTATUS")).FileStatuses;
  if (prefix && !entries.length) return { [prefix]: "" };
  const found = await Promise.all(
    entries.map(async ({ pathSuffix, type }) =>
      type === "FILE"
        ? [[prefix + pathSuffix, await hdfs.text(`${root}/${prefix}${pathSuffix}`)]]
        : Object.entries(await stored(root, `${prefix}${pathSuffix}/`)),
    ),
  );
  return Object.fromEntries(found.flat());
}
