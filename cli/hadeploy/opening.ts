// From the flags to a description, and to the name of its stack.

import { basename } from "node:path";
import { fingerprint } from "../../provider/core/values";
import { passwordIn } from "../../provider/hadeploy/ansible/vault";
import type { DescriptionOptions, LoadedDescription } from "../../provider/hadeploy/description";
import { RELAYED } from "../../provider/hadeploy/model/host-keys";
import { isWanted } from "../../provider/hadeploy/model/load";
import { askPassword } from "./asking";
import type { SourceOptions } from "./options";

export function descriptionOptions(
  { inputs, scope, noScope, askVaultPassword, vaultPasswordFile }: SourceOptions,
  action: string,
): DescriptionOptions {
  const answers = new Map<string, string>();
  const ask = (name: string): string | undefined =>
    answers.set(name, answers.get(name) ?? askPassword(`Vault password of the inventory ${name}: `)).get(name);
  const vaultPassword = vaultPasswordFile
    ? passwordIn(vaultPasswordFile, "--vaultPasswordFile")
    : askVaultPassword
      ? askPassword("Vault password: ")
      : undefined;
  return { inputs, scope, noScope, action, vaultPassword, ask };
}

/** The same files get another stack on another cluster, and the same one from any folder. */
export function stackNameOf({ inputs, stack }: SourceOptions, { model, hosts }: LoadedDescription): string {
  if (stack) return stack;
  const files = inputs.flatMap((input) => ("src" in input ? basename(input.src) : []));
  const relay = RELAYED.map((service) => model[`${service}_relay`]).find((one) => one && isWanted(one));
  const host = hosts.byName.get(relay?.host ?? [...hosts.byName.keys()][0] ?? "");
  const title = (files.at(-1) as string)
    .replace(/\.\w+$/, "")
    .replace(/[^\w.-]/g, "_")
    .slice(0, 60);
  return `${title}-${fingerprint([files.toSorted(), host ? [host.ssh_host, host.ssh_port] : model.cluster]).slice(0, 8)}`;
}
