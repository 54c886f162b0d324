import { listed } from "../../core/errors";
import { type Libxml, libxmlDocument, loadLibxml } from "./document";
import type { Finding, Severity } from "./finding";
import type { Schemas } from "./schemas";
import { descendants, type Element } from "./tree";

type Validator = InstanceType<Libxml["XsdValidator"]>;
type Node = InstanceType<Libxml["XmlElement"]>;
type Flaw = [line: number, message: string, severity?: Severity];

/** By the XSD's text. They last as long as the process, and there are some fifty. */
const validators = new Map<string, Validator>();
/** A validator points into the document that it was made from. */
const sources: unknown[] = [];

function validatorOf(libxml: Libxml, xsd: string): Validator {
  let validator = validators.get(xsd);
  if (!validator) {
    const source = libxmlDocument(libxml, xsd);
    sources.push(source);
    validator = libxml.XsdValidator.fromDoc(source);
    validators.set(xsd, validator);
  }
  return validator;
}

function versionsOf(family: string, schemas: Schemas): string[] {
  return [...schemas.keys()].filter((namespace) => namespace.startsWith(`${family}:`)).sort();
}

/** The root, and each action or SLA that has a namespace of its own. */
function partsOf(root: Element): Element[] {
  const holders = [root, ...root.children.filter(({ name }) => name === "action")];
  const foreign = holders.flatMap(({ children }) => children);
  return [root, ...foreign.filter(({ namespace }) => namespace && namespace !== root.namespace)];
}

function unknownNamespace({ name, namespace, line }: Element, isRoot: boolean, schemas: Schemas): Flaw {
  const family = isRoot ? `uri:oozie:${name.replace(/-app$/, "")}` : namespace.replace(/:[^:]*$/, "");
  const known = versionsOf(family, schemas).reverse();
  if (!known.length) {
    const message = `<${name}> of ${namespace} is not one of Oozie's own, so its schema was not checked. The server must have it installed.`;
    return [line, message, "warning"];
  }
  const problem = namespace ? `Oozie has no schema ${namespace}` : `<${name}> has no xmlns`;
  return [line, `${problem}. Use one of ${listed(known, known.length)}.`];
}

/** libxml2's words, without the namespaces that make up most of them. */
function reworded(message: string): string {
  return message
    .trim()
    .replace(/##other\{[^}]*\}\*/g, "an action with its own xmlns")
    .replace(/\{uri:oozie:sla:[^}]*\}\*/g, "sla:info")
    .replace(/(sla:info, )+sla:info/, "sla:info")
    .replace(/\{uri:[^}]*\}/g, "")
    .replace(/^Element '([^']*)'/, "<$1>")
    .replace(/\( (.*) \)/, "$1")
    .replace(
      /\[facet 'pattern'\] The value (.*) is not accepted by the pattern.*/s,
      "$1 must start with a letter, and hold only letters, digits, - and _.",
    )
    .replace(/: [A-Z](?=[a-z])/, (start) => start.toLowerCase());
}

function flawsIn(libxml: Libxml, node: Node, xsd: string, at: ReadonlyMap<string, Element>, schemas: Schemas): Flaw[] {
  try {
    validatorOf(libxml, xsd).validate(node);
    return [];
  } catch (error) {
    if (!(error instanceof libxml.XmlValidateError)) throw error;
    return error.details.map(({ line, message }): Flaw => {
      const [, name = "", attribute = ""] =
        /^Element '(?:\{[^}]*\})?([^']*)'(?:, attribute '([^']*)')?/.exec(message) ?? [];
      const element = at.get(`${line} ${name}`);
      const own = message.includes("##other") && versionsOf(`uri:oozie:${name}-action`, schemas).at(-1);
      const text = own ? `<${name}> needs a namespace of its own. Add xmlns="${own}".` : reworded(message);
      return [element?.attributes.get(attribute)?.line ?? element?.line ?? line, text];
    });
  }
}

/** Checks a workflow, a coordinator or a bundle against the XSDs that it names. */
export async function schemaFindings(text: string, root: Element, file: string, schemas: Schemas): Promise<Finding[]> {
  const libxml = await loadLibxml();
  const document = libxmlDocument(libxml, text);
  try {
    const found = document.find("//*") as Node[];
    const nodes = new Map(descendants(root).map((element, index) => [element, found[index] as Node]));
    // libxml2 gives the line on which a tag ends.
    const at = new Map([...nodes].reverse().map(([element, node]) => [`${node.line} ${element.name}`, element]));
    return partsOf(root)
      .flatMap((part) => {
        const xsd = schemas.get(part.namespace);
        if (!xsd) return [unknownNamespace(part, part === root, schemas)];
        return flawsIn(libxml, nodes.get(part) as Node, xsd, at, schemas);
      })
      .map(([line, message, severity = "error"]) => ({ file, line, severity, message }));
  } finally {
    document.dispose();
  }
}
