import pLimit from "p-limit";
import { Failover, Fault } from "../connection/failover";
import {
  asBoolean,
  asNumber,
  asText,
  binary,
  binaryMap,
  bool,
  decodeReply,
  encodeCall,
  type Fields,
  i32,
  i64,
  struct,
  type Value,
} from "../connection/thrift-codec";
import { Deadline } from "../core/deadline";
import { HadoopError, sentences, Unsettled, withoutStackTrace } from "../core/errors";
import type { Context } from "../core/lifecycle";
import { mapValues } from "../core/values";
import { type Link, loginOf, openLink, type Route } from "./link";

/** Each session holds a thread and a metastore connection on the server. */
const SESSIONS = 4;
/** Version 7 of TCLIService, which every Hive since 0.14 speaks. */
const PROTOCOL = 6;
const PAGE = 1000;
const LAST_SUCCESS_STATUS = 1;
const FINISHED = 2;
/** Initialized, running and pending. */
const UNDER_WAY = [0, 1, 7];

const OWN_CONF = { "hive.ddl.output.format": "json", "hive.variable.substitute": false };

/** What a statement meets when an earlier try landed late, or a server restarted. */
const OVERTAKEN = /Invalid (Session|Operation)Handle|Duplicate column name|already exists/i;

/** The metastore's trouble with its database or with HDFS, as when a statement beside ours is cancelled. */
const PASSING = /MetaException|IOException|Interrupt|TTransportException|JDO\w*Exception/;
const LASTING = /Permission denied|AccessControl|incompatible|not (supported|allowed)/i;

const ADVICE: [RegExp, string][] = [
  [/Cannot modify \S+ at runtime/, "Have it added to hive.security.authorization.sqlstd.confwhitelist.append"],
  [/Permission denied|AccessControlException/, "Check the rights of the user in hadoop:cluster"],
  [/Database does not exist/, "Declare a HiveDatabase, and pass its name output as database"],
  [/Table not found/, "Give this resource dependsOn for each table that it reads"],
  [/ClassNotFound|Cannot (find|validate) (class|serde)/i, "Put the class's jar on HiveServer2's class path"],
];

/** Hive's refusal of a statement. */
export class HiveError extends HadoopError {
  constructor(
    private readonly action: string,
    readonly reason: string,
    readonly code: number | undefined,
    advice: string | undefined = ADVICE.find(([pattern]) => pattern.test(reason))?.[1],
  ) {
    super(sentences(`Hive refused ${action}: ${reason}`, advice ?? "Correct that and run the command again"));
  }

  advising(advice: string): HiveError {
    return new HiveError(this.action, this.reason, this.code, advice);
  }
}

function refusal(action: string, message: Value | undefined, code: Value | undefined): HadoopError {
  const reason = withoutStackTrace(asText(message)).replace(/^Error while \w+ statement: (FAILED: )?/, "");
  const error = new HiveError(action, reason, asNumber(code));
  const isWorthRepeating = OVERTAKEN.test(reason) || (PASSING.test(reason) && !LASTING.test(reason));
  return isWorthRepeating ? new Unsettled(error.message) : error;
}

async function call(
  link: Link,
  method: string,
  request: Fields,
  action: string,
  deadline: Deadline,
): Promise<Fields | Fault> {
  const reply = await link.exchange(encodeCall(method, { 1: struct(request) }), deadline);
  if (reply instanceof Fault) return reply;
  const { result, error } = decodeReply(reply, "Check that hive.url names a HiveServer2");
  if (error !== undefined) throw new HiveError(action, error, undefined);
  const fields = result?.fields ?? {};
  const status = fields[1]?.fields ?? {};
  if ((asNumber(status[1]) ?? 0) > LAST_SUCCESS_STATUS) throw refusal(action, status[5], status[4]);
  return fields;
}

/** The first column of a row set, which must be text. */
function firstColumn(rowSet: Value | undefined): string[] {
  const [column] = Object.values(rowSet?.fields?.[3]?.items?.[0]?.fields ?? {});
  return (column?.fields?.[1]?.items ?? []).map(asText);
}

/** A statement as far as it holds no value: `ALTER TABLE db.t SET LOCATION`. */
function headOf(sql: string): string {
  return (/^(?:[A-Z ]+|`[^`]*`\.?)*/.exec(sql)?.[0] ?? "").replaceAll("`", "").trim();
}

export class Session {
  constructor(
    private readonly link: Link,
    private readonly handle: Value | undefined,
    private readonly route: Route,
    private readonly deadline: Deadline,
  ) {}

  /** Runs one statement to its end, and gives the first column of its result. */
  async run(sql: string): Promise<string[]> {
    const action = headOf(sql);
    // In the background, so that a long statement is not taken for a silent server.
    const { 2: operation } = await this.call(
      "ExecuteStatement",
      { 1: this.handle, 2: binary(sql), 4: bool(true) },
      action,
    );
    await this.deadline.until(`Hive to finish ${action}`, async () => {
      const { 2: state, 4: code, 5: message } = await this.call("GetOperationStatus", { 1: operation }, action);
      if (UNDER_WAY.includes(asNumber(state) ?? -1)) return false;
      if (asNumber(state) === FINISHED) return true;
      throw refusal(action, message ?? binary("it was cancelled"), code);
    });
    const rows: string[] = [];
    for (let more = asBoolean(operation?.fields?.[3]); more; ) {
      const page = firstColumn((await this.call("FetchResults", { 1: operation, 2: i32(0), 3: i64(PAGE) }, action))[3]);
      rows.push(...page);
      more = page.length > 0;
    }
    await this.call("CloseOperation", { 1: operation }, action);
    return rows;
  }

  async runAll(statements: readonly string[]): Promise<void> {
    for (const sql of statements) await this.run(sql);
  }

  /** For a SHOW or DESCRIBE, whose answer is one JSON text. */
  async json<Shape>(sql: string): Promise<Shape> {
    const text = (await this.run(sql)).join("\n");
    try {
      return JSON.parse(text);
    } catch {
      throw new HadoopError(`Hive did not answer ${headOf(sql)} in JSON. Let sessions set hive.ddl.output.format.`);
    }
  }

  /** For a SHOW whose JSON is ambiguous, or one long text. */
  lines(sql: string): Promise<string[]> {
    return this.withSetting("hive.ddl.output.format", "text", () => this.run(sql));
  }

  /** Runs some statements under a setting whose value is ours, or a class name. */
  async withSetting<Result>(key: string, value: string, work: () => Promise<Result>): Promise<Result> {
    const [before] = await this.run(`SET ${key}`);
    await this.run(`SET ${key}=${value}`);
    try {
      return await work();
    } finally {
      // It fails only in a session that is lost anyway, and must not hide the work's own failure.
      if (before?.startsWith(`${key}=`)) await this.run(`SET ${before}`).catch(() => undefined);
    }
  }

  /** The server ends a session that is left open in its own time, so a failure here is no failure of the work. */
  async close(): Promise<void> {
    await call(this.link, "CloseSession", { 1: this.handle }, "to close", Deadline.brief()).catch(() => undefined);
    this.link.close();
  }

  private async call(method: string, request: Fields, action: string): Promise<Fields> {
    const outcome = await call(this.link, method, request, action, this.deadline);
    // The session lives on that one server, so the whole step starts again.
    if (outcome instanceof Fault) throw this.route.failover.unconfirmed(`${action}: ${outcome.reason}`);
    return outcome;
  }
}

function openSession(route: Route, deadline: Deadline): Promise<Session> {
  const conf = Object.entries(mapValues({ ...route.connection.settings.hive?.conf, ...OWN_CONF }, String));
  const { doAs } = route.endpoint.credentials.caller();
  const request = {
    1: i32(PROTOCOL),
    2: binary(loginOf(route).username),
    4: binaryMap({
      ...Object.fromEntries(conf.map(([key, value]) => [`set:hiveconf:${key}`, value])),
      ...(doAs && { "hive.server2.proxy.user": doAs }),
    }),
  };
  const attempt = async (url: string): Promise<Session | Fault> => {
    const link = openLink(url, route);
    let session: Session | undefined;
    try {
      const outcome = await call(link, "OpenSession", request, "to open a session", deadline);
      if (outcome instanceof Fault) return outcome;
      session = new Session(link, outcome[3], route, deadline);
      return session;
    } finally {
      if (!session) link.close();
    }
  };
  return route.failover.run(route.endpoint.urls, attempt, true, deadline);
}

/** Runs one step of a lifecycle in a session of its own. Steps must not nest, since sessions are limited. */
export function inSession<Result>(
  { connection, deadline }: Pick<Context, "connection" | "deadline">,
  work: (hive: Session) => Promise<Result>,
): Promise<Result> {
  const { route, limit } = connection.keep("hive", () => {
    const endpoint = connection.endpoint("hive", "url");
    return { route: { connection, endpoint, failover: new Failover("Hive", endpoint) }, limit: pLimit(SESSIONS) };
  });
  return deadline.queued("a session with Hive", limit, async () => {
    const session = await openSession(route, deadline);
    try {
      return await work(session);
    } finally {
      await session.close();
    }
  });
}
