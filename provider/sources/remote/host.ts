import { once } from "node:events";
import { posix } from "node:path";
import { PassThrough } from "node:stream";
import { pathWord, textStream } from "../../connection/shell";
import { pipeQuietly } from "../../connection/ssh/fenced";
import { HadoopError, sentences } from "../../core/errors";
import type { HostSource } from "../schema";
import type { Scope } from "../types";
import { findStored, type RemoteFile, type Stored, store } from "./store";

async function copy({ host, path, become, sha256 }: HostSource, { connection, deadline }: Scope): Promise<Stored> {
  const [shell, bytes] = [connection.remoteShell(host, become), new PassThrough()];
  const consume = async (chunk: Buffer): Promise<void> => {
    if (!bytes.write(chunk)) await once(bytes, "drain");
  };
  // Reading a pipe or a device could take for ever.
  const script = `f=${pathWord(path)}; [ -f "$f" ] || { echo "there is no such file" >&2; exit 1; }; exec cat "$f"`;
  pipeQuietly(shell, "exec sh -s", { input: textStream(script), consume }, deadline).then(
    ({ code, stderr, hasRun }) => {
      const advice = "Check source. If this stack puts the file there, give its digest as source.sha256";
      if (code === 0 && hasRun) bytes.end();
      else bytes.destroy(new HadoopError(sentences(`cannot read ${path} on ${host}: ${stderr}`, advice)));
    },
    (error: Error) => bytes.destroy(error),
  );
  return store(
    bytes.on("error", () => {}),
    (digest) => {
      if (!sha256 || digest === sha256.toLowerCase()) return;
      throw new HadoopError(
        `${path} on ${host} does not have the SHA-256 in source.sha256. Check which one is out of date.`,
      );
    },
  );
}

export async function fetchFromHost(source: HostSource, scope: Scope): Promise<RemoteFile> {
  const cached = source.sha256 && (await findStored(source.sha256.toLowerCase(), scope));
  const stored = cached || (await copy(source, scope));
  return { ...stored, label: `${source.host}:${source.path}`, name: posix.basename(source.path) };
}
