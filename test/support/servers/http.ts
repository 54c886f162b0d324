import { request } from "node:http";

/** A plain request that shares no code with the provider's client. */
export async function http(method, url, body, headers = {}) {
  const [, origin, path] = /^(http:\/\/[^/]+)(.*)$/.exec(url);
  const json = body !== undefined && typeof body === "object" && !Buffer.isBuffer(body);
  const options = {
    method,
    path,
    agent: false,
    headers: { accept: "application/json", ...(json && { "content-type": "application/json" }), ...headers },
  };
  const answer = await new Promise((done, fail) =>
    request(origin, options, done)
      .on("error", fail)
      .end(json ? JSON.stringify(body) : body),
  );
  const bytes = Buffer.concat(await answer.toArray());
  const text = bytes.toString("utf8");
  return { status: answer.statusCode, headers: answer.headers, bytes, text, json: () => JSON.parse(text) };
}

export function ok(reply) {
  const reason = () => reply.headers["oozie-error-message"] ?? reply.text.slice(0, 500);
  if (reply.status >= 300) throw new Error(`HTTP ${reply.status}: ${reason()}`);
  return reply;
}
