/** A failure that the user can act on. The command prints its message without a stack trace. */
export class SandboxError extends Error {
  override readonly name = "SandboxError";
}
