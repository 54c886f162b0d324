import { posix } from "node:path";
import { headerValue } from "../../connection/access";
import { HadoopError } from "../../core/errors";
import { type HostSource, holdsLogin, type MavenSource, type UrlSource } from "../schema";
import type { Scope } from "../types";
import { download, revalidate } from "./download";
import { once } from "./once";
import { type Access, basicLogin, shownUrl } from "./request";
import { findStored, type RemoteFile } from "./store";

function accessFor({ auth, headers = {}, tls }: UrlSource, { connection }: Scope): Access {
  const given = Object.entries(headers).map(([name, value]) => {
    const setting = `source.headers.${name}`;
    return [name.toLowerCase(), headerValue(connection.reveal(value, setting), setting)];
  });
  return {
    headers: {
      ...Object.fromEntries(given),
      ...(auth && { authorization: basicLogin(auth, "source.auth.password", connection) }),
    },
    ca: tls?.ca && connection.reveal(tls.ca, "source.tls.ca"),
    verify: tls?.verify,
    advice: {
      login: "Check source.auth and source.headers, which do not follow a redirect to another origin",
      trust: "Check that it speaks https, and source.tls.ca",
    },
  };
}

async function fetchUrl(source: UrlSource, scope: Scope): Promise<RemoteFile> {
  const { url } = source;
  const label = shownUrl(url);
  const sha256 = source.sha256?.toLowerCase();
  const stored = sha256
    ? ((await findStored(sha256, scope)) ?? (await download(url, accessFor(source, scope), scope, sha256)))
    : await revalidate(url, accessFor(source, scope), scope);
  if (!stored) throw new HadoopError(`${label} was not found on the server. Check the address, and the login.`);
  return { ...stored, label, name: posix.basename(label) };
}

/** Brings a remote source into the cache. It resolves once per connection. */
export async function fetchSource(source: UrlSource | MavenSource | HostSource, scope: Scope): Promise<RemoteFile> {
  if ("host" in source) {
    const { fetchFromHost } = require("./host") as typeof import("./host");
    return once(source, `${source.host}:${source.path}`, scope, () => fetchFromHost(source, scope));
  }
  if (holdsLogin("url" in source ? source.url : source.repository)) {
    throw new HadoopError("source has a login in its address. Take it out, and give it in source.auth.");
  }
  if ("url" in source) return once(source, shownUrl(source.url), scope, () => fetchUrl(source, scope));
  const { fetchArtifact } = require("../maven/artifact") as typeof import("../maven/artifact");
  return once(source, source.maven, scope, () => fetchArtifact(source, scope));
}
