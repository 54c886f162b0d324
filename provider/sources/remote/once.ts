import type { Deadline } from "../../core/deadline";
import { fingerprint } from "../../core/values";
import type { Scope } from "../types";

interface Shared {
  result: Promise<unknown>;
  deadline: Deadline;
}

async function before<Value>(deadline: Deadline, awaited: string, result: Promise<Value>): Promise<Value> {
  deadline.check(awaited);
  const waiting = new AbortController();
  const timeUp = new Promise((resolve) => deadline.signal.addEventListener("abort", resolve, waiting));
  await Promise.race([result, timeUp]).finally(() => waiting.abort());
  deadline.check(awaited);
  return result;
}

/** Asks a server once per connection, so that every resource and phase of a run gets one answer. Keeps no failure. */
export async function once<Value>(
  key: unknown,
  awaited: string,
  scope: Scope,
  ask: () => Promise<Value>,
): Promise<Value> {
  const answers = scope.connection.keep("sources.answers", () => new Map<string, Shared>());
  const id = fingerprint(key);
  const shared = answers.get(id);
  if (!shared) {
    const result = ask().catch((error: unknown) => {
      answers.delete(id);
      throw error;
    });
    answers.set(id, { result, deadline: scope.deadline });
    return result;
  }
  try {
    return await before(scope.deadline, awaited, shared.result as Promise<Value>);
  } catch (error) {
    // The resource that asked first may have had less time than this one.
    if (shared.deadline.signal.aborted && !scope.deadline.signal.aborted) return once(key, awaited, scope, ask);
    throw error;
  }
}
