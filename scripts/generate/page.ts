// The written part of a reference page: checked against the schema, and repeated on hover.
import type { Lifecycle } from "../../provider/core/lifecycle";

/** Every page's first table has a row for each. */
const ROWS = [/^In place$/, /^(Replaces|Hands over)$/, /^Delete\b/, /^Privileges$/];

export interface Page {
  example: string;
  /** What a change does, what a delete does, and who may. */
  effects: [label: string, text: string][];
}

function withoutLinks(text: string): string {
  return text.replace(/\[([^\]]+)\]\([^)]+\)/g, "$1");
}

export function readPage(file: string, text: string, { identity, key }: Lifecycle): Page {
  const refuse = (lack: string): never => {
    throw new Error(`${file} needs ${lack}. See docs/resources/hbase-namespace.md for a whole page.`);
  };
  const example = /^```ts\n(.*?)\n```/ms.exec(text)?.[1];
  const table = /^\| \| \|\n\| --- \| --- \|\n((?:\|.*\n)+)/m.exec(text)?.[1] ?? "";
  const effects = [...withoutLinks(table).matchAll(/^\| (.+?) \| (.+) \|$/gm)].map(
    ([, label = "", effect = ""]): [string, string] => [label, effect],
  );
  for (const row of ROWS) if (!effects.some(([label]) => row.test(label))) refuse(`a row ${row} in its first table`);
  const replacing = effects.find(([label]) => label === "Replaces")?.[1] ?? "";
  // With a key, another identity is no replacement.
  for (const name of key || replacing.startsWith("Any other") ? [] : identity) {
    if (!replacing.includes(`\`${name}\``)) refuse(`\`${name}\` in its row "Replaces"`);
  }
  return { example: example ?? refuse("an example"), effects };
}

export function hoverText(description: string, { example, effects }: Page): string {
  const lines = [
    description,
    "",
    ...effects.map(([label, text]) => `- **${label}:** ${text}`),
    "",
    "@example",
    ...example.split("\n"),
  ];
  return `/**\n${lines.map((line) => ` * ${line.replaceAll("*/", "*\\/")}`.trimEnd()).join("\n")}\n */`;
}
