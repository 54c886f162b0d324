/** A failure that we can explain: the reason, then what to do next. Any other error is a bug of ours. */
export class HadoopError extends Error {}

/** A failure that changed nothing, so the recorded state still holds. */
export class Refusal extends HadoopError {}

/** A write whose outcome is unknown, or that met a concurrent one. The cure is to read again and carry on. */
export class Unsettled extends HadoopError {}

/** The message of an error and of its causes, because Pulumi drops `cause`. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof AggregateError && !error.message) return error.errors.map(reasonOf).join("; ");
  return error.cause === undefined ? error.message : `${error.message}: ${reasonOf(error.cause)}`;
}

/** A Java server's message, without the stack trace that follows it. */
export function withoutStackTrace(message: string): string {
  return message.split(/\n\s+at /)[0] as string;
}

export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/** Joins the parts of a message, ending each with one full stop. */
export function sentences(...parts: (string | undefined | false)[]): string {
  return parts
    .filter((part): part is string => Boolean(part))
    .map((part) => (/[.!?]$/.test(part.trim()) ? part.trim() : `${part.trim()}.`))
    .join(" ");
}

/** The first few of a list, for a message. */
export function listed(names: readonly string[], most = 5): string {
  const rest = names.length - most;
  return names.slice(0, most).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
