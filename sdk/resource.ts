import * as pulumi from "@pulumi/pulumi";
import {
  ENVELOPE_KEY,
  type Envelope,
  PREVIEW_STAND_IN,
  PROVIDER_KEY,
  providerText,
  typeToken,
} from "../provider/core/wire";
import { secretPaths } from "./peek";

/** What the engine must be told about a kind of resource, without loading its schema. */
export interface ResourceShape {
  kind: string;
  /** Where a user's own kind is defined. */
  module?: string;
  args: readonly string[];
  /** Each output, with the arguments that it reveals. */
  outputs: Readonly<Record<string, readonly string[]>>;
}

/** As a promise, since the output would make the resource depend on its parent, and so on its siblings. */
function urnOf(name: string, type: string, parent: pulumi.Resource | undefined): Promise<string> {
  return new Promise((resolve) => pulumi.createUrn(name, type, parent).apply(resolve));
}

/**
 * The engine hands secrets to a dynamic provider unmarked, and marks a result again only under the key of a secret
 * input. So whatever may repeat a secret gets an input of its name that is secret too.
 */
function propsFor(shape: ResourceShape, name: string, args: object, opts: pulumi.CustomResourceOptions): pulumi.Inputs {
  const secrets = secretPaths(args);
  const ifSecret = async <Value>(keys: readonly string[], secret: () => Value, plain: Value): Promise<Value> =>
    (await secrets).some(([key]) => keys.includes(key as string)) ? secret() : plain;
  const envelope = async (): Promise<Envelope> => ({
    urn: await urnOf(name, typeToken(shape.kind, shape.module), opts.parent),
    secrets: await secrets,
    timeouts: opts.customTimeouts as Envelope["timeouts"],
    retained: opts.retainOnDelete,
  });

  // Only a resource that is rehydrated can have arguments that the program does not give.
  const props: pulumi.Inputs = opts.urn ? Object.fromEntries(shape.args.map((key) => [key, undefined])) : {};
  for (const [key, value] of Object.entries(args)) {
    // The whole argument, because a refresh may report its live value in another shape.
    props[key] = ifSecret([key], () => pulumi.secret(value), value);
  }
  for (const [output, revealed] of Object.entries(shape.outputs)) {
    const standIn = (): unknown => pulumi.secret(pulumi.runtime.isDryRun() ? PREVIEW_STAND_IN : "");
    props[output] = ifSecret(revealed, standIn, undefined);
  }
  const own = envelope();
  props[ENVELOPE_KEY] = ifSecret<unknown>(Object.keys(args), () => pulumi.secret(own), own);
  props[PROVIDER_KEY] = providerText(shape.kind, shape.module);
  return props;
}

/** The base of every resource. All work happens in the provider process. */
export abstract class HadoopResource extends pulumi.CustomResource {
  protected constructor(shape: ResourceShape, name: string, args: object, opts: pulumi.CustomResourceOptions = {}) {
    if (opts.import !== undefined || opts.id !== undefined) {
      throw new pulumi.RunError(
        `${shape.kind} "${name}": Pulumi cannot import a dynamic resource. Set adopt: true instead.`,
      );
    }
    // The types let one through, since it seems to have its value's properties.
    if (pulumi.Output.isInstance(args)) {
      throw new pulumi.RunError(
        `${shape.kind} "${name}": its arguments are an Output, or a spread one. Name each, as in { path: other.path }.`,
      );
    }
    // With a URN, the engine is rehydrating a resource that it already has.
    const props = propsFor(shape, name, opts.urn ? {} : (args ?? {}), opts);
    // Pulumi formats four stack traces for each output, to debug its own promises, and that is much of a large
    // program's time. It sets its own limit for the trace that tells where a resource is declared.
    const { stackTraceLimit } = Error;
    if (!process.env.PULUMI_DEBUG_PROMISE_LEAKS) Error.stackTraceLimit = 1;
    try {
      super(typeToken(shape.kind, shape.module), name, props, opts);
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
    // For the same reason, the outputs of absent arguments are made only on demand.
    for (const key of shape.args.filter((argument) => !Object.hasOwn(this, argument))) {
      Object.defineProperty(this, key, { get: () => this.urn.apply(() => undefined) });
    }
  }
}
