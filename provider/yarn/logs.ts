// The logs of an application's master, from the NodeManager that runs or ran it.
import type { Connection } from "../connection/connection";
import type { Dialect } from "../connection/http";
import type { Deadline } from "../core/deadline";
import { HadoopError, reasonOf } from "../core/errors";
import type { LogWriter } from "../core/log-writer";
import { type App, callerFor, dialect as resourceManager } from "./client";

/** YARN's own files in a log folder. The script holds the container's whole environment. */
const NOT_LOGS = ["launch_container.sh", "directory.info", "prelaunch.out"];
const FRAME = /^Container: .*?\nLogLength:(\d+)\nLog ?Contents:\n/s;
const LONGEST_FRAME = 4096;
const MASTER_LOGS = /^(https?:\/\/[^/]+)\/node\/containerlogs\/(container_\w+)/;

/** A NodeManager points at the log server for logs that have been aggregated. */
const dialect: Dialect = {
  name: "The NodeManager",
  naming: resourceManager.naming,
  followsRedirects: true,
  reason: () => undefined,
};

interface FileInfo {
  fileName: string;
  fileSize: string;
}

/** The servers wrap their list in various ways, and a list of one not at all. */
function filesIn(value: unknown): FileInfo[] {
  if (typeof value !== "object" || value === null) return [];
  return "fileName" in value ? [value as FileInfo] : Object.values(value).flatMap(filesIn);
}

/** Passes on a file without the heading and the footer that the server puts around it. */
export function unframed(consume: (chunk: Buffer) => void): (chunk: Buffer) => void {
  let head = Buffer.alloc(0);
  let left: number | undefined;
  return (chunk) => {
    let body = chunk;
    if (left === undefined) {
      head = Buffer.concat([head, chunk]);
      const text = head.toString("latin1", 0, LONGEST_FRAME);
      const [frame, length] = FRAME.exec(text) ?? [];
      const mayBeFrame = "Container: ".startsWith(text.slice(0, 11)) && head.length < LONGEST_FRAME;
      if (!frame && mayBeFrame) return;
      [left, body] = [frame ? Number(length) : Number.POSITIVE_INFINITY, head.subarray(frame?.length ?? 0)];
    }
    if (left > 0) consume(body.subarray(0, Math.min(left, body.length)));
    left -= body.length;
  };
}

export async function writeApplicationLogs(
  connection: Connection,
  deadline: Deadline,
  app: App & { amContainerLogs?: string },
  out: LogWriter,
): Promise<void> {
  out.heading(`${app.id}: ${app.state}`);
  if (app.diagnostics?.trim()) out.line(app.diagnostics.trim());
  const [, node, container] = MASTER_LOGS.exec(app.amContainerLogs ?? "") ?? [];
  if (!node) return out.line("It has had no container, so it has no log.");

  const http = connection.http("yarn", dialect);
  const caller = callerFor(connection, app.user, false);
  const get = async (path: string, consume?: (chunk: Buffer) => void): Promise<unknown> => {
    const url = `${node}/ws/v1/node/containers/${container}/logs${path}`;
    const headers = { accept: consume ? "text/plain" : "application/json" };
    const reply = await http.transfer(url, { method: "GET", query: {}, caller, headers, consume }, deadline);
    const advice = `Try: yarn logs -applicationId ${app.id}`;
    if (!reply.ok) throw new HadoopError(http.explain(reply, `the log of ${container}`, advice));
    return reply.jsonIfAny();
  };
  const listing = await get("").catch((error: unknown) => {
    throw new HadoopError(`Cannot list the logs of ${app.id}: ${reasonOf(error)}`);
  });
  const files = filesIn(listing);
  if (!files.length) return out.line(`Its node no longer has its logs. Try: yarn logs -applicationId ${app.id}`);
  const wanted = files.filter(({ fileName, fileSize }) => !NOT_LOGS.includes(fileName) && Number(fileSize) !== 0);
  for (const name of new Set(wanted.map(({ fileName }) => fileName).sort())) {
    out.heading(`${container}: ${name}`);
    await out.stream((consume) => get(`/${encodeURIComponent(name)}`, unframed(consume)));
  }
  if (!wanted.length) out.line("Its logs are empty.");
}
