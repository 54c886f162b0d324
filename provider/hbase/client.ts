import type { Connection } from "../connection/connection";
import type { Context } from "../core/lifecycle";
import type { HbaseAdmin } from "./admin";
import { RestAdmin } from "./rest";
import { ThriftAdmin } from "./thrift";

export function hasThrift(connection: Connection): boolean {
  return connection.require("hbase").thriftUrl !== undefined;
}

export function adminFor({
  connection,
  deadline,
  warn,
}: Pick<Context, "connection" | "deadline" | "warn">): HbaseAdmin {
  return hasThrift(connection) ? new ThriftAdmin(connection, deadline) : new RestAdmin(connection, deadline, warn);
}
