import { execFile } from "node:child_process";
import { request } from "node:http";
import { dirname, join } from "node:path";
import { cluster } from "../sandbox";

async function plain(method, url, body, headers) {
  const [, origin, path] = /^(http:\/\/[^/]+)(.*)$/.exec(url);
  const answer = await new Promise((done, fail) =>
    request(origin, { method, path, agent: false, headers }, done).on("error", fail).end(body),
  );
  return { status: answer.statusCode, headers: answer.headers, bytes: Buffer.concat(await answer.toArray()) };
}

/** To a secure sandbox, through its own curl. */
function negotiated(method, url, body, headers) {
  const curl = join(dirname(cluster.tls.ca.file), "../bin/sandbox-curl");
  const flags = Object.entries({ "content-type": "application/octet-stream", ...headers }).flatMap((pair) => [
    "-H",
    pair.join(": "),
  ]);
  if (body !== undefined) flags.push("--data-binary", "@-");
  flags.push("--globoff", "-X", method, "-w", "%{stderr}%{http_code} %{redirect_url}", url);
  return new Promise((done, fail) => {
    const child = execFile(curl, flags, { encoding: "buffer", maxBuffer: 2 ** 28 }, (error, bytes, told) => {
      const [status, location] = String(told).split(" ");
      return error ? fail(error) : done({ status: Number(status), headers: { location }, bytes });
    });
    child.stdin.on("error", () => {}).end(body);
  });
}

/** A plain request that shares no code with the provider's client. */
export async function http(method, url, body, headers = {}) {
  const json = body !== undefined && typeof body === "object" && !Buffer.isBuffer(body);
  const all = { accept: "application/json", ...(json && { "content-type": "application/json" }), ...headers };
  const reply = await (url.startsWith("https:") ? negotiated : plain)(
    method,
    url,
    json ? JSON.stringify(body) : body,
    all,
  );
  const text = reply.bytes.toString("utf8");
  return { ...reply, text, json: () => JSON.parse(text) };
}

export function ok(reply) {
  const reason = () => reply.headers["oozie-error-message"] ?? reply.text.slice(0, 500);
  if (reply.status >= 300) throw new Error(`HTTP ${reply.status}: ${reason()}`);
  return reply;
}
