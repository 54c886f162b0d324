import { DOMParser, type Element, onErrorStopParsing } from "@xmldom/xmldom";
import { HadoopError, reasonOf } from "./errors";

export type Properties = Record<string, string>;

export function parseXml(text: string): Element {
  try {
    return new DOMParser({ onError: onErrorStopParsing }).parseFromString(text, "text/xml").documentElement as Element;
  } catch (error) {
    throw new HadoopError(`the XML cannot be read: ${reasonOf(error)}. Correct it.`);
  }
}

/** The `<property>` elements below an element. */
export function propertiesIn(element: Element): Properties {
  const text = (property: Element, tag: string): string => property.getElementsByTagName(tag)[0]?.textContent ?? "";
  return Object.fromEntries(
    [...element.getElementsByTagName("property")].map((p) => [text(p, "name"), text(p, "value")]),
  );
}
