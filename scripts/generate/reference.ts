import type { Lifecycle } from "../../provider/core/lifecycle";
import { fieldsOf, helpOf, namedShapes, type Shape, typeOf } from "./shapes";

const BLOCK = /(<!-- generated -->\n)[\s\S]*?(<!-- end -->)/;

function table(heads: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |\n`;
  return [heads, heads.map(() => "---"), ...rows].map(line).join("");
}

/** A shape that has all the `shared` fields only points to them. */
function fieldTable(shape: Shape, shared: string[] = []): string {
  const inherits = shared.length > 0 && shared.every((name) => shape.properties?.[name]);
  const own = fieldsOf(shape).filter(({ name }) => !inherits || !shared.includes(name));
  const rows = own.map(({ name, shape: field, required }) => [
    `\`${name}\``,
    `\`${typeOf(field, (type) => type)}\``,
    required ? "required" : (field.fallback ?? ""),
    helpOf(field),
  ]);
  return (
    table(["Name", "Type", "Default", "Meaning"], rows) +
    (inherits ? `\nAlso \`${shared[0]}\` to \`${shared.at(-1)}\`, as at the top.\n` : "")
  );
}

export function argumentTables(shape: Shape, shared?: string[]): string {
  const nested = [...namedShapes(shape)].map(([title, part]) => {
    const body = part.properties ? fieldTable(part, shared) : `\`${typeOf(part, (type) => type, true)}\`\n`;
    return `### ${title}\n\n${body}`;
  });
  return [fieldTable(shape), ...nested].join("\n");
}

export function outputTable({ outputs }: Lifecycle): string {
  const rows = Object.entries(outputs).map(([name, { description }]) => [`\`${name}\``, description]);
  return rows.length ? `\n## Outputs\n\nEvery argument, and:\n\n${table(["Name", "Meaning"], rows)}` : "";
}

/** A page with its generated block replaced. The prose around the block is written by hand. */
export function withBlock(page: string, file: string, block: string): string {
  if (!BLOCK.test(page)) throw new Error(`${file} needs the lines "<!-- generated -->" and "<!-- end -->".`);
  return page.replace(BLOCK, (_, open: string, close: string) => `${open}${block}${close}`);
}
