// Runs ansible_playbooks and ansible_roles with the real ansible-playbook.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { codeOf, HadoopError } from "../../core/errors";
import { readTextFile } from "../../core/text-file";
import { type Bag, filterEntries, mapTexts, mapValues } from "../../core/values";
import type { LoadedDescription } from "../description";
import { expand, TRIPLE } from "../language/expressions";
import { mistake, placed, placeOf } from "../language/places";
import { isWanted } from "../model/load";
import type { Host, ItemOf } from "../model/schema";
import { lookUp } from "../plan/sources";
import { isSecret } from "../plan/types";

export type Step = ItemOf<"ansible_playbooks" | "ansible_roles">;

const RENAMED: Record<string, string> = {
  ssh_host: "host",
  ssh_user: "user",
  ssh_port: "port",
  ssh_password: "ssh_pass",
};

/** In the order in which they run. With no action, those of all. */
export function stepsOf({ model, scopes }: LoadedDescription, action?: string): Step[] {
  const all = scopes.has("ansible") ? [...model.ansible_playbooks, ...model.ansible_roles] : [];
  return all
    .filter((step) => isWanted(step) && step.for_action === (action ?? step.for_action))
    .sort((a, b) => a.priority - b.priority);
}

export function titleOf(step: Step): string {
  return "role" in step
    ? `the role ${step.role}`
    : `the playbook ${step.playbook_file ?? `at priority ${step.priority}`}`;
}

export function playbookOf(description: LoadedDescription, step: Step): string {
  if ("role" in step) {
    description.hosts.inScope(step, step.scope);
    return JSON.stringify([{ hosts: step.scope, roles: [step.role] }]);
  }
  try {
    const file =
      step.playbook_file &&
      lookUp(description.planning(), step, "playbook_file", step.playbook_file, "playbooks_folders");
    return expand(
      step.playbook_text ?? readTextFile(file as string, "playbook_file"),
      { src: description.model },
      TRIPLE,
    );
  } catch (error) {
    throw placed(error, placeOf(step));
  }
}

function hostVariables({ name: _, vars, when: __, force_setup: ___, privileged: ____, ...settings }: Host): Bag {
  const isImplied = !vars && Object.keys(settings).some((key) => /^become_(user|pass|method|exe)$/.test(key));
  const own = Object.entries({ ...settings, ...(isImplied && { become: true }) }).map(([key, value]) => [
    `ansible_${RENAMED[key] ?? key}`,
    value,
  ]);
  return { ...vars, ...Object.fromEntries(own) };
}

export interface Run {
  folder: string;
  /** Whether encrypted variables can be opened. */
  hasVault: boolean;
  flags: string[];
}

export async function runStep(
  description: LoadedDescription,
  step: Step,
  { folder, hasVault, flags }: Run,
): Promise<void> {
  const { model, hosts, variables } = description;
  const planning = description.planning();
  const opened = hasVault ? variables.valuesOf(Object.keys(model.encrypted_vars), undefined) : {};
  for (const host of hosts.byName.values())
    for (const password of [host.ssh_password, host.become_pass])
      if (!password?.includes("{{")) planning.secret(password);
  // Secrets go through the environment, so that none is written to the disk.
  const [env, secrets] = [{} as Record<string, string>, { secrets: [...planning.secrets].filter(Boolean) }];
  const hidden = (text: string): string => {
    if (!isSecret(secrets, text)) return text;
    const name = `HADEPLOY_SECRET_${Object.keys(env).length}`;
    env[name] = text;
    return `{{ lookup('env', '${name}') }}`;
  };
  const vars = { ...model.vars, ...opened };
  const members = (names: string[]): Bag => ({ hosts: Object.fromEntries(names.map((name) => [name, null])) });
  const all = {
    vars,
    hosts: mapValues(Object.fromEntries(hosts.byName), (host) =>
      filterEntries(hostVariables(host), (_, key) => !Object.hasOwn(vars, key)),
    ),
    children: mapValues(Object.fromEntries(hosts.groups), members),
  };
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeFileSync(join(folder, "inventory.json"), JSON.stringify(mapTexts({ all }, hidden), null, 2));
  writeFileSync(join(folder, "playbook.yml"), playbookOf(description, step));
  const roles = model.roles_folders.length > 0 && { ANSIBLE_ROLES_PATH: model.roles_folders.join(delimiter) };
  const child = spawn("ansible-playbook", ["-i", "inventory.json", ...flags, "playbook.yml"], {
    cwd: folder,
    env: { ...process.env, ...env, ...roles },
    stdio: "inherit",
  });
  const [code] = await once(child, "close").catch((error: unknown) => {
    throw codeOf(error) === "ENOENT" ? ansibleMissing(step) : error;
  });
  if (code !== 0) throw new HadoopError(`Ansible failed in ${titleOf(step)}, for the reason above.`);
}

export function ansibleMissing(step: Step): Error {
  return mistake(
    step,
    "for_action",
    `${titleOf(step)} needs ansible-playbook on PATH. Install Ansible, or give --noScope ansible.`,
  );
}
