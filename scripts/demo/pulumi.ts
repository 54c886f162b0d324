import { spawn } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { dump } from "js-yaml";
import { quote } from "../../provider/connection/shell";
import { pulumiEnvironment, SandboxError, type SandboxStatus } from "../../sandbox";

const ROOT = resolve(__dirname, "../../..");
const HOUR = 3_600_000;

/** The root project's demo stack. Its state lies in the sandbox, and goes with it. */
export class DemoStack {
  private readonly name = process.env.DEMO_STACK ?? "demo";
  private readonly configFile = join(ROOT, `Pulumi.${this.name}.yaml`);
  private readonly folder: string;
  private readonly env: Record<string, string>;

  constructor(
    private readonly cli: string,
    private readonly sandbox: SandboxStatus,
  ) {
    this.folder = join(sandbox.home, this.name);
    this.env = pulumiEnvironment(cli, this.folder);
  }

  async open(): Promise<void> {
    // Two hours back, so that there are runs to show at once. A kept stack keeps its start.
    const startFile = join(this.folder, "start");
    mkdirSync(this.folder, { recursive: true });
    if (!existsSync(startFile))
      writeFileSync(startFile, `${new Date(Date.now() - 2 * HOUR).toISOString().slice(0, 13)}:00Z`);
    const config = {
      "hadoop:cluster": this.sandbox.cluster,
      "clickstream:start": readFileSync(startFile, "utf8"),
      "clickstream:disposable": true,
    };
    writeFileSync(this.configFile, dump({ config }));
    await this.run(["stack", "select", "--create"], false);
  }

  close(): void {
    rmSync(this.configFile, { force: true });
  }

  async outputs(): Promise<Record<string, string>> {
    return JSON.parse(await this.run(["stack", "output", "--json"], false));
  }

  /** A file that sets a shell up for this stack. */
  writeShellProfile(): string {
    const file = join(this.folder, "env.sh");
    writeFileSync(
      file,
      Object.entries(this.env)
        .map(([key, value]) => `export ${key}=${quote(value)}\n`)
        .join(""),
    );
    return file;
  }

  /** Returns what the command printed, unless that is shown. */
  run(args: string[], shown = true): Promise<string> {
    const child = spawn(this.cli, [...args, "--stack", this.name], {
      cwd: ROOT,
      env: { ...process.env, ...this.env },
      stdio: ["inherit", shown ? "inherit" : "pipe", "inherit"],
    });
    let printed = "";
    child.stdout?.on("data", (data: Buffer) => {
      printed += data;
    });
    return new Promise((done, fail) => {
      child.on("error", fail).on("close", (code) => {
        if (code === 0) done(printed);
        else fail(new SandboxError(`pulumi ${args.join(" ")} failed. Its reason is above.`));
      });
    });
  }
}
