import { Definition } from "./definition";
import { Input } from "./writing/input";

const USE_SHARELIB = "oozie.use.system.libpath=true\n";

/**
 * The `files` of an `OozieApplication`. Each coordinator and bundle in the list becomes a job. The workflows and
 * coordinators that they start come along.
 */
export function files(definitions: readonly Definition[]): Record<string, string> {
  const input = new Input(definitions, "oozie.files()");
  const listed = input
    .filledList()
    .map((item) =>
      item.value instanceof Definition ? item.value : item.expected("a coordinator, bundle or workflow"),
    );
  const found = new Map<string, string>();
  const all = new Set<Definition>(listed);
  for (const { kind, name, file, xml, uses } of all) {
    if ((found.get(file) ?? xml) !== xml) input.fail(`leads to two ${kind}s named "${name}". Rename one`);
    found.set(file, xml);
    for (const used of uses) all.add(used);
  }
  for (const { kind, name, needsSharelib } of listed) {
    if (kind === "bundle" && found.has(`coordinators/${name}.xml`)) {
      input.fail(`leads to a bundle and a coordinator named "${name}". Rename one`);
    }
    if (kind !== "workflow") found.set(`properties/${name}.properties`, needsSharelib ? USE_SHARELIB : "");
  }
  return Object.fromEntries([...found].sort(([one], [other]) => (one < other ? -1 : 1)));
}
