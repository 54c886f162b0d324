import { expect } from "vitest";
import { Connection } from "../../dist/provider/connection/connection.js";
import { Adapter } from "../../dist/provider/core/adapter.js";
import { Ledger } from "../../dist/provider/core/ledger.js";
import { lifecycleOf } from "../../dist/provider/registry.js";

const connections = new Map();

function connectionTo(cluster) {
  const json = JSON.stringify(cluster);
  if (!connections.has(json)) connections.set(json, new Connection(json));
  return connections.get(json);
}

/**
 * One resource, driven through the provider in the order that the engine uses. Starting Pulumi costs seconds, so wide
 * tables of cases run on this; the harness runs the same provider under the real engine.
 */
export class Driver {
  id = undefined;
  state = undefined;
  inputs = {};
  printed = [];

  constructor(kind, cluster, { stack = "dev", name = "it", secrets = [], lifecycle = lifecycleOf(kind) } = {}) {
    Object.assign(this, { kind, cluster, secrets, lifecycle });
    this.urn = `urn:pulumi:${stack}::tests::pulumi-nodejs:dynamic/hadoop:${kind}::${name}`;
  }

  /** The provider as a new `pulumi` command would start it. */
  #provider() {
    const run = {
      connection: connectionTo(this.cluster),
      ledger: new Ledger(),
      print: (line) => this.printed.push(line),
    };
    return new Adapter(this.lifecycle, () => run);
  }

  async #plan(provider, args) {
    const news = structuredClone({ ...args, __hadoop: { urn: this.urn, secrets: this.secrets } });
    const { inputs, failures } = await provider.check(this.inputs, JSON.parse(JSON.stringify(news)));
    if (failures.length) throw new Error(failures.map(({ reason }) => reason).join("\n"));
    if (!this.state) return { action: "create", inputs };
    const diff = await provider.diff(this.id, structuredClone(this.state), inputs);
    const action = diff.changes === false ? "same" : diff.replaces.length ? "replace" : "update";
    return { action, inputs, deleteFirst: diff.deleteBeforeReplace };
  }

  async preview(args) {
    return (await this.#plan(this.#provider(), args)).action;
  }

  async up(args) {
    const provider = this.#provider();
    const { action, inputs, deleteFirst } = await this.#plan(provider, args);
    const old = [this.id, structuredClone(this.state)];
    try {
      if (deleteFirst) await this.#delete(provider);
      if (action === "update") this.state = (await provider.update(...old, inputs)).outs;
      else if (action !== "same") ({ id: this.id, outs: this.state } = await provider.create(inputs));
    } catch (error) {
      if (error.properties) Object.assign(this, { id: error.id, state: error.properties, inputs });
      throw error;
    }
    this.inputs = inputs;
    if (action === "replace" && !deleteFirst) await provider.delete(...old);
    return action;
  }

  async refresh() {
    if (!this.state) return;
    const { props, inputs = {} } = await this.#provider().read(this.id, structuredClone(this.state));
    Object.assign(this, { state: props, inputs });
  }

  /** Deploys, and proves that nothing is left to do, with and without a refresh. */
  async converge(args) {
    const action = await this.up(args);
    expect(await this.preview(args), "the preview after up").toBe("same");
    await this.refresh();
    expect(await this.preview(args), `the preview after refresh, with ${JSON.stringify(this.state)}`).toBe("same");
    return action;
  }

  async #delete(provider) {
    if (this.state) await provider.delete(this.id, structuredClone(this.state));
    Object.assign(this, { state: undefined, inputs: {} });
  }

  destroy() {
    return this.#delete(this.#provider());
  }

  /** Runs a step whose process dies at some point: whatever comes of it, Pulumi records nothing. */
  async interrupted(step) {
    const before = structuredClone({ id: this.id, state: this.state, inputs: this.inputs });
    await step().catch(() => {});
    Object.assign(this, before);
  }
}
