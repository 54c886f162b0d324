import type { z } from "zod";
import type { Connection } from "../connection/connection";
import type { ServiceName } from "../connection/rules";
import type { Deadline } from "./deadline";
import type { Mark } from "./marks";
import type { CommonArgs } from "./schema";
import type { Problem } from "./validate";

/** What a lifecycle works with during one operation. */
export interface Context<Memo = object> {
  connection: Connection;
  deadline: Deadline;
  /** The mark to leave on the object. */
  mark: Mark;
  /** The lifecycle's own notes, as plain JSON. They are kept in state, after a failed operation too. */
  memo: Partial<Memo>;
  /** The outputs that were derived in `check`. */
  derived: Readonly<Record<string, string>>;
  warn(message: string): void;
  /** The names of this service's objects that the program has been seen to declare. None during a destroy. */
  declared(): string[];
  /** Makes a value once for this run. */
  keep<Value>(key: string, make: () => Value): Value;
}

/** What a lifecycle works with when it judges a declaration beside those that came before it in the program. */
export interface ReviewScope extends Pick<Context, "connection" | "deadline" | "derived" | "keep"> {
  /** How the declaration stands to the recorded one, if it differs. */
  change: "new" | "changed" | undefined;
}

export interface Review {
  mistakes?: string[];
  notes?: string[];
}

/** An object as `read` found it. */
export interface Found {
  mark: Mark | undefined;
}

export interface OutputSpec<Args> {
  description: string;
  /** It may be undefined. */
  optional?: boolean;
  /** The arguments that it reveals. It is secret when one of them is. */
  from?: readonly (keyof Args & string)[];
  /** Computes it without the cluster, so that a preview knows it and sees it change. */
  derive?(
    args: Args,
    scope: Pick<Context, "connection" | "deadline">,
  ): string | undefined | Promise<string | undefined>;
  /** Where this is false, only the cluster knows the value, and `report` gives it. */
  derivedIf?(args: Args): boolean;
}

export interface Difference {
  /** Changes that the service cannot make in place. */
  replace?: { property: string; reason: string }[];
  /** Side effects that the user should know before agreeing. */
  notes?: string[];
}

/** How an object differs from its declaration. An undefined entry is no difference. */
export interface Drift<Args> {
  /** Live values, in the shape of the arguments. Null: the object has none. */
  args?: { [Key in keyof Args]?: Args[Key] | null | undefined };
  derived?: Record<string, string | undefined>;
  /** Differences that no argument can show. */
  repairs?: string[];
}

/** What deleting an object would take with it. Each entry names one thing, or says how many there are. */
export interface Contents {
  /** Data that we did not put there. */
  data?: string[];
  /** Objects of other resources of this stack. */
  members?: string[];
  /** Objects of other stacks. */
  foreign?: string[];
}

/**
 * One kind of resource. It states only what is particular to its service: ownership, data protection, repeating
 * after a lost reply, deadlines and secrets are handled around it, in `Operations` and the adapter.
 */
export interface Lifecycle<Args extends CommonArgs = CommonArgs, Live extends Found = Found, Memo = object> {
  /** How messages call it, such as "HDFS folder". */
  noun: string;
  service: ServiceName | "host";
  /** Its service's own. The registry adds it. */
  identify?(scope: Pick<Context, "connection" | "deadline">): Promise<string | undefined>;
  /** Its `description` is the resource's. */
  schema: z.ZodType<Args>;
  outputs: Record<string, OutputSpec<Args>>;

  /** The arguments that say which object is meant. */
  identity: readonly (keyof Args & string)[];
  /** The object's name, in one spelling. Another name is a replacement. */
  name(args: Args): string;
  /** Tells objects apart when the name does not. With a key, no change of identity is a replacement. */
  key?(args: Args): string;
  /** For a resource on hosts: their names. All that follows `diff` then works on one of them, the one in `host`. */
  hostsOf?(args: Args, connection: Connection): string[];
  /** Keeps its names apart from those of its service's other kinds. */
  namespace?: string;
  /** Its hosts are changed one at a time, as far as the first failure. */
  isRolling?: boolean;
  /** Whether the named object of the same service lies inside this one. */
  encloses?(args: Args, name: string): boolean;

  /** Mistakes that depend on the connection or on the earlier arguments. Makes no request. */
  check?(args: Args, before: Args | undefined, connection: Connection): Problem[];
  /** Follows a `check` that found nothing. Makes no request to the cluster. */
  review?(args: Args, scope: ReviewScope): Promise<Review>;
  /** The arguments in one spelling: equal meanings need no update. */
  meaning(args: Args): unknown;
  /** Explains a change, or with no `before` a creation. Makes no request. */
  diff?(before: Args | undefined, after: Args, memo: Partial<Memo>, connection: Connection): Difference;

  read(context: Context<Memo>, args: Args): Promise<Live | undefined>;
  drift(live: Live, args: Args, context: Context<Memo>): Drift<Args>;
  /** The outputs that are not derived. */
  report?(live: Live, args: Args, context: Context<Memo>): Promise<Record<string, string | undefined>>;

  /** Creates the object together with its mark. */
  create(context: Context<Memo>, args: Args): Promise<void>;
  /** Brings the object, mark included, in line with the arguments. `before` is absent when taking one over. */
  update(context: Context<Memo>, live: Live, args: Args, before: Args | undefined): Promise<void>;
  /** Surrounds a whole update, whose new arguments may not find the marks that the old ones left. */
  aroundUpdate?<Result>(
    context: Context<Memo>,
    before: Args,
    args: Args,
    update: () => Promise<Result>,
  ): Promise<Result>;

  contents?(context: Context<Memo>, live: Live, args: Args): Promise<Contents>;
  delete(context: Context<Memo>, live: Live, args: Args): Promise<void>;
  /** Lets go of an object that must stay because declared objects lie inside it. */
  release?(context: Context<Memo>, live: Live, args: Args): Promise<void>;
  /** Clears what an interrupted run may have left around an object that is gone. */
  sweep?(context: Context<Memo>, args: Args): Promise<void>;
}
