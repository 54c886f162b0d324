import { decodeMark, defineResource, encodeMark, type OwnContext, z } from "pulumi-hadoop/core";

interface Args {
  index: string;
  key: string;
  fields: object;
}

interface Stored {
  _version: number;
  _source: { owner?: string; [field: string]: unknown };
}

const pathOf = ({ index, key }: Args): string[] => [index, "_doc", key];

async function write(context: OwnContext, args: Args, query = {}): Promise<void> {
  const body = { ...args.fields, owner: encodeMark(context.mark) };
  await context.call({ method: "PUT", path: pathOf(args), query, body });
}

export const SearchDocument = defineResource({
  kind: "SearchDocument",
  module: "./search-document",
  noun: "search document",
  service: "elasticsearch",
  args: {
    index: z.string().regex(/^[a-z][a-z0-9_.-]*$/, "must be the name of one index"),
    key: z.string(),
    fields: z.record(z.string(), z.unknown()).refine((fields) => !("owner" in fields), "must leave out owner"),
  },
  identity: ["index", "key"],

  async read(context, args) {
    const stored = (await context.find({ method: "GET", path: pathOf(args) }))?.json<Stored>();
    if (!stored) return undefined;
    const { owner, ...fields } = stored._source;
    return { mark: decodeMark(owner), fields, version: stored._version };
  },
  values: ({ fields }) => ({ fields }),
  outputs: { version: ({ version }) => String(version) },
  create: (context, args) => write(context, args, { op_type: "create" }),
  update: (context, _, args) => write(context, args),
  async delete(context, _, args) {
    await context.find({ method: "DELETE", path: pathOf(args) });
  },
});
