import { DOMParser, type Element, onErrorStopParsing, type ParseError } from "@xmldom/xmldom";
import { HadoopError } from "../../core/errors";

/** The root element, which must be `rootName`. `label` names the document in errors. */
export function parseDocument(text: string, rootName: string, label: string, fix: string): Element {
  // The text is already decoded, and editors leave blank lines above the declaration.
  const body = text.replace(/^(\s*)<\?xml\s.*?\?>/, "$1");
  let root: Element | null;
  try {
    root = new DOMParser({ onError: onErrorStopParsing }).parseFromString(body, "text/xml").documentElement;
  } catch (error) {
    // The parser's reason quotes the text, which may be a password.
    const line: number | undefined = (error as ParseError).locator?.lineNumber;
    throw new HadoopError(`${label} is not well-formed XML${line ? ` near line ${line}` : ""}. ${fix}.`);
  }
  if (root?.localName === rootName) return root;
  throw new HadoopError(`${label} has no <${rootName}> at its root. ${fix}.`);
}

/** The elements at a path of names below an element. `*` is any name. */
export function elementsAt(parent: Element | undefined, path: string): Element[] {
  const step = (found: Element[], name: string): Element[] =>
    found
      .flatMap((element) => [...element.childNodes])
      .filter((node): node is Element => node.nodeType === node.ELEMENT_NODE)
      .filter((element) => name === "*" || element.localName === name);
  return path.split("/").reduce(step, parent ? [parent] : []);
}

export function textsAt(parent: Element | undefined, path: string): string[] {
  return elementsAt(parent, path).map((element) => element.textContent?.trim() ?? "");
}

export function textAt(parent: Element | undefined, path: string): string | undefined {
  return textsAt(parent, path)[0] || undefined;
}
