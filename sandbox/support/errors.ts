/** A failure that the user can act on. The command prints its message without a stack trace. */
export class SandboxError extends Error {
  override readonly name = "SandboxError";
}

/** The `code` of a system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
