import { HadoopError } from "../../core/errors";
import type { Scope } from "../types";
import { type Access, type Answer, get, shownUrl } from "./request";
import { findByReceipt, type Stored, saveReceipt, store } from "./store";

const MAX_DOWNLOAD_BYTES = 64 * 1024 ** 3;

/** A time has whole seconds, so it proves nothing about a file that was fetched in the second it was written. */
function settledTime(answer: Answer): string | undefined {
  const [modified = "", now = ""] = [answer.header("last-modified"), answer.header("date")];
  return Date.parse(modified) < Date.parse(now) ? modified : undefined;
}

/** Streams an address into the cache, whatever is there already. Gives nothing for a missing file. */
export function download(url: string, access: Access, scope: Scope, sha256?: string): Promise<Stored | undefined> {
  const accept = (digest: string): void => {
    if (sha256 === undefined || digest === sha256) return;
    throw new HadoopError(
      `${shownUrl(url)} has the SHA-256 ${digest}, but source.sha256 is ${sha256}. If the file was meant to change, update source.sha256.`,
    );
  };
  return get({ url, access, limit: MAX_DOWNLOAD_BYTES }, scope, ({ body }) => store(body, accept));
}

/** Like `download`, but the cached copy serves if the server says that it is current. */
export async function revalidate(url: string, access: Access, scope: Scope): Promise<Stored | undefined> {
  // Other headers may choose the content. A login does not, and its hash should not lie on disk.
  const key = [url, { ...access.headers, authorization: undefined }];
  const known = await findByReceipt(key, scope);
  const conditions: Record<string, string> = {};
  if (known?.etag) conditions["if-none-match"] = known.etag;
  else if (known?.lastModified) conditions["if-modified-since"] = known.lastModified;
  return get({ url, access, conditions, limit: MAX_DOWNLOAD_BYTES }, scope, async (answer) => {
    if (answer.status === 304) return known;
    const stored = await store(answer.body);
    await saveReceipt(key, { digest: stored.digest, etag: answer.header("etag"), lastModified: settledTime(answer) });
    return stored;
  });
}
