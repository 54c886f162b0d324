import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";

const sum = (algorithm, bytes) => createHash(algorithm).update(bytes).digest("hex");
const element = (name, text) => (text === undefined ? "" : `<${name}>${text}</${name}>`);

/**
 * A web server on loopback that is also a Maven repository, rooted at `url`.
 * `login` is "user:password" for basic authentication, and `tls` is `{ key, cert }`.
 */
export async function startRepository({ login, tls } = {}) {
  /** By path, with a leading slash: the bytes to serve, or a handler `(request, response)`. */
  const files = new Map();
  /** Each has `path`, `query`, `headers` and, once answered, `status`. */
  const requests = [];
  const versions = new Map();
  const snapshots = new Map();

  function serve(request, response) {
    const [path, query] = request.url.split("?");
    requests.push({
      path,
      query,
      headers: request.headers,
      get status() {
        return response.statusCode;
      },
    });
    if (login && request.headers.authorization !== `Basic ${Buffer.from(login).toString("base64")}`) {
      return response.writeHead(401, { "www-authenticate": 'Basic realm="repository"' }).end();
    }
    const file = files.get(path);
    if (file === undefined) return response.writeHead(404).end();
    if (typeof file === "function") return file(request, response);
    const etag = `"${sum("md5", file)}"`;
    if (request.headers["if-none-match"] === etag) return response.writeHead(304, { etag }).end();
    response.writeHead(200, { etag, "content-length": Buffer.byteLength(file) }).end(file);
  }

  function put(path, bytes, checksums = ["sha1"]) {
    files.set(path, bytes);
    for (const algorithm of checksums) files.set(`${path}.${algorithm}`, sum(algorithm, bytes));
  }

  function putMetadata(folder, versioning) {
    put(`${folder}/maven-metadata.xml`, element("metadata", element("versioning", versioning)));
  }

  /** Records a new build of a SNAPSHOT's file, and returns its timestamped version. */
  function nextBuild(folder, version, classifier, extension) {
    const { number: last = 0, listed = new Map() } = snapshots.get(folder) ?? {};
    const number = last + 1;
    snapshots.set(folder, { number, listed });
    const time = new Date(Date.UTC(2026, 0, 1, 0, number)).toISOString();
    const timestamp = time.slice(0, 19).replace(/[-:]/g, "").replace("T", ".");
    const value = version.replace("SNAPSHOT", `${timestamp}-${number}`);
    const kind = element("classifier", classifier) + element("extension", extension);
    listed.set(kind, element("snapshotVersion", kind + element("value", value)));
    const snapshot = element("snapshot", element("timestamp", timestamp) + element("buildNumber", number));
    putMetadata(folder, snapshot + element("snapshotVersions", [...listed.values()].join("")));
    return value;
  }

  /** Publishes "group:artifact:version" with its metadata. Returns the file's `path`, and the `version` in its name. */
  function deploy(coordinates, bytes, { classifier, extension = "jar", checksums } = {}) {
    const [group, artifact, base] = coordinates.split(":");
    const folder = `/${group.replaceAll(".", "/")}/${artifact}`;
    const version = base.endsWith("-SNAPSHOT") ? nextBuild(`${folder}/${base}`, base, classifier, extension) : base;
    const path = `${folder}/${base}/${[artifact, version, classifier].filter(Boolean).join("-")}.${extension}`;
    put(path, bytes, checksums);
    versions.set(folder, new Set(versions.get(folder)).add(base));
    const listed = [...versions.get(folder)].map((one) => element("version", one));
    putMetadata(folder, element("latest", base) + element("versions", listed.join("")));
    return { path, version };
  }

  const server = tls ? createTlsServer(tls, serve) : createServer(serve);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `${tls ? "https" : "http"}://127.0.0.1:${server.address().port}`, files, requests, deploy, close };
}
