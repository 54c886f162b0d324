import { enter, findDefinition, passedDown } from "./configuration";
import { checkCoordinator } from "./coordinator";
import { DIALECTS } from "./dialects";
import { isKnown, type Location } from "./files";
import { dateComplaint } from "./times";
import { all, first } from "./tree";
import type { Circumstances } from "./visit";
import type { Call } from "./workflow";

export async function checkBundle(
  outer: Circumstances,
  location: Location,
  { forksMayBeFree }: Pick<Call, "forksMayBeFree">,
): Promise<void> {
  const [visit, root] = (await enter(outer, "bundle", location)) ?? [];
  if (!visit || !root) return;
  visit.evaluateAll(root, DIALECTS.bundle);
  visit.text(root.attributes.get("name"), DIALECTS.name);
  visit.checked(first(root, "controls/kick-off-time")?.content, DIALECTS.bundle, (text) =>
    text ? dateComplaint("<kick-off-time>", text) : undefined,
  );
  const names = new Set<string>();
  const coordinators = all(root, "coordinator");
  let disabled = 0;
  for (const coordinator of coordinators) {
    const { attributes, line } = coordinator;
    const name = visit.text(attributes.get("name"), DIALECTS.bundle);
    if (isKnown(name) && names.has(name)) visit.complain(line, `another coordinator is named ${name} too. Rename one.`);
    names.add(name);
    const enabled = attributes.has("enabled") ? visit.text(attributes.get("enabled"), DIALECTS.bundle) : "true";
    const isEnabled = enabled.toLowerCase() === "true";
    const mayBeEnabled = isEnabled || !isKnown(enabled) || enabled.includes("${");
    if (!mayBeEnabled) disabled++;
    const path = first(coordinator, "app-path");
    if (!path) continue;
    // Oozie looks for the path of a disabled coordinator too.
    const address = visit.text(path.content, DIALECTS.bundle);
    const found = findDefinition(visit, "coordinator", address, {
      what: "<app-path>",
      place: visit.placeAt(path.line),
    });
    if (!found || !mayBeEnabled) continue;
    const variables = visit.variables.stored().with(passedDown(visit, coordinator, DIALECTS.bundle));
    await checkCoordinator({ ...visit.onlyIf(isEnabled), variables }, found, { name, forksMayBeFree });
  }
  if (disabled && disabled === coordinators.length) {
    visit.complain(root.line, "every coordinator is disabled, and Oozie fails such a bundle. Enable one.");
  }
}
