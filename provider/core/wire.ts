// What the SDK and the provider agree on. All of it ends up in users' state, so none of it may change.
// The SDK loads this file, so it imports nothing.

export const PROVIDER_KEY = "__provider";
export const ENVELOPE_KEY = "__hadoop";
/** A secret stand-in for an output, during a preview. Pulumi's own unknown value would lose the secrecy. */
export const PREVIEW_STAND_IN = "?";
/** What Pulumi sends in place of a value that a preview cannot know yet. */
export const UNKNOWN = "04da6b54-80e4-46f7-96ec-b56ff0331ba9";
export const CLUSTER_KEY = "hadoop:cluster";
/** A provider's setting: `Spared`, as JSON. */
export const SPARED_KEY = "hadoop:spared";
/** Names a file with the tokens of objects whose loss the user has just agreed to, one to a line. */
export const CONSENT_VARIABLE = "PULUMI_HADOOP_CONSENT";

/** Objects that stay on the cluster although the stack lets go of them. */
export interface Spared {
  /** Those of resources with these stems. */
  stems: string[];
  /** Those on a host that leaves a resource's group. */
  onHosts?: boolean;
}

/** What the engine does not tell a dynamic provider about a resource. */
export interface Envelope {
  urn: string;
  /** Where the arguments hold secrets, since the provider receives them unmarked. */
  secrets?: (readonly (string | number)[])[];
  /** The `customTimeouts` option. */
  timeouts?: { create?: string; update?: string; delete?: string };
  /** The `retainOnDelete` option: a replacement then deletes nothing. */
  retained?: boolean;
}

/** Resources that stand for one item of a description have the same name up to " @". */
export function stemOf(name: string): string {
  return name.split(" @")[0] as string;
}

/** Only a user's own kind of resource has a `module`. */
export function typeToken(kind: string, module?: string): string {
  return `pulumi-nodejs:dynamic/hadoop${module ? "-own" : ""}:${kind}`;
}

/** Stands in state in place of serialised code, so that the installed release always serves delete and refresh. */
export function providerText(kind: string, module?: string): string {
  const call = module ? `ownProvider("${kind}",${JSON.stringify(module)})` : `provider("${kind}")`;
  return `exports.handler=()=>require("module").createRequire(process.cwd()+"/")("pulumi-hadoop/runtime").${call};`;
}
