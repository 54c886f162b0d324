// JSON Schemas, with which editors complete and check YAML.
import { z } from "zod";
import { clusterSchema } from "../../provider/connection/settings";
import { CLUSTER_KEY } from "../../provider/core/wire";
import { descriptionSchema } from "../../provider/hadeploy/model/schema";

type Node = z.core.JSONSchema.BaseSchema;

/** What HADeploy's own rules turn into a number or a boolean. */
const SPELT: Node = { type: "string", pattern: "\\$\\{|<<|^([yYnN]|[yY]es|YES|[nN]o|NO|[oO]n|ON|[oO]ff|OFF)$" };

function schemaOf(schema: z.ZodType, title: string, adjust: (node: Node) => void): Node {
  const override = ({ jsonSchema }: { jsonSchema: Node }): void => adjust(jsonSchema);
  return { ...z.toJSONSchema(schema, { io: "input", target: "draft-7", reused: "ref", override }), title };
}

function widen(node: Node, other: Node): void {
  const { description: _, default: __, ...own } = node;
  for (const key of Object.keys(own)) delete node[key];
  node.anyOf = [own, other];
}

/** `Pulumi.<stack>.yaml`, where any credential may be a Pulumi secret. */
export function stackSchema(): Node {
  const stack = z.looseObject({ config: z.looseObject({ [CLUSTER_KEY]: clusterSchema.optional() }).optional() });
  return schemaOf(stack, "A stack of pulumi-hadoop", (node) => {
    if (node.title === "Credential")
      node.anyOf?.push({ type: "object", properties: { secure: { type: "string" } }, required: ["secure"] });
  });
}

/** One file, which may hold any part of a description. */
export function describedSchema(): Node {
  const file = descriptionSchema.extend({
    vars: descriptionSchema.shape.vars.optional(),
    cluster: clusterSchema.optional(),
  });
  return schemaOf(file, "A HADeploy description", (node) => {
    // An alias may bring any key, and a map may be continued in another file.
    delete node.required;
    if (node.properties) node.properties["<<"] = {};
    if (node.type === "boolean" || node.type === "integer" || node.enum) widen(node, SPELT);
    delete node.pattern;
    delete node.format;
  });
}
