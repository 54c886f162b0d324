import { execFileSync } from "node:child_process";
import { createInterface } from "node:readline/promises";
import { HadoopError } from "../../provider/core/errors";

const READ_QUIETLY = `printf %s "$1" >&2; trap 'stty echo 2>/dev/null; echo >&2' EXIT INT; stty -echo 2>/dev/null; IFS= read -r typed; printf %s "$typed"`;

/** From the terminal, without an echo; or one line of standard input. */
export function askPassword(question: string): string {
  return execFileSync("sh", ["-c", READ_QUIETLY, "sh", question], {
    encoding: "utf8",
    stdio: ["inherit", "pipe", "inherit"],
  }).trim();
}

export async function confirm(isGranted: boolean | undefined): Promise<void> {
  if (isGranted) return;
  if (!process.stdin.isTTY) throw new HadoopError("Nothing was deleted. With no terminal to ask on, give --yes.");
  const terminal = createInterface(process.stdin, process.stderr);
  const answer = await terminal.question('Type "yes" to go on: ').finally(() => terminal.close());
  if (answer.trim() !== "yes") throw new HadoopError("Nothing was deleted.");
}
