import { type Document, type Element, XMLSerializer } from "@xmldom/xmldom";
import { Refusal } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { filterEntries, fingerprint, mapValues } from "../../core/values";
import { asRefusal, type OozieClient } from "../client";
import { JOB_KINDS } from "../declaration";
import { Definition } from "../definition";
import { JobXml, type XmlCopy } from "../job-xml";
import { APP_PATH, substitute } from "../properties";
import { parseTime } from "../schedule";
import { type Properties, parseXml, propertiesIn } from "../xml";

/** One of a bundle's coordinators. */
export interface Member {
  name: string;
  /** Its place among the `<coordinator>` elements. */
  index: number;
  definition: Definition;
}

/** A coordinator of the bundle to submit: a member, or a part of its schedule. */
export interface Part {
  name: string;
  member: Member;
  conf: Properties;
}

function childrenOf(element: Element, name: string): Element[] {
  return [...element.childNodes].filter((node): node is Element => (node as Element).localName === name);
}

function elementFor(original: Element, { name, member, conf }: Part): Element {
  const element = original.cloneNode(true) as Element;
  const add = (parent: Element, tag: string, text?: string): Element => {
    const owner = element.ownerDocument as Document;
    const child = owner.createElementNS(element.namespaceURI, element.prefix ? `${element.prefix}:${tag}` : tag);
    if (text !== undefined) child.textContent = text;
    return parent.appendChild(child) as Element;
  };
  element.setAttribute("name", name);
  for (const [key, value] of Object.entries(conf).filter(([key, value]) => member.definition.conf[key] !== value)) {
    if (key === APP_PATH) {
      for (const path of childrenOf(element, "app-path")) path.textContent = value;
      continue;
    }
    // Of two properties of one name, the later one counts.
    const property = add(childrenOf(element, "configuration")[0] ?? add(element, "configuration"), "property");
    add(property, "name", key);
    add(property, "value", value);
  }
  return element;
}

/** A bundle's XML on HDFS with its properties, as a dry run has accepted it. */
export class BundleDefinition {
  readonly name: string;
  readonly kickOff: number | undefined;
  private readonly root: Element;

  private constructor(
    private readonly oozie: OozieClient,
    private readonly context: Context,
    readonly conf: Properties,
    private readonly xml: string,
  ) {
    this.root = parseXml(xml);
    this.name = this.root.getAttribute("name") ?? "";
    const time = this.root.getElementsByTagNameNS("*", "kick-off-time")[0]?.textContent?.trim();
    this.kickOff = time ? parseTime(time) : undefined;
  }

  static async dryRun(oozie: OozieClient, context: Context, conf: Properties): Promise<BundleDefinition> {
    return new BundleDefinition(oozie, context, conf, await oozie.dryRun(conf).catch(asRefusal));
  }

  /** Dry-runs each coordinator with the properties that it will get, since the bundle's own dry run opens none. */
  async members(): Promise<Member[]> {
    const { oozie, context, root } = this;
    const defaults = await (await JobXml.find(context, "bundle", this.conf)).defaults();
    const parameters = childrenOf(root, "parameters").map(propertiesIn)[0];
    const all = { ...parameters, ...defaults, ...this.conf };
    const shared = filterEntries(
      mapValues(all, (value) => substitute(value, all)),
      (_, key) => key !== JOB_KINDS.bundle.pathKey,
    );
    const members: Member[] = [];
    for (const [index, element] of childrenOf(root, "coordinator").entries()) {
      if (element.getAttribute("enabled")?.trim().toLowerCase() === "false") continue;
      const name = element.getAttribute("name") ?? "";
      const path = childrenOf(element, "app-path")[0]?.textContent?.trim() ?? "";
      const conf = { ...shared, ...mapValues(propertiesIn(element), (value) => value.trim()), [APP_PATH]: path };
      const definition = await Definition.dryRun(oozie, context, conf, `${index} `).catch((error: unknown) => {
        throw error instanceof Refusal ? new Refusal(`its coordinator "${name}" would fail. ${error.message}`) : error;
      });
      members.push({ name, index, definition });
    }
    if (!members.length) throw new Refusal("it has no enabled coordinator. Enable one, or remove the resource.");
    return members;
  }

  revision(members: Member[], triggers: unknown): string {
    return fingerprint([
      this.conf,
      triggers,
      this.xml,
      members.map(({ definition }) => [definition.conf, definition.xml]),
    ]);
  }

  /** The bundle with those parts for coordinators. Oozie reads the copy until it has submitted them all. */
  async copyWith(parts: Part[]): Promise<XmlCopy> {
    const original = await JobXml.find(this.context, "bundle", this.conf);
    const root = parseXml(await original.text());
    const elements = childrenOf(root, "coordinator");
    for (const element of elements) root.removeChild(element);
    for (const part of parts) root.appendChild(elementFor(elements[part.member.index] as Element, part));
    return original.copy(new XMLSerializer().serializeToString(root), "bundle");
  }
}
