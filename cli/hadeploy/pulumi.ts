import { spawn } from "node:child_process";
import { once } from "node:events";
import { delimiter, dirname } from "node:path";
import { HadoopError } from "../../provider/core/errors";
import { requirePulumi } from "../pulumi-cli";
import { backendEnvironment } from "./backend";

/** Pulumi's CLI, on one stack of the project in a folder. */
export class Pulumi {
  readonly backend = backendEnvironment();
  private readonly cli: string;

  constructor(
    readonly folder: string,
    readonly stack: string,
  ) {
    this.cli = requirePulumi();
  }

  /** Gives what it prints. */
  async ask(args: string[], input = ""): Promise<string> {
    const child = spawn(this.cli, this.words(args), { cwd: this.folder, env: this.environment({}) });
    child.stdin.on("error", () => {}).end(input);
    const [out, told, [code]] = await Promise.all([
      child.stdout.toArray(),
      child.stderr.toArray(),
      once(child, "close"),
    ]);
    if (code === 0) return Buffer.concat(out).toString();
    throw new HadoopError(`pulumi ${args.slice(0, 2).join(" ")} failed: ${Buffer.concat(told).toString().trim()}`);
  }

  /** Shows what it prints. */
  async run(args: string[], env: Record<string, string>): Promise<void> {
    const child = spawn(this.cli, this.words(args), {
      cwd: this.folder,
      env: this.environment(env),
      stdio: ["ignore", "inherit", "inherit"],
    });
    // Pulumi gets the interrupt too, and must be left to save its state.
    const wait = (): void => {};
    process.on("SIGINT", wait);
    const [code] = await once(child, "close").finally(() => process.off("SIGINT", wait));
    if (code !== 0)
      throw new HadoopError(
        `pulumi ${args[0]} failed, for the reason above. If it tells of a lock, and no other run is at work, give --unlock.`,
      );
  }

  private words(args: string[]): string[] {
    return [...args, `--stack=${this.stack}`, "--non-interactive"];
  }

  private environment(more: Record<string, string>): NodeJS.ProcessEnv {
    return {
      ...process.env,
      ...this.backend,
      PATH: [dirname(this.cli), process.env.PATH].join(delimiter),
      PULUMI_SKIP_UPDATE_CHECK: "true",
      // The project's folder does not last, so the stack's own state must say how its secrets are sealed.
      PULUMI_FALLBACK_TO_STATE_SECRETS_MANAGER: "true",
      ...more,
    };
  }
}
