import type { Lifecycle } from "../../provider/core/lifecycle";
import { hoverText, type Page } from "./page";
import { fieldsOf, helpOf, namedShapes, type Shape, shapeOf, typeOf } from "./shapes";

export const HEADER = "// Written by `npm run generate` from the schemas in provider/. Change those, not this file.\n";

/** The module that declares each named type. */
export type Homes = Map<string, string>;

const input = (type: string): string => `pulumi.Input<${type}>`;

function comment(shape: Shape): string {
  const text = helpOf(shape).replaceAll("*/", "*\\/");
  return shape.fallback ? `/**\n * ${text}\n *\n * Default: ${shape.fallback}.\n */` : `/** ${text} */`;
}

function declaration(name: string, shape: Shape): string {
  if (!shape.properties) return `export type ${name} = ${typeOf(shape, input, true)};\n`;
  const members = fieldsOf(shape).map(
    (field) =>
      `${comment(field.shape)}\n${field.name}${field.required ? "" : "?"}: ${input(typeOf(field.shape, input))};`,
  );
  return `export interface ${name} {\n${members.join("\n")}\n}\n`;
}

/** A shape's types. `homes` says which module declares a named type, so that the others import it from there. */
function types(name: string, shape: Shape, module: string, homes: Homes): string {
  const declarations = [declaration(name, shape)];
  const named = [...namedShapes(shape)];
  for (const [title, part] of named) {
    if (homes.has(title)) continue;
    homes.set(title, module);
    declarations.push(declaration(title, part));
  }
  const body = declarations.join("\n");
  const imports = named
    .filter(([title]) => homes.get(title) !== module && new RegExp(`[< ]${title}[>[ ]`).test(body))
    .map(([title]) => `import type { ${title} } from "./${homes.get(title)}";\n`);
  return `${imports.join("")}\n${body}`;
}

export function argsModule(name: string, shape: Shape, module: string, homes: Homes): string {
  return `${HEADER}import type * as pulumi from "@pulumi/pulumi";\n${types(name, shape, module, homes)}`;
}

export function resourceModule(
  kind: string,
  { schema, outputs }: Lifecycle,
  page: Page,
  module: string,
  homes: Homes,
): string {
  const shape = shapeOf(schema);
  const fields = fieldsOf(shape);
  const echoed = fields.map(({ name, shape: field, required }) => {
    const type = typeOf(field, (inner) => inner);
    const plain = namedShapes({ items: field }).size ? `pulumi.Unwrap<${type}>` : type;
    return `/** ${field.description} */\ndeclare readonly ${name}: pulumi.Output<${plain}${required ? "" : " | undefined"}>;`;
  });
  const computed = Object.entries(outputs).map(
    ([name, { description, optional }]) =>
      `/** ${description} */\ndeclare readonly ${name}: pulumi.Output<string${optional ? " | undefined" : ""}>;`,
  );
  const revealed = Object.fromEntries(Object.entries(outputs).map(([name, { from = [] }]) => [name, from]));
  return `${HEADER}import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";
${types(`${kind}Args`, shape, module, homes)}
const SHAPE: ResourceShape = {
kind: "${kind}", args: ${JSON.stringify(fields.map(({ name }) => name))}, outputs: ${JSON.stringify(revealed)} };

${hoverText(shape.description ?? "", page)}
export class ${kind} extends HadoopResource {
${[...echoed, ...computed].join("\n")}

constructor(name: string, args: ${kind}Args, opts?: pulumi.CustomResourceOptions) {
super(SHAPE, name, args, opts);
}
}
`;
}
