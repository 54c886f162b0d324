// A process that holds one Kerberos login. The library takes its keytab and cache from the environment, and may block
// on a silent KDC: here neither touches the provider, nor the commands that it starts.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ticketIn } from "./files";
import type { Identity } from "./identity";

const RENEWAL_CHECK = 60_000;
const RENEWAL_PATIENCE = 20_000;
const MECHANISMS = { kerberos: 9, spnego: 6 };

/** Tokens are in Base64. `context` names a security context between requests. */
export type Task =
  | { op: "spnego"; service: string }
  | { op: "begin"; service: string; context: number }
  | { op: "step" | "unwrap" | "wrap" | "end"; context: number; token: string };

export interface Answer {
  token?: string;
  isComplete?: boolean;
  error?: string;
}

interface Client {
  contextComplete: boolean;
  step(token: string): Promise<string | null>;
  /** Answers a SASL offer with "no protection", whatever it is given. */
  wrap(token: string): Promise<string>;
  unwrap(token: string): Promise<string>;
}

interface Library {
  initializeClient(service: string, options: object): Promise<Client>;
}

/** Keeps our copy of a ticket cache in step with the user's, and renews it in time. The user's is only read. */
function keeperOf(source: string, copy: string): () => void {
  let [copied, nextTry] = [0, 0];
  return () => {
    const changed = statSync(source, { throwIfNoEntry: false })?.mtimeMs ?? copied;
    const bytes = changed === copied ? undefined : readFileSync(source);
    if (bytes && ticketIn(bytes)) {
      writeFileSync(copy, bytes);
      copied = changed;
    }
    const ticket = existsSync(copy) ? ticketIn(readFileSync(copy)) : undefined;
    if (!ticket || ticket.renewableUntil <= ticket.end) return;
    if (Date.now() < Math.max((ticket.start + ticket.end) / 2, nextTry)) return;
    nextTry = Date.now() + (ticket.end - ticket.start) / 10;
    spawnSync("kinit", ["-R"], { timeout: RENEWAL_PATIENCE });
  };
}

/** Points the library at our own credentials. Returns what must be done before each use of them. */
function logIn({ keytab, cacheFile, cacheName }: Identity): () => void {
  const folder = mkdtempSync(join(tmpdir(), "pulumi-hadoop-krb5-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const [keys, tickets] = [join(folder, "keytab"), join(folder, "tickets")];
  // With a keytab, the library gets a ticket by itself, and another when half of its time is gone.
  if (keytab) writeFileSync(keys, keytab, "base64");
  process.env.KRB5_CLIENT_KTNAME = `FILE:${keys}`;
  process.env.KRB5CCNAME = cacheName ?? `FILE:${tickets}`;
  return cacheFile ? keeperOf(cacheFile, tickets) : () => {};
}

function serve({
  identity,
  libraryPath,
}: {
  identity: Identity;
  libraryPath: string;
}): (task: Task) => Promise<Answer> {
  const freshen = logIn(identity);
  setInterval(freshen, RENEWAL_CHECK);
  const contexts = new Map<number, Client>();
  const begin = async (service: string, mechOID: number): Promise<[Client, Answer]> => {
    freshen();
    const library = require(libraryPath) as Library;
    const client = await library.initializeClient(service, { principal: identity.principal, mechOID });
    return [client, { token: (await client.step("")) ?? "" }];
  };
  return async (task) => {
    if (task.op === "spnego") {
      // SPNEGO hides why a login failed, and plain Kerberos tells.
      return (await begin(task.service, MECHANISMS.spnego).catch(() => begin(task.service, MECHANISMS.kerberos)))[1];
    }
    if (task.op === "begin") {
      const [client, answer] = await begin(task.service, MECHANISMS.kerberos);
      contexts.set(task.context, client);
      return answer;
    }
    const client = contexts.get(task.context);
    if (task.op === "end") contexts.delete(task.context);
    if (!client || task.op === "end") return { error: "the security context is gone" };
    if (task.op === "step") return { token: (await client.step(task.token)) ?? "", isComplete: client.contextComplete };
    return { token: await client[task.op](task.token) };
  };
}

// However the provider ends, the copies are removed. Ctrl-C is left to the provider, which may still need us.
process.on("disconnect", () => process.exit());
process.on("SIGTERM", () => process.exit());
process.on("SIGINT", () => {});
process.once("message", (start: Parameters<typeof serve>[0]) => {
  const perform = serve(start);
  process.on("message", async (task: Task) => {
    process.send?.(await perform(task).catch((error: Error): Answer => ({ error: error.message })));
  });
});
