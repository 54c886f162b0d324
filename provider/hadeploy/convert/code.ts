// Values as TypeScript.
import { isBag } from "../../core/values";

const WIDTH = 110;
const RESERVED = new Set(
  `await break case catch class config const continue data debugger default delete do else enum export extends false finally for function hadoop if
   implements import in instanceof interface let local module new null package private protected public pulumi require resolve return static super
   switch this throw true try typeof undefined var void while with yield arguments eval exports`.split(/\s+/),
);

/** An expression that is written as it is. */
export class Code {
  constructor(readonly text: string) {}
}

/** Gives out identifiers, each once. */
export class Names {
  private readonly taken = new Set(RESERVED);

  from(text: string): string {
    const words = text.replace(/\b[A-Z]+\b/g, (word) => word.toLowerCase()).match(/[A-Za-z0-9]+/g) ?? ["value"];
    const camel = words
      .map((word, index) => (index ? word[0]?.toUpperCase() : word[0]?.toLowerCase()) + word.slice(1))
      .join("")
      .replace(/^\d/, "_$&");
    let name = camel;
    for (let count = 2; this.taken.has(name); count++) name = `${camel}${count}`;
    this.taken.add(name);
    return name;
  }
}

export function inTemplate(text: string): string {
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\(.)|`|\$\{/g, (whole, escaped) =>
      escaped === '"' ? '"' : escaped === "n" ? "\n" : escaped ? whole : `\\${whole}`,
    );
}

export function print(value: unknown, margin = "", used = 0): string {
  if (value instanceof Code) return value.text;
  if (!Array.isArray(value) && !isBag(value)) return JSON.stringify(value);
  const inner = `${margin}  `;
  const items = Array.isArray(value)
    ? value.map((item) => print(item, inner))
    : Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .map(([key, item]) => {
          const [name, text] = [
            /^[A-Za-z_$][\w$]*$/.test(key) ? key : JSON.stringify(key),
            print(item, inner, key.length),
          ];
          return name === text && item instanceof Code ? name : `${name}: ${text}`;
        });
  const [open, close] = Array.isArray(value) ? ["[", "]"] : ["{", "}"];
  const line = Array.isArray(value) || !items.length ? open + items.join(", ") + close : `{ ${items.join(", ")} }`;
  if (!line.includes("\n") && margin.length + used + line.length <= WIDTH) return line;
  return `${open}\n${items.map((item) => `${inner}${item},\n`).join("")}${margin}${close}`;
}
