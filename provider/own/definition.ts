// What users state about a kind of resource of their own. All of it is public, so it only ever grows.
import type { z } from "zod";
import type { Contents, Found } from "../core/lifecycle";
import type { Mark } from "../core/marks";
import type { CommonArgs } from "../core/schema";

export const OWN_SERVICES = ["hdfs", "yarn", "oozie", "hbase", "hive", "elasticsearch", "ranger", "storm"] as const;

export type OwnService = (typeof OWN_SERVICES)[number];

export interface OwnRequest {
  method: "GET" | "PUT" | "POST" | "DELETE";
  /** The steps below the service's `url`. Each is encoded for you. */
  path: string[];
  query?: Record<string, string | number | boolean | undefined>;
  headers?: Record<string, string>;
  /** An object is sent as JSON. */
  body?: string | object;
  /** Whether sending it twice is harmless. Only a GET is by default. */
  repeatable?: boolean;
}

export interface OwnReply {
  status: number;
  header(name: string): string | undefined;
  text(): string;
  json<Shape>(): Shape;
}

/** One operation's way to the service, with the stack's logins, failover and deadline. */
export interface OwnContext {
  /** The mark to store with the object. */
  mark: Mark;
  /** Fails with the server's reason unless the status is 2xx. */
  call(request: OwnRequest): Promise<OwnReply>;
  /** As `call`, but gives nothing for a 404. */
  find(request: OwnRequest): Promise<OwnReply | undefined>;
  /** Runs one statement on Hive, and gives its result's first column, which must be text. */
  sql(statement: string): Promise<string[]>;
  /** Repeats `probe` until it gives a value, or the resource's `timeout` is over. */
  until<Value>(awaited: string, probe: () => Promise<Value | undefined | false>): Promise<Value>;
  warn(message: string): void;
}

export type ArgsOf<Shape extends z.ZodRawShape> = z.input<z.ZodObject<Shape>> & CommonArgs;

export interface Definition<
  Shape extends z.ZodRawShape = z.ZodRawShape,
  Live extends Found = Found,
  Output extends string = string,
> {
  /** The class's name, such as "StoredScript". */
  kind: string;
  /** The module that exports the class under that name: a package, or a path from the program's folder. */
  module: string;
  /** How messages call it, such as "stored script". */
  noun: string;
  service: OwnService;
  /** A schema for each argument. They are checked in a preview, and reach you as the program gave them. */
  args: Shape;
  /** The arguments that say which object is meant. A change of one is a replacement. */
  identity: readonly (keyof Shape & string)[];
  /** Each output beyond the arguments, from the live object. */
  outputs?: Record<Output, (live: Live, args: ArgsOf<Shape>) => string>;
  /** The live object with its mark, or nothing. */
  read(context: OwnContext, args: ArgsOf<Shape>): Promise<Live | undefined>;
  /** The live values of the arguments. A declared one that differs is drift. */
  values(live: Live, args: ArgsOf<Shape>): Partial<ArgsOf<Shape>>;
  /** Creates the object together with `context.mark`. */
  create(context: OwnContext, args: ArgsOf<Shape>): Promise<void>;
  /** Brings the object in line, its mark included. It is called only when something differs. */
  update(context: OwnContext, live: Live, args: ArgsOf<Shape>): Promise<void>;
  /** Names the data in it that is not the stack's. A delete then needs `forceDestroy`. */
  data?(context: OwnContext, live: Live, args: ArgsOf<Shape>): Promise<Contents["data"]>;
  delete(context: OwnContext, live: Live, args: ArgsOf<Shape>): Promise<void>;
}
