const MAX_LENGTH = 64 * 1024 * 1024;
const ENTITIES: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;", '"': "&quot;" };

export type Attributes = Record<string, string | undefined>;

export interface Element {
  tag: string;
  attributes: Attributes;
  content: string | Xml[];
}

/** A string is XML that is already written. */
export type Xml = Element | string;

export function element(tag: string, content: string | Xml[] = [], attributes: Attributes = {}): Element {
  return { tag, attributes, content };
}

/** An element for a list that the schema does not allow to be empty. */
export function ifAny(tag: string, children: Xml[]): Element[] {
  return children.length ? [element(tag, children)] : [];
}

const entity = (char: string): string => ENTITIES[char] ?? `&#${char.codePointAt(0)};`;

/** In plain ASCII, because Oozie reads the file in its server's own charset. */
export function ascii(text: string): string {
  return text.replace(/[^\t\n\r -~]/gu, entity);
}

export function serialize(root: Xml): string {
  const lines: string[] = [];
  let length = 0;
  const add = (line: string): void => {
    length += line.length;
    if (length > MAX_LENGTH) throw new Error("An Oozie definition is over the limit of 64 MiB of XML. Split it.");
    lines.push(line);
  };
  const write = (node: Xml, indent: string): void => {
    if (typeof node === "string") {
      add(indent + node);
      return;
    }
    const { tag, content } = node;
    const attributes = Object.entries(node.attributes).map(([name, value]) =>
      value === undefined ? "" : ` ${name}="${value.replace(/[<>&"]|[^ -~]/gu, entity)}"`,
    );
    const start = `${indent}<${tag}${attributes.join("")}`;
    if (!content.length) add(`${start}/>`);
    else if (typeof content === "string") add(`${start}>${ascii(content.replace(/[<>&\r]/g, entity))}</${tag}>`);
    else {
      add(`${start}>`);
      for (const child of content) write(child, `${indent}  `);
      add(`${indent}</${tag}>`);
    }
  };
  write(root, "");
  return `${lines.join("\n")}\n`;
}
