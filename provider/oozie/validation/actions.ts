// What Oozie's own actions need from the application.
import { readConfiguration } from "./configuration";
import { DIALECTS } from "./dialects";
import type { Environment } from "./evaluation";
import { fileAt, folderOf, isKnown, isMissing, locate, namesFileSystem } from "./files";
import { all, type Element, first, textAt } from "./tree";
import { missingFile, Visit } from "./visit";

const LAUNCHED = ["java", "map-reduce", "pig", "hive", "hive2", "shell", "spark", "sqoop", "distcp", "git"];
const MANAGERS = ["job-tracker", "resource-manager"];
const FILE_TAGS = ["file", "archive", "script", "job-xml", "jar"];

/** Whether an action is given one child of `<global>`, or one property of its configuration. */
export function takesGlobal(body: Element, setting: Element): boolean {
  const isLaunched = LAUNCHED.includes(body.name);
  if (!isLaunched && body.name !== "fs" && body.name !== "sub-workflow") return false;
  if (setting.name === "property") {
    const name = textAt(setting, "name");
    return !all(body, "configuration/property").some((own) => textAt(own, "name") === name);
  }
  if (setting.name === "job-xml") return body.name !== "sub-workflow";
  if (setting.name === "name-node") return !first(body, "name-node");
  return (
    isLaunched && (MANAGERS.includes(setting.name) ? MANAGERS : [setting.name]).every((name) => !first(body, name))
  );
}

/** The properties of a `<configuration>` that a later one of the same name replaces. */
export function overridden({ children }: Element): Set<Element> {
  const properties = children.filter(({ name }) => name === "property");
  const last = new Map(properties.map((property) => [textAt(property, "name"), property]));
  return new Set(properties.filter((property) => last.get(textAt(property, "name")) !== property));
}

/** Oozie rewrites a configuration before it evaluates the action, which drops descriptions and overridden values. */
export function checkExpressions(visit: Visit, element: Element, functions: Environment["call"]): void {
  visit.evaluateAll({ ...element, children: [] }, DIALECTS.workflow, functions);
  const idle = overridden(element);
  for (const child of element.children) {
    const isDropped = idle.has(child) || (element.name === "property" && child.name === "description");
    checkExpressions(visit.onlyIf(!isDropped), child, functions);
  }
}

/** Looks for the files that an action names. What a custom action means by such a tag is its own affair. */
export async function checkFiles(visit: Visit, body: Element, functions: Environment["call"]): Promise<void> {
  if (![...LAUNCHED, "fs", "global"].includes(body.name)) return;
  for (const { name, content, line } of body.children.filter((child) => FILE_TAGS.includes(child.name))) {
    const text = visit.text(content, DIALECTS.workflow, functions);
    for (const entry of name === "script" || name === "job-xml" ? [text] : text.split(",")) {
      const address = entry.replace(/#.*/s, "").trim();
      // Spark also finds its jar among the libraries and on the node's own disk.
      if (name === "jar" && !namesFileSystem(address)) continue;
      // What is not known may hold a comma and a path of its own.
      if (!isKnown(address) && !namesFileSystem(address)) continue;
      const location = locate(address, visit.inspection.sites, folderOf(visit.location));
      if (location && isMissing(location)) visit.complain(line, missingFile(`<${name}>`, location));
      else if (location && name === "job-xml" && fileAt(location)) await readConfiguration(new Visit(visit, location));
    }
  }
}
