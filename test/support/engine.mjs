import { spawn } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pulumiEnvironment } from "../../dist/sandbox/index.js";
import { listProcesses } from "../../dist/sandbox/support/process-table.js";

const ROOT = resolve(import.meta.dirname, "../..");
const QUIET_OPS = ["same", "create-replacement", "delete-replaced", "refresh"];

/** A program that declares `{ name: { kind, args, opts, cluster } }`, and exports every resource's outputs. */
export function programOf(resources) {
  return `
    const clusters = {};
    for (const [name, { kind, args, opts, cluster }] of Object.entries(${JSON.stringify(resources)})) {
      const key = JSON.stringify(cluster);
      const provider = cluster && (clusters[key] ??= new hadoop.Cluster("other" + Object.keys(clusters).length, cluster));
      new hadoop[kind](name, args, { ...opts, provider });
    }`;
}

/** A Pulumi project on a file backend, run with the real CLI, with this package installed as a link. */
export class Project {
  constructor(cli, folder, name) {
    Object.assign(this, { cli, folder: join(folder, name) });
    mkdirSync(join(this.folder, "node_modules"), { recursive: true });
    symlinkSync(ROOT, join(this.folder, "node_modules/pulumi-hadoop"));
    symlinkSync(join(ROOT, "node_modules/@pulumi"), join(this.folder, "node_modules/@pulumi"));
    writeFileSync(join(this.folder, "Pulumi.yaml"), `name: ${name}\nruntime: nodejs\n`);
    writeFileSync(join(this.folder, "package.json"), "{}");
    this.env = {
      ...process.env,
      ...pulumiEnvironment(cli, join(this.folder, ".pulumi")),
      PULUMI_DEBUG_COMMANDS: "true",
    };
  }

  write(body, withPackage = true) {
    const head = `const pulumi = require("@pulumi/pulumi");\n${withPackage ? 'const hadoop = require("pulumi-hadoop");\n' : ""}`;
    writeFileSync(join(this.folder, "index.js"), head + body);
  }

  configure(name, cluster, others = {}) {
    const config = { "hadoop:cluster": cluster, ...others };
    writeFileSync(join(this.folder, `Pulumi.${name}.yaml`), `config: ${JSON.stringify(config)}\n`);
  }

  async stack(name, cluster, others) {
    this.configure(name, cluster, others);
    const stack = new Stack(this, name);
    await stack.must("stack", "init");
    return stack;
  }
}

/** A copy of one of `examples/`. */
export function exampleProject(cli, folder, example) {
  return copiedProject(cli, folder, example, join(ROOT, "examples", example));
}

export function copiedProject(cli, folder, name, source) {
  const project = new Project(cli, folder, name);
  cpSync(source, project.folder, { recursive: true });
  for (const name of ["node_modules/typescript", "node_modules/@types"]) {
    symlinkSync(join(ROOT, name), join(project.folder, name));
  }
  return project;
}

export class Stack {
  constructor(project, name) {
    Object.assign(this, { project, name });
  }

  /** Starts a command in a process group of its own. `done` gives its status, its text, and what it did to whom. */
  start(...args) {
    const { cli, folder, env } = this.project;
    const log = join(folder, `${this.name}.events`);
    const acts = ["up", "destroy", "refresh"].includes(args[0]);
    const deploys = acts || args[0] === "preview";
    const flags = [...(acts ? ["--yes", "--skip-preview"] : []), ...(deploys ? ["--event-log", log] : [])];
    rmSync(log, { force: true });
    const options = { cwd: folder, env, detached: true };
    const child = spawn(cli, [...args, ...flags, "--stack", this.name, "--non-interactive"], options);
    const result = { text: "", stdout: "" };
    child.stdout.on("data", (data) =>
      Object.assign(result, { text: result.text + data, stdout: result.stdout + data }),
    );
    child.stderr.on("data", (data) => Object.assign(result, { text: result.text + data }));
    const done = new Promise((finish) => child.on("close", finish)).then((code) => ({
      ...result,
      code,
      ...(deploys && code !== null && digest(log)),
    }));
    return { child, done };
  }

  run(...args) {
    return this.start(...args).done;
  }

  async must(...args) {
    const result = await this.run(...args);
    if (result.code !== 0) throw new Error(`pulumi ${args.join(" ")} failed:\n${result.text}`);
    return result;
  }

  /** The recorded outputs of each resource, by name. */
  async state() {
    const { resources = [] } = JSON.parse((await this.must("stack", "export")).stdout).deployment;
    const ours = resources.filter(({ type }) => type.includes("dynamic/hadoop:"));
    return Object.fromEntries(ours.map(({ urn, outputs }) => [nameIn(urn), outputs]));
  }
}

/** Pulumi gives its plugins process groups of their own. */
export function killTree(root) {
  const all = listProcesses();
  const tree = (pid) => [pid, ...all.filter(({ parent }) => parent === pid).flatMap((child) => tree(child.pid))];
  for (const pid of tree(root)) process.kill(pid, "SIGKILL");
}

const nameIn = (urn) => urn.split("::").at(-1);

function digest(log) {
  const events = readFileSync(log, { encoding: "utf8", flag: "a+" })
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const ours = (urn) => urn?.includes("dynamic/hadoop:");
  const steps = events.map((event) => event.resourcePreEvent?.metadata).filter((step) => ours(step?.urn));
  const errors = events
    .map((event) => event.diagnosticEvent)
    .filter((found) => found?.severity === "error" && ours(found.urn));
  return {
    changes: Object.fromEntries(
      steps.filter(({ op }) => !QUIET_OPS.includes(op)).map(({ urn, op }) => [nameIn(urn), op]),
    ),
    errors: Object.fromEntries(errors.map(({ urn, message }) => [nameIn(urn), message])),
  };
}
