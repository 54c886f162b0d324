// From files to a checked model, with its defaults and with absolute local paths.
import { dirname, resolve } from "node:path";
import { HadoopError } from "../../core/errors";
import { expandHome } from "../../core/text-file";
import { explain, problemsIn } from "../../core/validate";
import { type Bag, isBag, mapValues } from "../../core/values";
import { located, PLACES, type Place, type Placed, placeAt, placeOf } from "../language/places";
import { type OnLiteral, Reader } from "../language/reader";
import { withDefaults } from "./defaults";
import { descriptionSchema, type Model } from "./schema";

const MOST_TOLD = 20;
const LOCAL_PATH_KEY =
  /^(ssh_private_key_file|local_keytab_path|ca_bundle_local_file|vault_password_file|report_file|properties_file|authorized_keys|file)$/;
const SECRET_KEY = /pass|vars|cluster|environment/;

/** A file, or variables that are set at that point among the files. */
export type Input = { src: string } | { vars: Bag; label: string; isFinal?: boolean };

export interface LoadOptions {
  inputs: Input[];
  /** The value of `hadeploy_action`. */
  action: string;
  onLiteral?: OnLiteral;
}

function read({ inputs, action, onLiteral }: LoadOptions): Bag & { vars: Bag } {
  const reader = new Reader(onLiteral);
  reader.setVariable("hadeploy_action", action, "--action");
  for (const input of inputs) {
    if ("src" in input) reader.readFile(expandHome(input.src));
    else {
      for (const [name, value] of Object.entries(input.vars)) {
        reader.setVariable(name, value, input.label);
        if (input.isFinal) reader.pinned.add(name);
      }
    }
  }
  return reader.tree;
}

function validate(tree: Bag): Model {
  const problems = problemsIn(descriptionSchema, tree);
  if (!problems.length) return descriptionSchema.parse(tree);
  const lines = problems.slice(0, MOST_TOLD).map((problem) => {
    const secrets = problem.path.some((key) => SECRET_KEY.test(String(key))) ? "all" : [];
    return located(placeAt(tree, problem.path), explain(problem, tree, secrets));
  });
  throw new HadoopError(
    [...lines, ...(problems.length > MOST_TOLD ? [`And ${problems.length - MOST_TOLD} more.`] : [])].join("\n"),
  );
}

/** A path starts at the file that declares it. One that Ansible's variables begin is known only later. */
function localPath(path: string, place: Place | undefined): string {
  if (path === "" || path.startsWith("{{")) return path;
  return path.startsWith("~") ? expandHome(path) : resolve(dirname(place?.file ?? "."), path);
}

function localPaths(value: unknown, written: unknown, place: Place | undefined): unknown {
  if (typeof value === "string") return localPath(value, place);
  return (value as string[]).map((path, index) => localPath(path, placeOf(written, index)));
}

/** `{ file }` credentials, and the other local paths of `hadoop:cluster`. */
function clusterPaths(written: unknown): unknown {
  if (!isBag(written)) return written;
  return mapValues(written, (value, key) =>
    typeof value === "string" && /^(file|knownHosts|config)$/.test(key)
      ? localPath(value, placeOf(written, key))
      : clusterPaths(value),
  );
}

function tie(item: Bag, written: Bag): void {
  (item as Placed)[PLACES] = (written as Placed)[PLACES];
  for (const key of Object.keys(item).filter((name) => LOCAL_PATH_KEY.test(name))) {
    item[key] = localPaths(item[key], written[key], placeOf(written, key));
  }
}

/** Items with `when: false` are still in it. */
export function load(options: LoadOptions): Model {
  const tree = read(options);
  const model: Model & Bag = validate(tree);
  for (const [key, written] of Object.entries(tree)) {
    const value = model[key];
    if (key.endsWith("_folders")) model[key] = localPaths(value, written, undefined);
    else if (key.endsWith("_relay")) tie(value as Bag, written as Bag);
    else if (Array.isArray(value))
      value.forEach((item, index) => void (isBag(item) && tie(item, (written as Bag[])[index] as Bag)));
  }
  return withDefaults({
    ...model,
    vars: tree.vars,
    cluster: clusterPaths(tree.cluster ?? {}) as Bag,
    [PLACES]: (tree as Placed)[PLACES],
  } as Model);
}

export function isWanted({ when }: { when?: boolean }): boolean {
  return when !== false;
}
