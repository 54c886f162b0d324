import type { z } from "zod";
import type { Context, Drift, Found, Lifecycle } from "../core/lifecycle";
import { decodeMark, encodeMark } from "../core/marks";
import type { CommonArgs } from "../core/schema";
import type { Problem } from "../core/validate";
import { type Bag, filterEntries, holdsUnknown, mapValues, same } from "../core/values";
import type { Call } from "./api";
import { ElasticsearchClient } from "./client";
import { parseDefinition } from "./definition";

interface DocumentArgs extends CommonArgs {
  name: string;
  definition?: string | Bag;
}

/** What a document holds, under the names of the arguments that declare it. */
export type Content = Bag;

/** Something that the server stores whole under a name, and that a PUT replaces: a template or a pipeline. */
export interface DocumentKind<Args extends DocumentArgs> extends Pick<Lifecycle<Args>, "noun" | "schema" | "identity"> {
  /** The first step of its path, such as "_ingest/pipeline". */
  folder(args: Args): string;
  /** What `definition` must be: the server's own form. */
  definitionSchema(args: Args): z.ZodType<Bag>;
  contentOf(body: Bag, args: Args): Content;
  /** The server's form of a content. */
  bodyOf(content: Content, args: Args): Bag;
  /** A content in one spelling, key by key. */
  normal(content: Content): Bag;
  /** Mistakes that the schema cannot see. */
  check?(args: Args, content: () => Content): Problem[];
  /** The stored content, without its mark, and the mark's text. */
  read(client: ElasticsearchClient, call: Call, args: Args): Promise<{ content: Content; mark?: unknown } | undefined>;
  /** The body to send. */
  marked(client: ElasticsearchClient, content: Content, mark: string, args: Args): Promise<Bag>;
}

export interface Document extends Found {
  content: Content;
}

export function documentLifecycle<Args extends DocumentArgs>(kind: DocumentKind<Args>): Lifecycle<Args, Document> {
  const pathOf = (args: Args): string[] => [...kind.folder(args).split("/"), args.name];

  const declared = (args: Args): Content => {
    const { definition } = args;
    if (definition === undefined) return args as Bag;
    const body = typeof definition === "string" ? parseDefinition(definition, kind.definitionSchema(args)) : definition;
    return kind.contentOf(body, args);
  };

  const differences = ({ content }: Document, args: Args): string[] => {
    const [wanted, found] = [kind.normal(declared(args)), kind.normal(content)];
    return Object.keys({ ...wanted, ...found }).filter((key) => !same(wanted[key], found[key]));
  };

  const put = async (context: Context, args: Args): Promise<void> => {
    const client = new ElasticsearchClient(context);
    const body = await kind.marked(client, declared(args), encodeMark(context.mark), args);
    await client.call({ method: "PUT", path: pathOf(args), body, action: "to store it" });
  };

  return {
    noun: kind.noun,
    service: "elasticsearch",
    schema: kind.schema,
    outputs: {},
    identity: kind.identity,
    // An index, a template and a pipeline may all have one name.
    name: (args) => pathOf(args).join("/"),
    check(args) {
      if (holdsUnknown(args.definition)) return [];
      // Reading a text finds its mistakes.
      if (typeof args.definition === "string") declared(args);
      return kind.check?.(args, () => declared(args)) ?? [];
    },
    meaning: (args) => kind.normal(declared(args)),

    async read(context, args) {
      const call = { method: "GET" as const, path: pathOf(args), action: "to describe it" };
      const found = await kind.read(new ElasticsearchClient(context), call, args);
      return found && { content: found.content, mark: decodeMark(found.mark?.toString()) };
    },

    drift(live, args) {
      const differing = differences(live, args);
      if (!differing.length) return {};
      const values = Object.fromEntries(differing.map((key) => [key, live.content[key]]));
      const gone = mapValues(
        filterEntries(values, (value) => value === undefined),
        (_, key) => `it has lost its ${key}`,
      );
      const shown = args.definition === undefined ? values : { definition: kind.bodyOf(live.content, args) };
      return { args: shown, repairs: Object.values(gone) } as Drift<Args>;
    },

    create: put,

    async update(context, live, args) {
      if (!same(live.mark, context.mark) || differences(live, args).length) await put(context, args);
    },

    async delete(context, _, args) {
      await new ElasticsearchClient(context).find({ method: "DELETE", path: pathOf(args), action: "to delete it" });
    },
  };
}
