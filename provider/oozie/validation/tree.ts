import { DOMParser, type Element as DomElement } from "@xmldom/xmldom";

/** An attribute's value or an element's text. */
export interface Value {
  text: string;
  line: number;
  form: "attribute" | "text" | "cdata";
  /** Where the text goes on after a comment: its offset, and that line. */
  resumptions: [number, number][];
}

export interface Element {
  name: string;
  namespace: string;
  line: number;
  attributes: Map<string, Value>;
  content: Value;
  children: Element[];
}

const XMLNS = "http://www.w3.org/2000/xmlns/";

function elementOf(node: DomElement): Element {
  const line = node.lineNumber ?? 1;
  const attributes = new Map<string, Value>();
  for (const { name, value, lineNumber = line, namespaceURI } of node.attributes) {
    if (namespaceURI !== XMLNS)
      attributes.set(name, { text: value, line: lineNumber, form: "attribute", resumptions: [] });
  }
  const content: Value = { text: "", line, form: "text", resumptions: [] };
  const children: Element[] = [];
  for (let part = node.firstChild; part; part = part.nextSibling) {
    if (part.nodeType === part.ELEMENT_NODE) children.push(elementOf(part as DomElement));
    if (part.nodeType === part.CDATA_SECTION_NODE) content.form = "cdata";
    else if (part.nodeType !== part.TEXT_NODE) continue;
    content.resumptions.push([content.text.length, part.lineNumber ?? line]);
    content.text += part.nodeValue;
  }
  return { name: node.localName ?? "", namespace: node.namespaceURI ?? "", line, attributes, content, children };
}

/** The tree of XML that is known to be well formed. Unlike libxml2, this parser knows the line of each attribute. */
export function treeOf(text: string): Element {
  const parser = new DOMParser({ onError: () => {}, normalizeLineEndings: (source) => source });
  return elementOf(parser.parseFromString(text, "text/xml").documentElement as DomElement);
}

export function linesIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

export function lineAt({ text, line, resumptions }: Value, offset: number): number {
  const [start, first] = resumptions.findLast(([from]) => from <= offset) ?? [0, line];
  return first + linesIn(text.slice(start, offset));
}

/** The elements at a path of names, such as `action/workflow`. */
export function all(parent: Element | undefined, path: string): Element[] {
  return path
    .split("/")
    .reduce(
      (found, name) => found.flatMap(({ children }) => children.filter((child) => child.name === name)),
      parent ? [parent] : [],
    );
}

export function first(parent: Element | undefined, path: string): Element | undefined {
  return all(parent, path)[0];
}

/** An element and all below it, in the order of the file. */
export function descendants(element: Element, found: Element[] = []): Element[] {
  found.push(element);
  for (const child of element.children) descendants(child, found);
  return found;
}

export function textAt(parent: Element, path: string): string | undefined {
  return first(parent, path)?.content.text.trim();
}
