import { XMLSerializer } from "@xmldom/xmldom";
import { type Properties, parseXml } from "../core/xml";

export { type Properties, parseXml, propertiesIn } from "../core/xml";

export function withAttributes(xml: string, attributes: Properties): string {
  const root = parseXml(xml);
  for (const [name, value] of Object.entries(attributes)) root.setAttribute(name, value);
  return new XMLSerializer().serializeToString(root);
}

/** A Hadoop `<configuration>`, in plain ASCII, so that no guess at its encoding can go wrong. */
export function configurationXml(properties: Properties): string {
  const escaped = (text: string): string => text.replace(/[<>&]|[^ -~]/gu, (char) => `&#${char.codePointAt(0)};`);
  const entries = Object.entries(properties).map(
    ([name, value]) => `<property><name>${escaped(name)}</name><value>${escaped(value)}</value></property>`,
  );
  return `<configuration>${entries.join("")}</configuration>`;
}
