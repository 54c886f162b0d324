import { DOMParser, type Element, onErrorStopParsing, XMLSerializer } from "@xmldom/xmldom";
import { HadoopError, reasonOf } from "../core/errors";

export type Properties = Record<string, string>;

export function parseXml(text: string): Element {
  try {
    return new DOMParser({ onError: onErrorStopParsing }).parseFromString(text, "text/xml").documentElement as Element;
  } catch (error) {
    throw new HadoopError(`the XML cannot be read: ${reasonOf(error)}. Correct it.`);
  }
}

export function withAttributes(xml: string, attributes: Properties): string {
  const root = parseXml(xml);
  for (const [name, value] of Object.entries(attributes)) root.setAttribute(name, value);
  return new XMLSerializer().serializeToString(root);
}

/** The `<property>` elements below an element. */
export function propertiesIn(element: Element): Properties {
  const text = (property: Element, tag: string): string => property.getElementsByTagName(tag)[0]?.textContent ?? "";
  return Object.fromEntries(
    [...element.getElementsByTagName("property")].map((p) => [text(p, "name"), text(p, "value")]),
  );
}

/** A Hadoop `<configuration>`, in plain ASCII, so that no guess at its encoding can go wrong. */
export function configurationXml(properties: Properties): string {
  const escaped = (text: string): string => text.replace(/[<>&]|[^ -~]/gu, (char) => `&#${char.codePointAt(0)};`);
  const entries = Object.entries(properties).map(
    ([name, value]) => `<property><name>${escaped(name)}</name><value>${escaped(value)}</value></property>`,
  );
  return `<configuration>${entries.join("")}</configuration>`;
}
